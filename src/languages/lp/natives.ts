// Library functions, made into rows from signatures such as `randint(a: int, b: int) -> int`.
import { describeMismatch } from '../../../runtime/languages/lp/mismatch.js';
import { IS_TYPE } from '../../../runtime/languages/lp/values.js';
import { arrange, type Signature } from '../../../runtime/values/functions.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { call, type Code, math, operand, operands, raw } from '../../core/code.js';
import type { Flow, Intrinsic } from '../../core/intrinsic.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, INT, NIL, OTHER, SIZE, STRING, UNKNOWN, intRange } from '../../core/types.js';
import { type Type, typeOfKinds } from '../../core/types.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { length, part } from './containers.js';
import { convert, floatRow, scalarNamed, toSize } from './conversions.js';
import { reading } from './runtime-names.js';

export interface Native {
  readonly signature: Signature;
  /** Each parameter's type: a scalar, `size`, `text` or nothing. */
  readonly types: readonly string[];
  /** The index of the parameter that takes all further arguments as a list, or -1. */
  readonly restAt: number;
  /** Whether it is read, like `math.pi`, and not called. */
  readonly isConstant: boolean;
  readonly isType?: boolean;
  /** Takes the converted arguments, in the order of the parameters. */
  readonly build: (span: Span, args: Expr[]) => Expr;
}

export interface Arguments {
  readonly values: readonly Expr[];
  readonly names: readonly (string | null)[];
}

const RESULTS: Readonly<Record<string, Type>> = {
  None: typeOfKinds(NIL),
  bool: typeOfKinds(BOOL),
  int: typeOfKinds(INT),
  size: SIZE,
  position: intRange(-1, SIZE.max),
  str: typeOfKinds(STRING),
  object: typeOfKinds(OTHER),
  'object?': typeOfKinds(OTHER | NIL),
  val: UNKNOWN,
};

const DECLARATION = /^(\w+)(?:\((.*)\))? -> (\S+)( waits| keeps)?(?: = (\S+))?$/;

/**
 * Reads one declaration. A parameter with `?` is optional. After the result, `waits` says that the
 * runtime function gives steps, `keeps` that it holds on to an argument or changes one, and
 * `= name` gives its name. By default `os.path.join` is `osPathJoin`.
 */
export function declareNative(
  module: string,
  declaration: string,
  extra: Partial<Intrinsic> = {},
): Native {
  const [, name, list, result, trait, given] = DECLARATION.exec(declaration.trim()) as string[];
  const params = list ? list.split(', ') : [];
  const types = params.map((param) => /: (\w+)/.exec(param)?.[1] ?? '');
  const callee =
    given ??
    `${module}.${name}`
      .replace(/^\./, '')
      .replace(/[._](.)/g, (_, letter: string) => letter.toUpperCase());
  const args =
    types.includes('float') && trait !== ' waits'
      ? types.map((type, at) => (type === 'float' ? raw(at) : operand(at)))
      : [operands()];
  const code = callee.startsWith('Math.')
    ? math(callee.slice('Math.'.length) as keyof Math & string, ...args)
    : call(callee, ...args);
  const row: Intrinsic = {
    ...(trait === ' keeps' ? { generic: code } : rowOf(trait ? call('block', code) : code, result)),
    ...(trait === ' waits' && { waits: callee }),
    ...extra,
  };
  return {
    signature: {
      name: module ? `${module}.${name}` : name,
      params: params.map((param) => param.replace(/^\*|[:?].*/g, '')),
      required: params.findLastIndex((param) => !param.endsWith('?')) + 1,
    },
    types,
    restAt: params.findIndex((param) => param.startsWith('*')),
    isConstant: list === undefined,
    build: (span, converted) => core.apply(span, row, converted),
  };
}

function rowOf(generic: Code, result: string): Intrinsic {
  if (result === 'float') return floatRow(generic);
  const typeOf = (flow: Flow, name: string, depth: number): Type =>
    name.endsWith('[]')
      ? flow.list(typeOf(flow, name.slice(0, -2), depth + 1), depth)
      : RESULTS[name];
  return result === 'never'
    ? { generic, result: 0, reads: true }
    : { generic, infer: (flow) => typeOf(flow, result, 0) };
}

/** Reads declarations, one on each line. */
export function declareNatives(
  module: string,
  declarations: string,
  extra?: Partial<Intrinsic>,
): Map<string, Native> {
  const natives = declarations
    .trim()
    .split(/\n\s*/)
    .map((line) => declareNative(module, line, extra));
  return new Map(natives.map((native) => [native.signature.name.replace(/.*\./, ''), native]));
}

/** A parameter that takes further arguments must already have them as one list. */
export function callNative(
  faults: Diagnostics,
  span: Span,
  native: Native,
  { values, names }: Arguments,
): Expr {
  const { signature } = native;
  const order = arrange(signature, [...values.keys()], names);
  if (!Array.isArray(order)) {
    faults.error('arguments', span, describeMismatch(signature, values.length, order));
    return core.nil(span);
  }
  const place = (getters: readonly (() => Expr)[]): Expr =>
    native.build(
      span,
      Array.from(order, (index, at) =>
        index === undefined
          ? core.literal(span, undefined)
          : converted(native, at, getters[index]()),
      ),
    );
  const isInOrder = order.filter((index) => index !== undefined).every((index, at) => index === at);
  return isInOrder ? place(values.map((value) => () => value)) : core.withValues(values, place);
}

function converted({ types }: Native, at: number, value: Expr): Expr {
  if (types[at] === 'size') return core.apply(value.span, toSize, [value]);
  if (types[at] !== 'text') return convert(value, scalarNamed(types[at]));
  return core.apply(value.span, reading('bytesToText', STRING), [convert(value, 'str')]);
}

/** A library function as a value, as in `map(int, words)`. */
export function nativeValue(span: Span, native: Native): Expr {
  const { signature, restAt, isType } = native;
  if (native.isConstant) return native.build(span, []);
  const count = restAt < 0 ? signature.required : restAt;
  const params = signature.params.slice(0, count).map((name) => ({ binding: new Binding(name) }));
  const rest = count < signature.params.length ? new Binding('args') : undefined;
  const callWith = (more: readonly Expr[]): Expr => {
    const args = [...params.map(({ binding }) => core.read(span, binding)), ...more];
    return native.build(
      span,
      args.map((arg, at) => converted(native, at, arg)),
    );
  };
  const func = (body: Expr): Expr =>
    core.func(span, {
      name: signature.name,
      data: isType ? IS_TYPE : undefined,
      params,
      rest,
      body,
    });
  if (rest === undefined || restAt >= 0) return func(callWith(rest ? [core.read(span, rest)] : []));

  // The optional arguments arrive in a list, whose length shows how many were given.
  const item = (_: unknown, at: number): Expr =>
    core.apply(span, part, [core.read(span, rest), core.literal(span, at)]);
  const taking = (given: number): Expr => callWith(Array.from({ length: given }, item));
  const arms = signature.params.slice(count).map((_, given) => ({
    test: core.apply(span, identical, [
      core.apply(span, length, [core.read(span, rest)]),
      core.literal(span, given),
    ]),
    body: taking(given),
  }));
  return func(core.firstOf(span, arms, taking(arms.length)));
}
