// The builtins: which names they have, and those on scalars that take more than one type.
import * as core from '../../core/build.js';
import { binary, data, math, operand } from '../../core/code.js';
import { reading } from '../../core/rows/library.js';
import type { Expr } from '../../core/tree.js';
import * as kinds from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import { COLLECTION_BUILTINS, listBuiltin } from './collections.js';
import { convert, widened } from './conversions.js';
import type { Builtin, Invocation } from './invocation.js';
import { BUILTIN_NATIVES, type Native, nativeNamed } from './natives.js';
import * as operators from './operators.js';
import { RESULT_BUILTINS } from './results.js';
import * as rows from './rows.js';
import { printedText, textOf } from './text.js';
import { invalid, trusted, type Typed } from './translator.js';
import { BOOL, FLOAT, INT, isInteger, settled, STRING, type Type, VOID } from './types.js';

/** A program may not define these, and they win over what its imports bring in unasked. */
const CORE = wordSet(`range print println abs min max sqrt pow floor ceil round sin cos tan atan2
  cast_int cast_float cast_bool cast_string to_string null_opaque str_length str_concat
  str_substring str_contains str_equals format bytes_from_string string_from_bytes char_at
  string_from_char is_digit is_alpha is_alnum is_whitespace is_upper is_lower int_to_string
  string_to_int digit_value char_to_lower char_to_upper at array_get array_length array_new
  array_set array_slice map reduce getcwd getenv`);

const unary = (translate: (value: Typed, call: Invocation) => Typed): Builtin => ({
  arity: 1,
  translate: (call) => {
    const { expr, type } = call.operand(0);
    return translate({ expr, type: settled(type) }, call);
  },
});

const printer = (row: typeof rows.print): Builtin =>
  unary((value, call) => {
    call.translator.impure(call.span, 'print');
    if (value.type === VOID) return call.refuse(0, 'a value', value);
    return { expr: core.apply(call.span, row, [printedText(value)]), type: VOID };
  });

const asText = unary((value) => ({ expr: textOf(value), type: STRING }));

/** `min` or `max`, which is a float if either argument is. */
const extreme = (operator: '<' | '>'): Builtin => ({
  arity: 2,
  translate(call) {
    const { translator, span } = call;
    const values = [call.operand(0), call.operand(1)];
    const type = values.some((value) => settled(value.type) === FLOAT) ? FLOAT : INT;
    const checked = values.map((value, at) =>
      convert(
        translator,
        widened(value, type),
        type,
        call.args[at].span,
        `An argument of \`${call.name}\``,
      ),
    );
    const expr = core.withValues(checked, ([a, b]) => {
      const test = operators.binary(
        translator,
        span,
        operator,
        { expr: a(), type },
        { expr: b(), type },
      );
      return core.branch(span, test.expr, a(), b());
    });
    return { expr, type };
  },
});

/** @param casts For each kind of operand, how to convert it. */
function cast(type: Type, casts: Partial<Record<Type['kind'], (value: Expr) => Expr>>): Builtin {
  return unary((value, call) => {
    const kind = isInteger(value.type) || value.type.kind === 'opaque' ? 'int' : value.type.kind;
    if (kind === type.kind) return { expr: value.expr, type };
    if (kind === 'foreign')
      return { expr: convert(call.translator, value, type, call.span, ''), type };
    const expr = casts[kind]?.(value.expr);
    return expr ? { expr, type } : call.refuse(0, 'a number, a bool or a string', value);
  });
}

const through =
  (...row: Parameters<typeof reading>) =>
  (value: Expr): Expr =>
    core.apply(value.span, reading(...row), [value]);

const isNonZero = through(binary(operand(0), '!==', data(0)), kinds.BOOL);

const SCALAR_BUILTINS: Readonly<Record<string, Builtin>> = {
  print: printer(rows.print),
  println: printer(rows.printLine),
  to_string: asText,
  cast_string: asText,
  min: extreme('<'),
  max: extreme('>'),
  abs: unary((value, call) => {
    if (value.type === FLOAT)
      return { ...value, expr: through(math('abs', operand(0)), kinds.FLOAT)(value.expr) };
    if (!isInteger(value.type)) return call.refuse(0, 'a number', value);
    return { expr: core.apply(call.span, rows.absoluteInt, [value.expr]), type: INT };
  }),
  cast_int: cast(INT, {
    float: through('floatToInt', kinds.INT),
    string: through('stringToInt', kinds.INT),
    bool: through('fromBool', kinds.intRange(0, 1)),
  }),
  cast_float: cast(FLOAT, {
    int: (expr) => widened({ expr, type: INT }, FLOAT).expr,
    string: through('stringToFloat', kinds.FLOAT),
    bool: through('fromBool', kinds.FLOAT),
  }),
  cast_bool: cast(BOOL, {
    int: isNonZero,
    float: isNonZero,
    string: through('stringToBool', kinds.BOOL),
  }),
  string_concat: {
    arity: 2,
    isVariadic: true,
    translate: (call) => {
      const parts = call.args.map((_, index) => call.checked(index, STRING));
      return { expr: core.template(call.span, parts), type: STRING };
    },
  },
  format: {
    arity: 1,
    isVariadic: true,
    translate: (call) => {
      const args = call.args.map((_, at) =>
        at === 0 ? call.checked(0, STRING) : textOf(call.operand(at)),
      );
      const row = reading('format', kinds.STRING);
      return { expr: core.apply(call.span, row, args), type: STRING };
    },
  },
};

const POLYMORPHIC = new Map(
  Object.entries({ ...SCALAR_BUILTINS, ...COLLECTION_BUILTINS, ...RESULT_BUILTINS }),
);

export function isCoreBuiltin(name: string): boolean {
  return CORE.has(name);
}

/** The reference lets a program define this one, and then calls the builtin all the same. */
export function isUnbeatable(name: string): boolean {
  return name === 'float_to_string';
}

export function isBuiltin(name: string): boolean {
  return POLYMORPHIC.has(name) || BUILTIN_NATIVES.has(name) || listBuiltin(name) !== undefined;
}

export function builtinNames(): string[] {
  return [...POLYMORPHIC.keys(), ...BUILTIN_NATIVES];
}

/** `name` is that of a builtin, or of a native function of a shipped module. */
export function callBuiltin(call: Invocation, name: string): Typed {
  const builtin = POLYMORPHIC.get(name) ?? listBuiltin(name);
  if (builtin) {
    return call.hasCount(builtin.arity, builtin.isVariadic)
      ? builtin.translate(call)
      : invalid(call.span);
  }
  const native = nativeNamed(name) as Native;
  if (!native.isPure) call.translator.impure(call.span, `call \`${call.name}\`, which is not pure`);
  if (!call.hasCount(native.params.length)) return { ...invalid(call.span), type: native.result };
  const args = native.params.map((type, index) => call.checked(index, type));
  return trusted(core.apply(call.span, native.row, args), native.result);
}
