// Picks the form of an intrinsic that its operands' types allow.
import type { Expression } from 'estree';
import {
  binary,
  call,
  choose,
  type Code,
  data,
  logical,
  operand,
  operands,
  raw,
} from '../core/code.js';
import type { Form, Intrinsic } from '../core/intrinsic.js';
import type { Apply, Expr } from '../core/tree.js';
import { FUNCTION, isAll, NIL, only, type Type, UNKNOWN } from '../core/types.js';
import type { Span } from '../source/source.js';
import { fillCode } from './fill.js';
import { isBlind, noteItemUse, withTaggedItems } from './float-lists.js';
import { lowerFunction } from './functions.js';
import { steadyLoop } from './invariants.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';
import { lowerOperands } from './values.js';

/** One use of an intrinsic, with its operands already lowered. */
export interface Use {
  readonly span: Span;
  readonly values: readonly Value[];
  readonly types: readonly Type[];
  readonly result?: Type;
  readonly nodes?: readonly Expr[];
  readonly isStatement?: boolean;
  readonly suspends?: boolean;
  /** Whether it is a slow path, where the generic code is shorter and as good. */
  readonly isRare?: boolean;
}

export function lowerApply(lowering: Lowering, node: Apply, isStatement: boolean): Value {
  const { analysis } = lowering;
  return applyIntrinsic(lowering, node.intrinsic, {
    span: node.span,
    values: lowerArguments(lowering, node),
    types: analysis.typesOf(node.args),
    result: analysis.typeOf(node),
    nodes: node.args,
    isStatement,
    suspends: analysis.suspension.points.has(node),
  });
}

export function applyIntrinsic(lowering: Lowering, intrinsic: Intrinsic, given: Use): Value {
  const steps = given.suspends ? (intrinsic.waits ?? intrinsic.relays) : undefined;
  if (steps) {
    noteItemUse(lowering, steps, undefined, given);
    return { js: js.delegate(fillCode(lowering, steps, given)) };
  }

  const { refusesNil } = intrinsic;
  const mayMeetNil = refusesNil !== undefined && given.types.some(hasNil);
  const types = mayMeetNil ? given.types.map(withoutNil) : given.types;
  const form = given.isRare ? undefined : formFor(lowering, intrinsic, types, given);
  const code = form?.code ?? intrinsic.generic;
  const { items } = form ?? intrinsic;
  noteItemUse(lowering, code, items, given);
  const hasRawItems = items !== undefined && lowering.hasRawItems(types[0]);
  let use = hasRawItems && items === 'takes' ? withRawItem(lowering, given) : given;
  if (items === 'scans' && lowering.rawLists.size > 0) use = withTaggedItems(lowering, use);
  const filled =
    form && mayMeetNil
      ? fillRefusingNil(lowering, code, use, refusesNil)
      : fillCode(lowering, code, use);
  return { js: filled, isRaw: form?.isRaw || (hasRawItems && items === 'gives') };
}

function formFor(
  lowering: Lowering,
  intrinsic: Intrinsic,
  types: readonly Type[],
  use: Use,
): Form | undefined {
  const form = firstSuiting(lowering, intrinsic, types, use);
  return form || !types.some(mayBeNil) ? form : formUnlessNil(lowering, intrinsic, types, use);
}

/** In `rows[i].push(x)` the row may be missing, and only then is the generic code needed. */
function formUnlessNil(
  lowering: Lowering,
  intrinsic: Intrinsic,
  types: readonly Type[],
  use: Use,
): Form | undefined {
  if (types.some(({ kinds }) => kinds & FUNCTION)) return undefined;
  const { generic } = intrinsic;
  const present = types.map((type) => (mayBeNil(type) ? only(type, ~NIL) : type));
  const fast = firstSuiting(lowering, intrinsic, present, use);
  if (!fast || typeof fast.code === 'string') return undefined;
  if (fast.isRaw && !lowering.holdsRaw(use.result ?? UNKNOWN)) return undefined;
  const isPresent = types.flatMap((type, index) => {
    const value = lowering.holdsRaw(type) && use.values[index].isRaw ? raw(index) : operand(index);
    return mayBeNil(type) ? binary(value, '!==', data(null)) : [];
  });
  const slow = typeof generic === 'string' ? call(generic, operands()) : generic;
  const test = isPresent.reduce((all, next) => logical(all, '&&', next));
  const code = choose(test, fast.code, fast.isRaw ? call('unbox', slow) : slow);
  return { ...fast, code, items: types.length === 1 && isBlind(fast.code) ? 'moves' : fast.items };
}

const hasNil = ({ kinds }: Type): boolean => (kinds & NIL) !== 0;
const withoutNil = (type: Type): Type => only(type, ~NIL);
const mayBeNil = ({ kinds }: Type): boolean => (kinds & NIL) !== 0 && kinds !== NIL;

/** The last operand is passed off as tagged, so that the code stores it as it is. */
function withRawItem(lowering: Lowering, use: Use): Use {
  const item = { js: lowering.held(use.values[use.values.length - 1], true) };
  return { ...use, values: use.values.with(-1, item) };
}

/** In `v[9] + f()`, `f` runs before the nil is refused, so it is evaluated ahead of the check. */
function fillRefusingNil(
  lowering: Lowering,
  code: Code | string,
  use: Use,
  refuse: string,
): Expression {
  const first = use.types.findIndex(hasNil);
  const isOvertaken = use.values.some((value, index) => index > first && !isSimple(value.js));
  const steps: Expression[] = [];
  const values = use.values.map((given, index): Value => {
    let value = given;
    if (isOvertaken && !lowering.isStable(value.js)) {
      const scratch = lowering.takeScratch();
      steps.push(js.assign(js.id(scratch), value.js));
      value = { js: js.id(scratch), isRaw: value.isRaw };
    }
    if (!(use.types[index].kinds & NIL)) return value;
    const refusal = js.at(use.span, lowering.callRuntime(refuse));
    return { js: js.logical(value.js, '??', refusal), isRaw: value.isRaw };
  });
  const types = use.types.map(withoutNil);
  const [statements, filled] = lowering.capture(() =>
    fillCode(lowering, code, { ...use, values, types }),
  );
  if (statements.length === 0) return js.sequence([...steps, filled]);
  lowering.out.push(...steps.map((step) => js.at(use.span, js.statement(step))), ...statements);
  return filled;
}

/** A callback that is written in place, and only ever called as it expects, needs no signature. */
function lowerArguments(lowering: Lowering, node: Apply): Value[] {
  const last = node.args.at(-1);
  const isCalledBack =
    last?.kind === 'Func' &&
    !lowering.analysis.hasEscaped(last) &&
    lowering.analysis.inference.graph.sites.get(node)?.targets.has(last) &&
    !last.rest &&
    last.params.every((param) => !param.default);
  if (!isCalledBack) return lowerOperands(lowering, node.args);
  const others = lowerOperands(lowering, node.args.slice(0, -1));
  return [...others, { js: lowerFunction(lowering, last, false) }];
}

function firstSuiting(
  lowering: Lowering,
  { forms }: Intrinsic,
  types: readonly Type[],
  use: Use,
): Form | undefined {
  if (forms === undefined) return undefined;
  for (let at = 0; at < forms.length; at++) {
    if (suits(lowering, forms[at], types, use)) return forms[at];
  }
  return undefined;
}

function suits(lowering: Lowering, form: Form, types: readonly Type[], use: Use): boolean {
  const { when } = form;
  if (when.length > types.length || (form.isStatement && !use.isStatement)) return false;
  for (let index = 0; index < when.length; index++) {
    if (!isAll(types[index], when[index])) return false;
  }
  return (
    (form.if?.(types, use.result ?? UNKNOWN, use.nodes ?? []) ?? true) &&
    (!form.isInLoop || steadyLoop(lowering, use.nodes?.[0]) !== undefined)
  );
}
