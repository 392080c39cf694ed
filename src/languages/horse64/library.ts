// The global names and the standard modules.
import { parseSignature } from '../../../runtime/values/functions.js';
import { data, math, method, operand, operands, runtime } from '../../core/code.js';
import type { Intrinsic, Rule, Traits } from '../../core/intrinsic.js';
import { numberRule } from '../../core/rows/arithmetic.js';
import { ANY_INT, type RangeRule } from '../../core/rows/ranges.js';
import { Scope } from '../../core/scope.js';
import { ANY, BOOL, FLOAT, INT, intRange, NEVER, NIL, NUMBER, only } from '../../core/types.js';
import { OTHER, STRING, type Kinds, type Type } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import argparse from './shipped/argparse.h64';
import compilerLimit from './shipped/compiler-limit.h64';
import log from './shipped/log.h64';
import limit from './shipped/limit.h64';
import ordering from './shipped/ordering.h64';
import type { Meaning, Names } from './meanings.js';
import type { Description } from './project.js';
import { rt, type RuntimeName } from './runtime-names.js';

export const STANDARD_PACKAGE = 'core.horse64.org';

/** Makes a member, given its name and the code that calls the runtime's function for it. */
type Member = (name: string, generic: Intrinsic['generic']) => Meaning;

function plain(params: string, details: Kinds | Traits = STRING): Member {
  const rest = typeof details === 'number' ? { result: details, reads: true } : details;
  return (name, generic) => ({
    kind: 'native',
    signature: parseSignature(name, params),
    row: { generic, ...rest },
  });
}

function later(params: string, canBlock: boolean = false): Member {
  return (name, generic) => ({ ...plain(params, OTHER)(name, generic), isLater: true, canBlock });
}

const value =
  (result: Kinds): Member =>
  (_, generic) => ({ kind: 'computed', row: { generic, result } });
const error: Member = (name) => ({ kind: 'error', name });

/** The same member under each of these names. */
function each(names: string, member: Member): Record<string, Member> {
  return Object.fromEntries([...wordSet(names)].map((name) => [name, member]));
}

function rounding(name?: 'floor' | 'ceil'): Member {
  const infer: Rule = ({ operands: [x] }) => (x.kinds & FLOAT ? ANY_INT : only(x, INT));
  const forms = name ? [{ when: [NUMBER], code: math(name, operand(0)) }] : [];
  return plain('value', { infer, forms: [{ when: [INT], code: operand(0) }, ...forms] });
}

function onNums(name: 'abs' | 'min' | 'max', params: string, rule: RangeRule): Member {
  const forms = [{ when: params.split(',').map(() => NUMBER), code: math(name, operands()) }];
  return plain(params, { forms, infer: numberRule({ generic: name, others: () => NEVER }, rule) });
}

const boundedBy =
  (pick: (a: number, b: number) => number): RangeRule =>
  (a, b) =>
    intRange(pick(a.min, b.min), pick(a.max, b.max));
const magnitude = (a: Type): Type => intRange(0, Math.max(-a.min, a.max));

const DISK = 'allow_disk?, allow_vfs?';
const CONF = 'allow_multiline?, allow_multiassign?, error_on_mistakes?';

const TEXTFMT = {
  outdent: plain('s'),
  wrap: plain('s, length, all_lines_prefix?, later_lines_prefix?'),
  as_escaped_code_string: plain('s, quote_type?, never_escape_quotes?'),
  escape_problematic: plain('s'),
  template_from_str: plain('s', OTHER),
};

/** Each native module: the object of the runtime that has its functions, and its members. */
export const NATIVE_MODULES: Readonly<Record<string, [RuntimeName, Record<string, Member>]>> = {
  base64: ['base64', { dump: plain('bytes'), parse: plain('s', OTHER) }],
  bignum: ['bignum', { compare_nums: plain('a, b', INT) }],
  compiler: ['compiler', { run_file: later('path, args?, run_in_dir?, print_output?') }],
  confparse: [
    'confparse',
    {
      ConfParseError: error,
      parse_str: plain(`s, ${CONF}`, ANY),
      parse_from_file: later(`path, ${CONF}`),
      parse_from_uri: later(`uri, ${CONF}`),
    },
  ],
  date: ['date', { get_year: plain('', INT) }],
  debugger: ['debugging', { is_debug_build: plain('', BOOL), get_addr: plain('value', INT) }],
  html: ['html', { escape: plain('s') }],
  io: [
    'io',
    {
      ...each('IOError PermissionError PathNotFoundError', error),
      ...each('PathAlreadyExistsError PathIsWrongTypeError', error),
      ...each('exists is_dir list_dir remove_file', later(`path, ${DISK}`)),
      ...each('copy_file copy_dir rename', later(`source, target, ${DISK}`)),
      open: later(`path, mode, ${DISK}`),
      make_dir: later(`path, ignore_exists?, allow_nested?, ${DISK}`),
      remove_dir: later(`path, must_exist?, ${DISK}`),
      working_dir: later(''),
      make_tmpdir: later('prefix?, suffix?'),
      make_or_get_appcache: later('name'),
      files_alike: later('path_1, path_2'),
      read_write_transfer: later('source, target, amount?, close_on_error?'),
      tree_list_walker: later(
        `path, relative?, return_dirs?, exclude_dir_names?, exclude_dot_names?, ${DISK}`,
      ),
    },
  ],
  json: ['json', { dump: plain('value'), parse: plain('s', ANY) }],
  math: [
    'math',
    {
      abs: onNums('abs', 'value', magnitude),
      min: onNums('min', 'a, b', boundedBy(Math.min)),
      max: onNums('max', 'a, b', boundedBy(Math.max)),
      floor: rounding('floor'),
      ceil: rounding('ceil'),
      round: rounding(),
      parse_hex: plain('s', INT),
    },
  ],
  net: [
    'net',
    {
      ...each('NetworkIOError ClientError ServerError', error),
      lookup_name: later('name'),
      is_uri_remote: plain('uri', BOOL),
    },
  ],
  'net.fetch': [
    'netFetch',
    {
      get_str: later(`uri, max_size?, one_or_more?, ${DISK}`, true),
      open: later(`uri, extra_headers?, user_agent?, ${DISK}`),
      write_to_file: later(`uri, path, max_size?, ${DISK}`),
      check_exists: later(`uri, ${DISK}`),
    },
  ],
  'net.serve': ['netServe', { http: plain('directory?, port?', OTHER) }],
  path: [
    'path',
    {
      ...each('basename dirname normalize make_abs', plain('path')),
      is_abs: plain('path', BOOL),
      join: plain('...parts'),
      sep: value(STRING),
    },
  ],
  process: [
    'processes',
    {
      args: value(ANY),
      get_env: plain('name', STRING | NIL),
      run: later('cmd, args?, run_in_dir?, print_output?, error_on_nonzero_exit_code?'),
    },
  ],
  random: [
    'random',
    {
      fac: plain('', FLOAT),
      int: plain('low, high', INT),
      choice: plain('items', ANY),
      gen_id: plain(''),
    },
  ],
  system: [
    'system',
    {
      ...each('osname program_compiler_name', value(STRING)),
      exit: plain('code?', 0),
      self_exec_path: later(''),
    },
  ],
  terminal: [
    'terminal',
    {
      get_line: later(''),
      open_input: later('binary?, unbuffered?'),
      yesno: later('text, default?'),
    },
  ],
  text: [
    'text',
    {
      code: plain('c', { result: intRange(0, 0x10ffff), reads: true }),
      from_code: plain('n'),
      code_to_bytes: plain('n', OTHER),
      is_digits: plain('s', BOOL),
      pos_from_line_col: plain('s, line, col, start_line?, start_col?', INT | NIL),
      glyph_codepoint_len: plain('s, index?', INT),
      full_glyphs_in_sub: plain('s, from, to?'),
    },
  ],
  textfmt: ['textfmt', TEXTFMT],
  textformat: ['textfmt', TEXTFMT],
  threading: ['threading', { make_lock: plain('', OTHER) }],
  time: ['time', { sleep: later('seconds', true), ticks: plain('', FLOAT) }],
  uri: [
    'uri',
    {
      ...each('encode_path unencode_path from_disk_path from_vfs_path', plain('path')),
      ...each('to_file_or_vfs_path get_path normalize basename dirname traverse_up', plain('uri')),
      get_protocol: plain('uri', STRING | NIL),
      add_part: plain('uri, part'),
    },
  ],
  wildcard: ['wildcard', { match: plain('pattern, value', BOOL) }],
};

/** The modules that are written in Horse64, so that programs can extend their types. */
const SOURCES = new Map(
  Object.entries({ argparse, 'compiler.limit': compilerLimit, limit, log, ordering }),
);

export const standardModules = (): string[] => [...Object.keys(NATIVE_MODULES), ...SOURCES.keys()];
export const isStandardModule = (name: string): boolean => standardModules().includes(name);
export const sourceModule = (name: string): string | undefined => SOURCES.get(name);

export function nativeModule(name: string): Names | undefined {
  if (!Object.hasOwn(NATIVE_MODULES, name)) return undefined;
  const [holder, members] = NATIVE_MODULES[name];
  const scope = new Scope<Meaning>();
  for (const [key, member] of Object.entries(members))
    scope.define(key, member(key, method(runtime(holder), key, operands())));
  return scope;
}

const LICENSE_FUNCTIONS = {
  program_licenses_as_list: later(''),
  program_license_text: later('layout_width?, blank_lines_at_end?, linebreak?'),
};

/** Adds the members of `system` that describe the project. */
export function describeProject(system: Names, { version, licenses }: Description): void {
  system.define('program_version', { kind: 'constant', value: version });
  for (const [key, member] of Object.entries(LICENSE_FUNCTIONS))
    system.define(
      key,
      member(key, method(runtime(rt('licenses')), key, data(licenses), operands())),
    );
}

const GLOBAL_ERRORS = wordSet(`BaseError RuntimeError TypeError IndexError AttributeError
  OverflowError AssertionError NotImplementedError ValueError ResourceMisuseError IOError
  PermissionError NetworkIOError`);

const GLOBAL_FUNCTIONS: readonly (readonly [string, Member, RuntimeName])[] = [
  ['print', plain('value', NIL), 'print'],
  ['assert', plain('ok, message?', NIL), 'assert'],
  ['typename', plain('value'), 'typename'],
  ['has_attr', plain('value, name', BOOL), 'hasAttribute'],
  ['alike_num', plain('value', BOOL), 'alikeNum'],
];

export function builtinNames(): Names {
  const scope = new Scope<Meaning>();
  for (const name of GLOBAL_ERRORS) scope.define(name, { kind: 'error', name });
  scope.define('Error', { kind: 'error', name: rt('BaseError') });
  for (const [name, member, generic] of GLOBAL_FUNCTIONS) scope.define(name, member(name, generic));
  return scope;
}
