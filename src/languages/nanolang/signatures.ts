// The types of the functions that the runtime implements.

/** For each signature, the names that have it. `[T]` is an array, and `Name` an opaque type. */
export type Table = Readonly<Record<string, string>>;

export const PURE_BUILTINS: Table = {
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

export const SYSTEM_BUILTINS: Table = {
  '-> string': 'getcwd tmp_dir read_line',
  'string -> string': 'getenv dir_list mktemp mktemp_dir file_read',
  'string -> int': 'file_remove file_size dir_create dir_remove chdir system',
  'string -> bool': 'file_exists dir_exists path_isfile path_isdir',
  'string string -> int': 'file_write file_append file_rename setenv',
  'string -> [u8]': 'file_read_bytes',
  'string -> [string]': 'process_run fs_walkdir',
  'int -> never': 'exit',
};

export const PURE_EXTERNS: Table = {
  'float -> float': `log1p exp2 expm1 sinh cosh tanh asinh acosh atanh fabs cbrt trunc rint
    nearbyint`,
  'float float -> float': 'hypot remainder fmin fmax copysign',
  'string -> int': 'strlen',
  'string string -> int': 'strcmp',
  'string string int -> int': 'strncmp',
  'int -> int': 'isalpha isdigit isalnum isspace isupper islower isprint ispunct toupper tolower',
};

/** By the prefix of their names. */
export const EXTERNS: Readonly<Record<string, Table>> = {
  nl_sdl_: { 'string -> never': 'fail' },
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
