// The builtin functions and modules. The runtime has each under its name in camel case.
import { call, data, double, math, member, operand, operands, raw } from '../../core/code.js';
import { runtime } from '../../core/code.js';
import type { Intrinsic, Traits } from '../../core/intrinsic.js';
import * as containers from '../../core/rows/containers.js';
import { gives } from '../../core/rows/library.js';
import { ANY_INT } from '../../core/rows/ranges.js';
import { ANY, BOOL, FLOAT, FUNCTION, INT, LIST, NIL, NUMBER, OTHER } from '../../core/types.js';
import { SIZE, STRING, TABLE, TEXT, intRange, isSafe, join, only } from '../../core/types.js';
import { type Type, typeOfKinds } from '../../core/types.js';
import type { Target } from './exits.js';
import { callingBack, display, share } from './operators.js';
import { rt, type RuntimeName } from './runtime-names.js';
import type { Feature } from './survey.js';

export interface Builtin {
  /** The runtime's function. If the builtin waits, this is a generator. */
  readonly runtime: string;
  readonly row: Intrinsic;
  /** A faster row, for a call with this many arguments. */
  readonly fast?: readonly [count: number, Intrinsic];
}

const RENAMED: Readonly<Record<string, RuntimeName>> = {
  typeof: 'typeOf',
  to_string: 'display',
  clone: 'share',
  require: 'requireComputed',
  identity: 'share',
};

const words = (text: string): string[] => text.trim().split(/\s+/);
const prefixed = (prefix: string, text: string): string[] =>
  words(text).map((name) => prefix + name);
const camelCase = (name: string): string =>
  name
    .replace(/^_*(.)/, (_, first: string) => first.toLowerCase())
    .replace(/(?:_|::)(.)/g, (_, next: string) => next.toUpperCase());

const BUILTINS = new Map<string, Builtin>();

function define(names: string, row: Traits): void {
  for (const name of words(names)) {
    const generic = Object.hasOwn(RENAMED, name) ? RENAMED[name] : camelCase(name);
    BUILTINS.set(name, { runtime: generic, row: { ...row, generic } });
  }
}

/** Builtins that neither keep nor call their arguments, and give nothing that holds them. */
function reading(names: string, result: number | Type): void {
  define(names, { infer: gives(result) });
}

function waiting(names: string, result: number): void {
  for (const name of words(names)) {
    const waits = `${camelCase(name)}Steps`;
    const generic = call(rt('block'), call(waits, operands()));
    BUILTINS.set(name, {
      runtime: waits,
      row: { generic, waits, infer: gives(result) },
    });
  }
}

function hasten(name: string, count: number, row: Partial<Intrinsic>): void {
  const builtin = BUILTINS.get(name) as Builtin;
  BUILTINS.set(name, { ...builtin, fast: [count, { ...builtin.row, ...row }] });
}

const FLOAT_FUNCTIONS =
  'sqrt exp log log2 log10 sin cos tan asin acos atan atan2 sinh cosh tanh lerp random';
const TIME_PARTS = 'year month day hour minute second weekday';

reading(
  `print print_raw eprint assert debug_assert assert_eq assert_ne assert_true assert_false
  assert_nil assert_contains assert_type Set::new Channel::new Buffer::new Buffer::from
  Buffer::from_string range_iter random_bytes progress_update progress_finish __unreact __unseed
  __unbond __pressurize __depressurize`,
  OTHER,
);
reading(
  `typeof to_string phase_of format version chr tempdir tempfile realpath cwd platform hostname
  md5 sha256 sha512 hmac_sha256 base64_encode base64_decode url_encode url_decode uuid path_join
  path_dir path_base path_ext json_stringify toml_stringify yaml_stringify csv_stringify regex_replace
  time_format duration_to_string datetime_to_iso datetime_format tcp_peer_addr`,
  STRING,
);
reading(
  `is_error is_complete is_nan is_inf write_file append_file write_file_bytes copy_file
  delete_file rename file_exists is_file is_dir chmod mkdir rmdir env_set regex_match is_leap_year
  tcp_set_timeout tls_available`,
  BOOL,
);
reading(
  `to_int floor ceil round gcd lcm random_int file_size pid time time_parse time_add
  days_in_month day_of_week day_of_year timezone_offset datetime_to_epoch duration_hours
  duration_minutes duration_seconds duration_millis progress_new progress_term_width __arity
  ${prefixed('time_', TIME_PARTS).join(' ')}`,
  INT,
);
reading(`to_float math_pi math_e ${FLOAT_FUNCTIONS}`, FLOAT);
reading('abs sign pow min max clamp', NUMBER);
reading('len', SIZE);
reading('ord', intRange(-1, 255));
reading('parse_int float_to_bits', INT | NIL);
reading('parse_float bits_to_float', FLOAT | NIL);
reading('input read_file struct_name __pressure_of', STRING | NIL);
reading('env', STRING | OTHER);
reading('read_file_bytes', OTHER | NIL);
reading('csv_parse __history __phases', LIST);
reading(
  `stat toml_parse duration duration_from_seconds duration_from_millis duration_add duration_sub
  ${prefixed('datetime_', 'now from_epoch from_iso add_duration sub to_utc to_local').join(' ')}`,
  TABLE,
);
reading('json_parse yaml_parse __rewind', ANY);
reading('panic exit breakpoint compile_file load_bytecode', 0);
reading('tokenize', LIST | NIL);
define('lat_eval require', {});
define('struct_fields list_dir glob args env_keys regex_find_all', {
  infer: containers.listOf(TEXT),
});
define('range', { infer: containers.listOf(ANY_INT) });
define('clone identity', share);
define('Map::new', containers.emptyTable);
define('error', { infer: (flow) => flow.table(TEXT, flow.operands.reduce(join, TEXT)) });
define('repr', callingBack('repr', STRING));
define('compose', { result: FUNCTION });
define('Set::from Ref::new iter repeat_iter async_map async_filter __track __react __seed __bond', {
  result: OTHER,
});
define('async_iter', { result: OTHER, spawns: true });
define('pipe', { relays: rt('pipeSteps') });
define('assert_throws', { relays: rt('assertThrowsSteps') });
define('progress_each', { relays: rt('progressEachSteps') });
define('struct_to_map struct_from_map require_ext', {});
waiting('sleep tcp_close tls_close', OTHER);
waiting('tcp_listen tcp_accept tcp_connect tls_connect', INT);
waiting('tcp_read tcp_read_bytes tls_read tls_read_bytes exec', STRING);
waiting('tcp_write tls_write', BOOL);
waiting('http_get http_post http_request shell exec_argv', TABLE);

const FIRST = operand(0);
const isSmall = (types: readonly Type[]): boolean => types.every(isSafe);

hasten('len', 1, {
  forms: [{ when: [LIST | STRING], code: member(FIRST, 'length') }, containers.tableSizeForm],
});
hasten('to_string', 1, display);
hasten('print', 1, { generic: rt('printLine'), items: 'scans' });
hasten('to_float', 1, { forms: [{ when: [NUMBER], code: double(0), isRaw: true }] });
hasten('to_int', 1, {
  forms: [
    { when: [INT], code: FIRST },
    { when: [FLOAT], code: call(rt('wholePart'), raw(0)) },
  ],
});
hasten('floor', 1, {
  forms: [{ when: [FLOAT], code: call(rt('wholePart'), math('floor', raw(0)), data('floor')) }],
});
hasten('sqrt', 1, {
  forms: [{ when: [NUMBER], code: call(rt('squareRoot'), double(0)), isRaw: true }],
});
hasten('atan', 1, {
  forms: [{ when: [NUMBER], code: call(rt('arctangent'), double(0)), isRaw: true }],
});
hasten('atan2', 2, {
  forms: [
    { when: [NUMBER, NUMBER], code: call(rt('arctangent'), double(0), double(1)), isRaw: true },
  ],
});
hasten('abs', 1, {
  infer: ({ operands: [{ kinds, min, max }] }) =>
    kinds === INT ? intRange(0, Math.max(-min, max)) : typeOfKinds(kinds & ~FLOAT ? NUMBER : FLOAT),
  forms: [
    { when: [INT], if: isSmall, code: math('abs', FIRST) },
    { when: [FLOAT], code: math('abs', raw(0)), isRaw: true },
  ],
});
hasten('pow', 2, {
  infer: ({ operands: all }) =>
    typeOfKinds(all.some(({ kinds }) => kinds === FLOAT) ? FLOAT : NUMBER),
});
for (const name of ['min', 'max'] as const) {
  hasten(name, 2, {
    infer: ({ operands: [a, b] }) => only(join(a, b), NUMBER),
    forms: [{ when: [INT, INT], if: isSmall, code: math(name, operands()) }],
  });
}
for (const name of ['sin', 'cos', 'tan', 'exp'] as const) {
  hasten(name, 1, { forms: [{ when: [NUMBER], code: math(name, double(0)), isRaw: true }] });
}

/** The builtin as a value. */
export function valueRow({ runtime: name, row }: Builtin): Intrinsic {
  const generic = row.waits ? call('resumable', runtime(name)) : runtime(name);
  return { generic, result: FUNCTION };
}

/** Whether a builtin computes with what is inside its arguments, and would not know a box there. */
export const readsDeeply = (builtin: string): boolean =>
  /_stringify$|^(Buffer::from|write_file_bytes|exec_argv)$|^(http|duration|datetime)_/.test(
    builtin,
  );

/** What may run during a call of a builtin, if anything. */
export function targetOf(builtin: string): Target | undefined {
  if (builtin === 'require' || builtin === 'lat_eval') return { isFile: true };
  if (builtin === 'assert_throws') return { catches: true };
  const row = BUILTINS.get(builtin)?.row;
  return row?.relays ? {} : row?.waits ? { needs: 'tasks' } : undefined;
}

export const isBuiltin = (name: string): boolean => BUILTINS.has(name);

/** What these are in a program that can compile more code as it runs. */
const LATE = new Map([
  ['require', rt('requireLate')],
  ['lat_eval', rt('evaluateLate')],
]);

export function builtinNamed(name: string, isOpen: boolean): Builtin | undefined {
  const late = isOpen ? LATE.get(name) : undefined;
  return late ? { runtime: late, row: { generic: late } } : BUILTINS.get(name);
}

export const builtinNames = (): string[] => [...BUILTINS.keys()];

export function featuresOf(builtin: string): Feature[] {
  if (builtin === 'phase_of') return ['fluids'];
  if (builtin === 'Ref::new') return ['refs'];
  if (builtin === 'struct_from_map') return ['reflection'];
  if (builtin === 'async_iter') return ['iterators', 'producers', 'tasks', 'channels', 'fluids'];
  if (builtin === 'Channel::new') return ['channels', 'fluids'];
  return /^(\w+_)?iter$/.test(builtin) ? ['iterators'] : [];
}

/** A module's own names for builtins: each of `bare` as it is, and each of `short` with no prefix. */
function members(bare: string, prefix: string = '', short: string = ''): [string, string][] {
  const pairs = (names: string, start: string): [string, string][] =>
    names === '' ? [] : words(names).map((name) => [name, start + name]);
  return [...pairs(bare, ''), ...pairs(short, prefix)];
}

export const BUILTIN_MODULES = new Map<string, readonly (readonly [string, string])[]>(
  Object.entries({
    math: [
      ...members(
        `abs sign floor ceil round pow min max clamp gcd lcm is_nan is_inf random_int ${FLOAT_FUNCTIONS}`,
      ),
      ['PI', 'math_pi'],
      ['E', 'math_e'],
    ],
    fs: members(`read_file write_file append_file read_file_bytes write_file_bytes copy_file delete_file
      rename file_exists is_file is_dir file_size stat chmod list_dir glob mkdir rmdir realpath tempdir
      tempfile`),
    os: members('args env env_set env_keys cwd platform hostname pid exec exec_argv shell'),
    crypto: members(`md5 sha256 sha512 hmac_sha256 base64_encode base64_decode url_encode url_decode
      random_bytes uuid`),
    net: members(
      builtinNames()
        .filter((name) => /^(tcp|tls)_/.test(name))
        .join(' '),
    ),
    path: members('', 'path_', 'join dir base ext'),
    json: members('', 'json_', 'parse stringify'),
    toml: members('', 'toml_', 'parse stringify'),
    yaml: members('', 'yaml_', 'parse stringify'),
    regex: members('', 'regex_', 'match find_all replace'),
    http: members('', 'http_', 'get post request'),
    progress: members('', 'progress_', 'new update finish each term_width'),
    time: [
      ['now', 'time'],
      ...members(
        'sleep is_leap_year days_in_month day_of_week day_of_year timezone_offset',
        'time_',
        `format parse add ${TIME_PARTS}`,
      ),
      ...members(
        builtinNames()
          .filter((name) => /^(duration|datetime)/.test(name))
          .join(' '),
      ),
    ],
  }),
);
