// The functions that need no import.
import { EXCEPTIONS } from '../../../runtime/languages/lp/errors.js';
import type { Scalar } from '../../../runtime/languages/lp/values.js';
import * as core from '../../core/build.js';
import { array, binary, call, choose, math, operand, operands, raw } from '../../core/code.js';
import type { Flow, Intrinsic, Rule } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import { ANY_INT, wrapped } from '../../core/rows/ranges.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, FLOAT, INT, NEVER, NIL, NUMBER, TEXT, intRange, isSafe } from '../../core/types.js';
import { join, only, type Type, typeOfKinds, withBounds } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import * as containers from './containers.js';
import { copied, elementsOf } from './containers.js';
import { convert } from './conversions.js';
import { callKey, entryValuesOf } from './methods.js';
import { declareNative, declareNatives, type Native } from './natives.js';
import * as ops from './operators.js';
import { reading } from './runtime-names.js';

const [FIRST, SECOND] = [operand(0), operand(1)];

const PLAIN = `
  input(prompt: str?) -> str
  round(number: float, ndigits: size?) -> float
  any(iterable) -> bool
  all(iterable) -> bool
  chr(code: size) -> str
  ord(character: str) -> size
  hex(number: int) -> str
  oct(number: int) -> str
  bin(number: int) -> str
  repr(value) -> str
  format(value, spec: str?) -> str
  hash(value) -> int = hashOf
  open(file: text, mode: str?, encoding?) -> object
  exit(status?) -> never
  isinstance(value, type) -> bool = isInstance
  hasattr(object, name: str) -> bool = hasAttribute
  getattr(object, name: str, default?) -> val keeps = getAttributeOr
  setattr(object, name: str, value) -> None keeps = setConverted
  iter(iterable) -> object keeps
  next(iterator, default?) -> val keeps
  divmod(a, b) -> val keeps
  pow(base, exp, mod?) -> val keeps`;

const withRule = (declaration: string, infer: Rule): Native =>
  declareNative('', declaration, { infer });
const withBuild = (declaration: string, build: Native['build']): Native => ({
  ...declareNative('', declaration),
  build,
});
const asType = (native: Native): Native => ({ ...native, isType: true });

function conversion(type: Scalar, empty: (span: Span) => Expr): Native {
  return asType(
    withBuild(
      `${type}(value?${type === 'int' ? ', base: size?' : ''}) -> val`,
      (span, [value, base]) =>
        base
          ? core.apply(span, reading('intInBase', INT), [convert(value, 'str'), base])
          : convert(value ?? empty(span), type),
    ),
  );
}

/** The text is put together in place, unless there are options or the values are spread. */
function print(span: Span, args: Expr[]): Expr {
  const [values, separator, end = core.literal(span, '\n')] = args;
  const isText = (option: Expr): boolean =>
    option.kind === 'Literal' && typeof option.value === 'string';
  const isSpaced =
    separator === undefined || (separator.kind === 'Literal' && separator.value === undefined);
  if (values.kind !== 'List' || !isSpaced || !isText(end))
    return core.apply(span, reading('print', NIL), args);
  const write = (items: readonly Expr[]): Expr => {
    const parts = items.flatMap((item, at) => [
      ...(at > 0 ? [core.literal(span, ' ')] : []),
      convert(item, 'str'),
    ]);
    return core.apply(span, reading('printText', NIL), [core.template(span, [...parts, end])]);
  };
  // In `print(xs, xs.pop())` the list shows as it is afterwards.
  const isCalm = values.items.slice(1).every(({ kind }) => kind === 'Literal' || kind === 'Read');
  return isCalm
    ? write(values.items)
    : core.withValues(values.items, (getters) => write(getters.map((get) => get())));
}

function extreme(name: 'min' | 'max'): Native {
  const beats = name === 'min' ? '<' : '>';
  const ofTwo: Intrinsic = {
    generic: name === 'min' ? 'lesser' : 'larger',
    refusesNil: 'nilOperand',
    infer: ({ operands: [a, b] }) =>
      a.kinds === INT && b.kinds === INT
        ? withBounds(a, Math[name](a.min, b.min), Math[name](a.max, b.max))
        : join(a, b),
    forms: [
      { when: [INT, INT], code: choose(binary(FIRST, beats, SECOND), FIRST, SECOND) },
      {
        when: [FLOAT, FLOAT],
        code: choose(binary(raw(0), beats === '<' ? '>' : '<', raw(1)), raw(1), raw(0)),
        isRaw: true,
      },
    ],
  };
  const general = withRule(`${name}(*values, key?, default?) -> val`, (flow) => {
    const [values, key, otherwise = NEVER] = flow.operands;
    const given = flow.items(values);
    const item = join(given, elementsOf(flow, given));
    callKey(flow, key, item);
    return join(item, otherwise);
  });
  const ofOne: Intrinsic = {
    generic: call(name, array(FIRST), operands(1)),
    items: 'scans',
    infer: (flow) => {
      const item = elementsOf(flow, flow.operands[0]);
      callKey(flow, flow.operands[1], item);
      return join(item, flow.operands[2] ?? NEVER);
    },
  };
  const build: Native['build'] = (span, args) => {
    const [values, ...options] = args;
    const items = values.kind === 'List' ? values.items : [];
    if (items.length === 1) return core.apply(span, ofOne, [items[0], ...options]);
    return items.length > 1 && options.length === 0
      ? items.reduce((a, b) => core.apply(span, ofTwo, [a, b]))
      : general.build(span, args);
  };
  return { ...general, build };
}

const abs = declareNative('', 'abs(number) -> val', {
  infer: (flow) => {
    const [value] = flow.operands;
    if (value.kinds & ~(NUMBER | NIL)) return giveUp(flow);
    return join(
      only(value, FLOAT),
      value.kinds & INT ? wrapped(intRange(0, Math.max(-value.min, value.max))) : NEVER,
    );
  },
  forms: [
    { when: [INT], if: ([value]) => isSafe(value), code: math('abs', FIRST) },
    { when: [FLOAT], code: math('abs', raw(0)), isRaw: true },
  ],
});

function sum(flow: Flow): Type {
  const [values, start = ANY_INT] = flow.operands;
  const { kinds } = join(elementsOf(flow, values), start);
  return kinds & ~(NUMBER | BOOL | NIL)
    ? giveUp(flow)
    : typeOfKinds(INT | (kinds & FLOAT) | start.kinds);
}

function sorted(flow: Flow): Type {
  callKey(flow, flow.operands[1], elementsOf(flow, flow.operands[0]));
  return copied(flow);
}

function map(flow: Flow): Type {
  const [transform, ...sources] = flow.operands;
  return flow.list(
    flow.call(
      transform,
      sources.map((source) => elementsOf(flow, source)),
    ),
  );
}

function filter(flow: Flow): Type {
  const item = elementsOf(flow, flow.operands[1]);
  callKey(flow, flow.operands[0], item);
  return flow.list(item);
}

/** `map` knows what it calls with only where its sources are written out. */
function buildMap(span: Span, [transform, sources]: Expr[]): Expr {
  if (sources.kind !== 'List') return core.apply(span, { generic: 'map' }, [transform, sources]);
  return core.apply(span, { generic: call('map', FIRST, array(operands(1))), infer: map }, [
    transform,
    ...sources.items,
  ]);
}

/** The start, the end and the step of `range(…)`. */
export function rangeBounds(span: Span, args: readonly Expr[]): [Expr, Expr, Expr] {
  const [from, to, step = core.literal(span, 1)] =
    args.length === 1 ? [core.literal(span, 0), args[0]] : args;
  return [from, to, step];
}

const elementsOrNone = (flow: Flow): Type =>
  flow.operands.length > 0 ? copied(flow) : flow.list(NEVER);

const SPECIAL: readonly Native[] = [
  withBuild('print(*values, sep?, end?, flush?) -> None', print),
  withBuild('len(container) -> size', (span, args) => core.apply(span, containers.length, args)),
  withBuild('range(start: int, stop: int?, step: int?) -> val', (span, args) =>
    core.apply(span, containers.rangeItems, rangeBounds(span, args)),
  ),
  withBuild('type(value) -> val', (span, args) => core.apply(span, ops.typeOf, args)),
  conversion('int', (span) => core.nil(span)),
  conversion('float', (span) => core.nil(span)),
  conversion('bool', (span) => core.nil(span)),
  conversion('str', (span) => core.literal(span, '')),
  asType(withRule('list(iterable?) -> val = toList', elementsOrNone)),
  asType(withRule('tuple(iterable?) -> val = toTuple', elementsOrNone)),
  asType(
    withRule('dict(pairs?) -> val = toDict', (flow) =>
      flow.table(TEXT, entryValuesOf(flow, flow.operands[0] ?? NEVER)),
    ),
  ),
  asType(
    withBuild('set(iterable?) -> val', (span, args) => core.apply(span, containers.set, args)),
  ),
  extreme('min'),
  extreme('max'),
  abs,
  declareNative('', 'sum(iterable, start?) -> val', { infer: sum, items: 'scans' }),
  declareNative('', 'sorted(iterable, key?, reverse?) -> val = sortedList', {
    infer: sorted,
    items: 'scans',
  }),
  withRule('reversed(iterable) -> val', copied),
  withRule('enumerate(iterable, start: int?) -> val', (flow) =>
    flow.list(flow.list(join(ANY_INT, elementsOf(flow, flow.operands[0])), 1)),
  ),
  withRule('zip(*iterables) -> val', (flow) =>
    flow.list(flow.list(elementsOf(flow, flow.items(flow.operands[0])), 1)),
  ),
  withBuild('map(function, *iterables) -> val', buildMap),
  withRule('filter(function, iterable) -> val', filter),
];

const exceptions = Object.keys(EXCEPTIONS).map((name) =>
  asType(
    withBuild(`${name}(message: str?) -> val`, (span, args) =>
      core.apply(span, ops.newError, [core.literal(span, name), ...args]),
    ),
  ),
);

export const BUILTINS: ReadonlyMap<string, Native> = new Map([
  ...declareNatives('', PLAIN),
  ...[...SPECIAL, ...exceptions].map((native) => [native.signature.name, native] as const),
]);
