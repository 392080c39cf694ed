// The modules that Koine ships: native functions, and NanoLang text for what is built on them.
import { wordSet } from '../../syntax/scanner.js';
import type { Module } from './module.js';
import coverage from './shipped/coverage.nano';
import fs from './shipped/fs.nano';
import hashMap from './shipped/hashmap.nano';
import httpServer from './shipped/http_server.nano';
import json from './shipped/json.nano';
import levelledLog from './shipped/levelled_log.nano';
import lib from './shipped/lib.nano';
import log from './shipped/log.nano';
import math from './shipped/math.nano';
import regex from './shipped/regex.nano';
import sdl from './shipped/sdl.nano';
import set from './shipped/set.nano';
import sqlite from './shipped/sqlite.nano';
import stdio from './shipped/stdio.nano';
import stringBuilder from './shipped/stringbuilder.nano';
import vector2d from './shipped/vector2d.nano';
import { nativeNames } from './natives.js';

export interface Shipped {
  /** Its import paths, less any `modules/` before them, and the name that it declares. */
  readonly paths: readonly string[];
  readonly text?: string;
  /** The natives with this prefix are its externs. */
  readonly prefix?: string;
  /** Further externs. */
  readonly externs?: string;
  /** Externs that are also plain functions, without the prefix or as `name=native`. */
  readonly plain?: string;
  /** Other names for its functions, which only an import list brings into view. */
  readonly onRequest?: Readonly<Record<string, string>>;
}

const SHIPPED: readonly Shipped[] = [
  {
    paths: ['std/json/json.nano', 'std_json'],
    text: json,
    prefix: 'nl_json_',
    plain: `parse free stringify as_int as_float as_string get get_index array_size new_object
      new_array new_string new_int new_null keys=nl_json_object_keys`,
  },
  {
    paths: ['std/fs.nano', 'std_fs'],
    text: fs,
    externs: `fs_walkdir path_normalize path_join path_basename path_dirname path_relpath file_read
      file_write file_append file_exists file_delete fs_mkdir_p file_copy dir_copy`,
    plain: `walkdir=fs_walkdir normalize=path_normalize join=path_join basename=path_basename
      dirname=path_dirname relpath=path_relpath cwd=getcwd glob_match read=file_read
      write=file_write append=file_append exists=file_exists delete=file_delete mkdir_p=fs_mkdir_p
      copy_file=file_copy copy_dir=dir_copy`,
  },
  {
    paths: ['std/io/stdio.nano', 'stdio/stdio.nano', 'stdio.nano', 'std_io'],
    text: stdio,
    prefix: 'nl_stdio_',
    plain: `fopen fclose fread fwrite fflush fseek ftell rewind feof ferror clearerr fgetc fputc
      ungetc`,
  },
  {
    paths: [
      'std/collections/stringbuilder.nano',
      'stdlib/StringBuilder.nano',
      'std_collections_stringbuilder',
    ],
    text: stringBuilder,
    prefix: 'nl_sb_',
    onRequest: { new: 'sb_new', append: 'sb_append', to_string: 'sb_to_string' },
  },
  {
    paths: ['std/math/extended.nano', 'std/math', 'std_math'],
    text: math,
    externs: `asin acos atan log log10 log2 log1p exp exp2 expm1 sinh cosh tanh asinh acosh atanh
      fmod fabs cbrt hypot trunc rint nearbyint remainder fmin fmax copysign`,
  },
  { paths: ['std/math/vector2d.nano', 'std_math_vector2d'], text: vector2d },
  // The older copy differs only in that reflection does not count its struct.
  { paths: ['vector2d/vector2d.nano'], text: vector2d.replace('pub struct', 'struct') },
  {
    paths: ['std/collections/hashmap.nano', 'std_collections_hashmap'],
    text: hashMap,
    onRequest: Object.fromEntries(
      [...wordSet('new put has get size keys values remove clear free')].map((name) => [
        `map_${name}`,
        `std_hm_${name}`,
      ]),
    ),
  },
  { paths: ['std/collections/set.nano', 'std_collections_set'], text: set },
  { paths: ['std/lib.nano', 'std'], text: lib },
  { paths: ['filesystem/filesystem.nano'], prefix: 'nl_fs_' },
  {
    paths: ['sqlite/sqlite.nano', 'sqlite'],
    text: sqlite,
    prefix: 'nl_sqlite3_',
    plain: `version version_number open close errmsg exec prepare finalize step reset bind_int
      bind_double bind_text bind_null column_count column_name column_int column_double column_text
      column_type last_insert_rowid changes begin_transaction commit rollback`,
  },
  { paths: ['sdl/sdl.nano', 'sdl'], text: sdl, prefix: 'nl_sdl_' },
  { paths: ['uv/uv.nano'], prefix: 'nl_uv_' },
  {
    paths: ['http_server/http_server.nano'],
    text: httpServer,
    prefix: 'nl_http_',
    externs: 'nl_json_stringify nl_json_new_string',
    plain: `create=nl_http_server_create set_static_dir=nl_http_server_set_static
      start=nl_http_server_start stop=nl_http_server_stop free_server=nl_http_server_free
      request_method request_path request_query request_body response_status response_header
      send_json=nl_http_response_send_json send_html=nl_http_response_send_html
      send_text=nl_http_response_send_text`,
  },
  { paths: ['std/log/log.nano'], text: levelledLog },
  { paths: ['stdlib/log.nano'], text: log },
  { paths: ['stdlib/coverage.nano'], text: coverage, externs: 'nl_get_time_ms' },
  {
    paths: ['std/regex/regex.nano', 'stdlib/regex.nano'],
    text: regex,
    prefix: 'nl_regex_',
    plain: 'compile find find_all groups replace replace_all split free',
  },
];

export const SHIPPED_PATHS: readonly string[] = SHIPPED.flatMap(({ paths: [path] }) => [
  path,
  `modules/${path}`,
]);

export function findShipped(specifier: string): Shipped | undefined {
  const path = specifier.replace(/^(\.\.?\/)*(modules\/)?/, '');
  return SHIPPED.find(({ paths }) => paths.includes(path));
}

export function addNatives(module: Module, { prefix, externs, plain }: Shipped): void {
  const { functions } = module.own;
  module.isShipped = module.isUnsafe = true;
  for (const name of [
    ...(prefix ? nativeNames(prefix) : []),
    ...(externs ? wordSet(externs) : []),
  ]) {
    functions.define(name, { kind: 'native', name, isExtern: true });
  }
  for (const entry of plain ? wordSet(plain) : []) {
    const [name, native = (prefix ?? '') + name] = entry.split('=');
    functions.define(name, { kind: 'native', name: native, isExtern: false });
  }
}
