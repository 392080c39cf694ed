// Functions and closures: their parameters, checks and contracts.
import { Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr, Param } from '../../core/tree.js';
import { FUNCTION } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Contract, Param as Parameter, Routine, TypeName } from './ast.js';
import * as ops from './operators.js';
import { define } from './patterns.js';
import { phaseOf } from './phases.js';
import type { Getter } from './places.js';
import type { Carrier } from './tags.js';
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
    const { routine } = this;
    if (routine === undefined) return value;
    return checked(
      value,
      routine.result,
      `function '${routine.name}' return type expects`,
      routine,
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
    const params = routine.params.map((param) => translateParam(translator, routine, param));
    const accepting = routine.params
      .map(({ name }) => name.variable as Variable)
      .filter(({ acceptsOffer }) => acceptsOffer);
    const accepted = accepting.map(({ binding }) => core.read(span, binding));
    const entry = [
      ...(accepted.length > 0 ? [core.apply(span, ops.accept, accepted)] : []),
      ...routine.params.flatMap((param) => checkPhase(name, param)),
      ...routine.params.flatMap(({ name: { span, variable } }) =>
        takeOver(span, variable as Variable),
      ),
      ...(rest ? [core.apply(span, ops.shareItems, [core.read(span, rest.binding)])] : []),
      ...contracts
        .filter((contract) => !isEnsure(contract))
        .map((contract) => enforce(translator, name, contract)),
    ];
    let body = frame.close(translator.translate(routine.body, 'returned'));
    if (contracts.some(isEnsure)) {
      body = core.withValue(body, 'result', (result) => {
        const checks = contracts
          .filter(isEnsure)
          .map((contract) =>
            enforce(translator, name, contract, () =>
              translator.passed(result(), routine, translator.survey.tags.pool),
            ),
          );
        return core.block(span, [...checks, result()]);
      });
    }
    if (entry.length > 0) body = core.block(span, [...entry, body]);
    return core.func(span, {
      name,
      params,
      rest: rest?.binding,
      body,
      isTask,
      data: accepted.length > 0 ? 'takes' : undefined,
    });
  });
}

function translateParam(translator: Translator, routine: Routine, param: Parameter): Param {
  const { name, type } = param;
  const variable = name.variable as Variable;
  const plain = {
    binding: variable.binding,
    default: param.default && translator.kept(param.default),
  };
  const unboxes = !routine.isDirect && translator.survey.tags.pool.tagging && !variable.tagging;
  if (type?.name === undefined && !unboxes) return plain;
  const subject = `function '${routine.name}' parameter '${name.text}' expects type`;
  return core.converted(name.span, plain, (argument) =>
    checked(unboxes ? translator.fromPool(argument) : argument, type, subject, variable),
  );
}

function checked(
  value: Expr,
  type: TypeName | undefined,
  subject: string,
  { tagging }: Carrier,
): Expr {
  const { span } = value;
  if (type?.name === undefined) return value;
  return core.apply(span, (tagging ? ops.taggedTypeCheck : ops.typeCheck)(type.name), [
    value,
    core.literal(span, type.name),
    core.literal(span, subject),
  ]);
}

/** An argument is only shown to the callee, which marks it if it needs more than that. */
function takeOver(
  span: Span,
  { binding, arrivesOwned, acceptsOffer, isBorrowed }: Variable,
): Expr[] {
  return arrivesOwned || acceptsOffer || isBorrowed
    ? []
    : [core.apply(span, ops.share, [core.read(span, binding)])];
}

function checkPhase(routine: string, { name: { span, variable }, type }: Parameter): Expr[] {
  if (type?.phase === undefined) return [];
  const phase = phaseOf(core.read(span, (variable as Variable).binding));
  const details = [type.phase, routine].map((text) => core.literal(span, text));
  return [core.apply(span, ops.reading('expectPhase'), [phase, ...details])];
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
