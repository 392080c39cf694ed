// Functions and closures: their parameters, checks and contracts.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr, Param } from '../../core/tree.js';
import { FUNCTION, LIST, STRING } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Contract, Routine, TypeName } from './ast.js';
import * as ops from './operators.js';
import { define } from './patterns.js';
import { phaseOfVariable } from './phases.js';
import type { Getter } from './places.js';
import type { Translator } from './translator.js';
import type { Variable } from './variables.js';

/** The function, or the top level of a file, that is being translated. */
export class Frame {
  loop: Label | undefined;
  /** What `return` leaves, where the code is no function or has more to do after its body. */
  exit: Label | undefined;

  constructor(readonly routine?: Routine) {}

  leave(span: Span, value: Expr): Expr {
    if (this.routine && !this.routine.contracts?.some(isEnsure)) return core.returns(span, value);
    return core.breakTo(span, (this.exit ??= new Label('body')), value);
  }

  /** Gives `body` the label that its `return`s need, if they need one. */
  close(body: Expr): Expr {
    return this.exit ? core.block(body.span, [body], this.exit) : body;
  }

  checkResult(value: Expr): Expr {
    return checked(
      value,
      this.routine?.result,
      `function '${this.routine?.name}' return type expects`,
    );
  }
}

const isEnsure = ({ kind }: Contract): boolean => kind === 'ensure';

export function translateRoutine(
  translator: Translator,
  routine: Routine,
  isTask: boolean = false,
): Expr {
  const { span, name, contracts = [] } = routine;
  const rest = routine.rest?.variable;
  return translator.inFrame(new Frame(routine), (frame) => {
    const params = routine.params.map((param): Param => {
      const { binding } = param.name.variable as Variable;
      const plain = { binding, default: param.default && translator.kept(param.default) };
      if (param.type?.name === undefined) return plain;
      const subject = `function '${name}' parameter '${binding.name}' expects type`;
      return core.converted(param.name.span, plain, (argument) =>
        checked(argument, param.type, subject),
      );
    });
    const entry = [
      ...receiveTags(routine),
      ...routine.params.flatMap(({ name: { span, variable } }) =>
        takeOver(span, variable as Variable),
      ),
      ...(rest ? [core.apply(span, ops.shareItems, [core.read(span, rest.binding)])] : []),
      ...(rest?.tag ? [core.declare(span, rest.tag, core.literal(span, 'unphased'))] : []),
      ...contracts
        .filter((contract) => !isEnsure(contract))
        .map((contract) => enforce(translator, name, contract)),
    ];
    let body = frame.close(translator.translate(routine.body, 'returned'));
    if (contracts.some(isEnsure)) {
      body = core.withValue(body, 'result', (result) => {
        const checks = contracts
          .filter(isEnsure)
          .map((contract) => enforce(translator, name, contract, result));
        return core.block(span, [...checks, result()]);
      });
    }
    if (entry.length > 0) body = core.block(span, [...entry, body]);
    return core.func(span, { name, params, rest: rest?.binding, body, isTask });
  });
}

function checked(value: Expr, type: TypeName | undefined, subject: string): Expr {
  const { span } = value;
  if (type?.name === undefined) return value;
  return core.apply(span, ops.typeCheck(type.name), [
    value,
    core.literal(span, type.name),
    core.literal(span, subject),
  ]);
}

/** An argument is only shown to the callee, which marks it if it needs more than that. */
function takeOver(span: Span, { binding, arrivesOwned, isBorrowed }: Variable): Expr[] {
  return arrivesOwned || isBorrowed
    ? []
    : [core.apply(span, ops.share, [core.read(span, binding)])];
}

/** Whether a function asks for the phases of its arguments. */
export function wantsTags({ params }: Routine): boolean {
  return params.some(({ name }) => name.variable?.tag);
}

function receiveTags(routine: Routine): Expr[] {
  if (!wantsTags(routine)) return [];
  const { span } = routine;
  const tags = new Binding('tags');
  const each = routine.params.flatMap(({ name: { span, variable }, type }, at) => {
    if (!variable?.tag) return [];
    const tag = core.apply(span, ops.reading('tagAt', STRING), [
      core.read(span, tags),
      core.literal(span, at),
    ]);
    const declaration = core.declare(span, variable.tag, tag);
    if (type?.phase === undefined) return [declaration];
    const details = [type.phase, routine.name].map((text) => core.literal(span, text));
    return [
      declaration,
      core.apply(span, ops.reading('expectPhase'), [phaseOfVariable(span, variable), ...details]),
    ];
  });
  return [core.declare(span, tags, core.apply(span, ops.reading('takeTags', LIST))), ...each];
}

function enforce(
  translator: Translator,
  name: string,
  { kind, test, message }: Contract,
  result?: Getter,
): Expr {
  const { span } = test;
  const holds = result
    ? core.apply(span, ops.truthy, [
        core.call(span, translator.value(test), [result()], ops.convention),
      ])
    : translator.test(test);
  const failure = core.apply(span, ops.fail, [
    core.literal(span, `${kind} failed in '${name}': ${message}`),
  ]);
  return core.branch(span, core.apply(span, not, [holds]), failure);
}

/** Gives a global the `fn` of its name, or what chooses among several by their arguments' phases. */
export function defineFunction(translator: Translator, variable: Variable): Expr {
  const { span, name, routines } = variable;
  const functions = routines.map((routine) => translateRoutine(translator, routine));
  if (functions.length === 1) return core.assign(span, variable.binding, functions[0]);
  const phases = routines.map(({ params }) =>
    core.list(
      span,
      params.map(({ type }) => core.literal(span, type?.phase ?? null)),
    ),
  );
  const operands = [core.literal(span, name), core.list(span, phases), core.list(span, functions)];
  return define(
    translator,
    { text: name, span, variable },
    core.apply(span, ops.opaque('overload', FUNCTION), operands),
  );
}
