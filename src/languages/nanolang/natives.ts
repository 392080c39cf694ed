// Functions of one type each that the runtime implements. `nl_json_get` is its `jsonGet`, unless
// `CODE` says otherwise.
import { binary, type Code, data, math, member, method, operand } from '../../core/code.js';
import { operands } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import * as kinds from '../../core/types.js';
import { BYTE, plainText, POSITION, toFloat } from './rows.js';
import { EXTERNS, PURE_BUILTINS, PURE_EXTERNS, SYSTEM_BUILTINS, type Table } from './signatures.js';
import { arrayOf, FOREIGN, kindsOf, NEVER, PRIMITIVES, type Signature } from './types.js';
import type { Type } from './types.js';

export interface Native extends Signature {
  readonly row: Intrinsic;
  readonly isPure: boolean;
}

const [FIRST, SECOND] = [operand(0), operand(1)];
const MATH = `sqrt floor ceil sin cos tan asin acos atan atan2 log log2 log10 log1p exp expm1 sinh
  cosh tanh asinh acosh atanh cbrt trunc hypot`;

const sharing = (names: string, code: Code | string): [string, Code | string][] =>
  wordsOf(names).map((name) => [name, code]);

const CODE = new Map<string, Code | string>([
  ...wordsOf(MATH).map((name): [string, Code] => [name, math(name as 'sqrt', operands())]),
  ['fabs', math('abs', FIRST)],
  ['fmod', binary(FIRST, '%', SECOND)],
  ['str_contains', method(FIRST, 'includes', SECOND)],
  ['str_starts_with', method(FIRST, 'startsWith', SECOND)],
  ['str_ends_with', method(FIRST, 'endsWith', SECOND)],
  ['str_index_of', method(FIRST, 'indexOf', SECOND)],
  ['str_split', method(FIRST, 'split', SECOND)],
  ['str_join', method(FIRST, 'join', SECOND)],
  ['null_opaque', data(0)],
  ['bstr_new', FIRST],
  ...sharing('str_length strlen bstr_length', member(FIRST, 'length')),
  ...sharing('str_concat bstr_concat', binary(FIRST, '+', SECOND)),
  ...sharing('str_equals bstr_equals', binary(FIRST, '===', SECOND)),
  ...sharing('int_to_string bool_to_string', plainText.generic),
  ...sharing('bstr_free nl_sb_free nl_json_free nl_regex_free nl_uv_stop', 'ignore'),
  ...sharing('nl_uv_run nl_uv_loop_alive nl_uv_loop_get_active_handles', 'uvIdle'),
  ...sharing('nl_uv_loop_close nl_uv_backend_timeout', 'uvIdle'),
  ...sharing('nl_read_line', 'readLine'),
  ...sharing('nl_os_getenv', 'getenv'),
  ...sharing('nl_os_system', 'system'),
  ...sharing('nl_os_process_run', 'processRun'),
  ...sharing('nl_uv_cwd', 'getcwd'),
  ...sharing('nearbyint', 'rint'),
  ...sharing('toupper', 'charToUpper'),
  ...sharing('tolower', 'charToLower'),
  ...sharing('is_space', 'isWhitespace'),
  ...sharing('bstr_substring', 'strSubstring'),
  ...sharing('file_delete', 'fileRemove'),
  ...sharing('nl_fs_read_file', 'fileRead'),
  ...sharing('nl_fs_write_file', 'fileWrite'),
  ...sharing('nl_fs_file_size', 'fileSize'),
  ...sharing('nl_fs_join_path', 'pathJoin'),
  ...sharing('nl_fs_parent_dir', 'pathDirname'),
  ...sharing('nl_sqlite3_prepare_v2', 'sqlite3Prepare'),
]);

/** Results whose range saves later arithmetic its overflow checks. */
const RANGES: Readonly<Record<string, kinds.Type>> = {
  str_length: kinds.SIZE,
  strlen: kinds.SIZE,
  bstr_length: kinds.SIZE,
  nl_sb_length: kinds.SIZE,
  nl_json_array_size: kinds.SIZE,
  str_index_of: POSITION,
  char_at: BYTE,
  bstr_byte_at: BYTE,
  digit_value: kinds.intRange(-1, 9),
};

function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

function entriesOf(table: Table, prefix: string = ''): [name: string, signature: string][] {
  return Object.entries(table).flatMap(([signature, names]) =>
    wordsOf(names).map((name): [string, string] => [prefix + name, signature]),
  );
}

const PURE = new Map([...entriesOf(PURE_BUILTINS), ...entriesOf(PURE_EXTERNS)]);
const SIGNATURES = new Map([
  ...PURE,
  ...entriesOf(SYSTEM_BUILTINS),
  ...Object.entries(EXTERNS).flatMap(([prefix, table]) => entriesOf(table, prefix)),
]);

/** Those that need no declaration. */
export const BUILTIN_NATIVES: ReadonlySet<string> = new Set(
  [...entriesOf(PURE_BUILTINS), ...entriesOf(SYSTEM_BUILTINS)].map(([name]) => name),
);

export function nativeNames(prefix: string = ''): string[] {
  return [...SIGNATURES.keys()].filter((name) => name.startsWith(prefix));
}

const natives = new Map<string, Native>();

export function nativeNamed(name: string): Native | undefined {
  const signature = SIGNATURES.get(name);
  if (signature && !natives.has(name))
    natives.set(name, describeNative(name, signature.split(' ')));
  return natives.get(name);
}

function describeNative(name: string, types: readonly string[]): Native {
  const [params, result] = [types.slice(0, -2).map(typeNamed), typeNamed(types[types.length - 1])];
  return { params, result, row: rowOf(name, params, result), isPure: PURE.has(name) };
}

function typeNamed(name: string): Type {
  if (name.startsWith('[')) return arrayOf(typeNamed(name.slice(1, -1)));
  if (name === 'never') return NEVER;
  return name === 'handler' ? FOREIGN : (PRIMITIVES.get(name) ?? { kind: 'opaque', name });
}

function rowOf(name: string, params: readonly Type[], result: Type): Intrinsic {
  if (name === 'int_to_float') return toFloat;
  const generic =
    CODE.get(name) ??
    name.replace(/^nl_/, '').replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  // A route's handler is called later, by code that inference cannot see.
  if (params.includes(FOREIGN)) return { generic, result: kindsOf(result) };
  const typeOf = (type: Type): kinds.Type => {
    if (type.kind === 'never') return kinds.NEVER;
    return type.kind === 'u8'
      ? BYTE
      : kinds.typeOfKinds(type.kind === 'void' ? kinds.NIL : kindsOf(type));
  };
  return {
    generic,
    infer: (flow) =>
      result.kind === 'array'
        ? flow.list(typeOf(result.parts[0]))
        : (RANGES[name] ?? typeOf(result)),
    ...(name.startsWith('nl_sqlite3_') && { needs: 'better-sqlite3' }),
  };
}
