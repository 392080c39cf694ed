// Functions of one type each that the runtime implements. `nl_json_get` is its `jsonGet`, unless
// the table gives other code.
import {
  binary,
  type Code,
  data,
  math,
  member,
  method,
  operand,
  operands,
} from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import * as kinds from '../../core/types.js';
import { BYTE, plainText, POSITION, toFloat } from './rows.js';
import {
  arrayOf,
  FOREIGN,
  kindsOf,
  NEVER,
  PRIMITIVES,
  type Signature,
  type Type,
} from './types.js';

export interface Native extends Signature {
  readonly row: Intrinsic;
  readonly isPure: boolean;
}

/** For each signature, the names that have it. `[T]` is an array, and `Name` an opaque type. */
type Table = Readonly<Record<string, string>>;

const PURE_BUILTINS: Table = {
  'float -> float': 'sqrt floor ceil round sin cos tan asin acos atan log log2 log10 exp',
  'float float -> float': 'pow atan2 fmod',
  'int -> float': 'int_to_float',
  'int -> string': 'int_to_string string_from_char',
  'float -> string': 'float_to_string',
  'bool -> string': 'bool_to_string',
  'string -> int': 'str_length string_to_int',
  'string -> float': 'string_to_float',
  'string -> string': `str_trim str_trim_left str_trim_right str_to_lower str_to_upper
    path_basename path_dirname path_normalize`,
  'string string -> string': 'str_concat path_join',
  'string string -> bool': 'str_contains str_equals str_starts_with str_ends_with',
  'string string -> int': 'str_index_of',
  'string string -> [string]': 'str_split',
  '[string] string -> string': 'str_join',
  'string string string -> string': 'str_replace',
  'string int int -> string': 'str_substring',
  'string int -> int': 'char_at',
  'string -> [u8]': 'bytes_from_string',
  '[u8] -> string': 'string_from_bytes',
  'int -> bool': 'is_digit is_alpha is_alnum is_whitespace is_space is_upper is_lower',
  'int -> int': 'digit_value char_to_lower char_to_upper',
  '-> opaque': 'null_opaque',
  'string -> bstring': 'bstr_new',
  '[u8] -> bstring': 'bstr_new_binary',
  'bstring -> int': 'bstr_length bstr_utf8_length',
  'bstring int -> int': 'bstr_byte_at bstr_utf8_char_at',
  'bstring bstring -> bstring': 'bstr_concat',
  'bstring int int -> bstring': 'bstr_substring',
  'bstring bstring -> bool': 'bstr_equals',
  'bstring -> bool': 'bstr_validate_utf8',
  'bstring -> string': 'bstr_to_cstr',
  'bstring -> void': 'bstr_free',
};

const SYSTEM_BUILTINS: Table = {
  '-> string': 'getcwd tmp_dir read_line',
  'string -> string': 'getenv dir_list mktemp mktemp_dir file_read',
  'string -> int': 'file_remove file_size dir_create dir_remove chdir system',
  'string -> bool': 'file_exists dir_exists path_isfile path_isdir',
  'string string -> int': 'file_write file_append file_rename setenv',
  'string -> [u8]': 'file_read_bytes',
  'string -> [string]': 'process_run fs_walkdir',
  'int -> never': 'exit',
};

const PURE_EXTERNS: Table = {
  'float -> float': `log1p exp2 expm1 sinh cosh tanh asinh acosh atanh fabs cbrt trunc rint
    nearbyint`,
  'float float -> float': 'hypot remainder fmin fmax copysign',
  'string -> int': 'strlen',
  'string string -> int': 'strcmp',
  'string string int -> int': 'strncmp',
  'int -> int': 'isalpha isdigit isalnum isspace isupper islower isprint ispunct toupper tolower',
};

/** By the prefix of their names. */
const EXTERNS: Readonly<Record<string, Table>> = {
  '': {
    '-> int': 'get_argc nl_get_time_ms nl_timing_get_microseconds nl_timing_get_nanoseconds',
    'int -> string': 'get_argv',
    '-> string': 'nl_read_line',
    'string -> int': 'file_delete fs_mkdir_p',
    'string string -> int': 'file_copy dir_copy',
    'string string -> string': 'path_relpath',
    'string string -> bool': 'glob_match',
  },
  nl_os_: {
    'string -> string': 'getenv',
    'string string int -> int': 'setenv',
    'string -> int': 'unsetenv system',
    'string -> [string]': 'process_run',
  },
  nl_fs_: {
    'string string -> [string]': 'list_files list_files_ci',
    'string -> [string]': 'list_dirs',
    'string -> string': 'parent_dir read_file',
    'string -> int': 'is_directory file_exists file_size',
    'string string -> string': 'join_path',
    'string string -> int': 'write_file',
  },
  nl_stdio_: {
    'string string -> int': 'fopen',
    'int -> int': 'fclose fflush ftell rewind feof ferror clearerr fgetc',
    'int int -> int': 'fputc ungetc',
    'int int int -> int': 'fseek',
    'int int int int -> int': 'fread fwrite',
  },
  nl_sb_: {
    '-> NLStringBuilder': 'new',
    'int -> NLStringBuilder': 'with_capacity',
    'NLStringBuilder string -> void': 'append',
    'NLStringBuilder int -> void': 'append_char',
    'NLStringBuilder -> void': 'clear free',
    'NLStringBuilder -> int': 'length capacity',
    'NLStringBuilder -> string': 'to_string',
  },
  nl_json_: {
    '-> Json': 'new_object new_array new_null',
    'string -> Json': 'parse new_string',
    'int -> Json': 'new_int new_bool',
    'Json -> void': 'free',
    'Json -> string': 'stringify as_string',
    'Json -> int': `is_null is_bool is_number is_string is_array is_object as_int as_bool
      array_size`,
    'Json -> float': 'as_float',
    'Json -> [string]': 'object_keys',
    'Json string -> int': 'object_has',
    'Json string -> Json': 'get',
    'Json int -> Json': 'get_index',
    'Json string Json -> int': 'object_set',
    'Json Json -> int': 'array_push',
  },
  nl_regex_: {
    'string -> Regex': 'compile',
    'Regex -> void': 'free',
    'Regex string -> int': 'match find',
    'Regex string -> [int]': 'find_all',
    'Regex string -> [string]': 'groups split',
    'Regex string string -> string': 'replace replace_all',
  },
  nl_sqlite3_: {
    '-> string': 'version',
    '-> int': 'version_number',
    'string -> int': 'open',
    'int -> int': `close finalize step reset column_count last_insert_rowid changes
      begin_transaction commit rollback`,
    'int -> string': 'errmsg',
    'int string -> int': 'exec prepare prepare_v2',
    'int int -> int': 'bind_null column_int column_type',
    'int int -> float': 'column_double',
    'int int -> string': 'column_name column_text',
    'int int int -> int': 'bind_int',
    'int int float -> int': 'bind_double',
    'int int string -> int': 'bind_text',
  },
  nl_uv_: {
    '-> string': 'version_string cwd os_gethostname',
    '-> int': `version default_loop loop_new hrtime get_total_memory get_free_memory cpu_count
      loadavg_1min os_getpid os_getppid`,
    'int -> int': `loop_close loop_alive loop_get_active_handles now backend_timeout
      translate_sys_error`,
    'int int -> int': 'run',
    'int -> void': 'stop update_time sleep',
    'int -> string': 'strerror err_name',
  },
  nl_http_: {
    'int -> HttpServer': 'server_create',
    'HttpServer string -> void': 'server_set_static',
    'HttpServer -> int': 'server_start',
    'HttpServer -> void': 'server_stop server_free',
    'HttpServer string string handler -> int': 'server_add_route',
    'HttpRequest -> string': 'request_method request_path request_query request_body',
    'HttpResponse int string -> void': 'response_status',
    'HttpResponse string string -> void': 'response_header',
    'HttpResponse string -> void': 'response_send_json response_send_html response_send_text',
  },
};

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

export function nativeNamed(name: string): Native | undefined {
  const types = SIGNATURES.get(name)?.split(' ');
  if (types === undefined) return undefined;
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
