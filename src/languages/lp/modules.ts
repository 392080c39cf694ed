// LP's modules, as the signatures that `natives.ts` reads. A program holds only what it calls.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { declareNative, declareNatives, type Native } from './natives.js';

/** One line for each of these names. `#` in the declaration stands for the name. */
function each(names: string, declaration: string): string {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => name + declaration.replaceAll('#', name))
    .join('\n');
}

const MATH = `
  ${each('sqrt ceil floor trunc sin cos tan asin acos atan sinh cosh tanh exp log2 log10', '(x: float) -> float = Math.#')}
  ${each('atan2 hypot', '(x: float, y: float) -> float = Math.#')}
  ${each('round radians degrees erf erfc gamma lgamma', '(x: float) -> float')}
  ${each('pow copysign remainder fmod', '(x: float, y: float) -> float')}
  ${each('isnan isinf isfinite', '(x: float) -> bool')}
  ${each('gcd lcm', '(a: int, b: int) -> int')}
  fabs(x: float) -> float = Math.abs
  log(x: float, base: float?) -> float
  isqrt(n: int) -> int
  factorial(n: size) -> int
  comb(n: size, k: size) -> int
  perm(n: size, k: size?) -> int`;

const NUMPY = `
  ${each('array zeros ones sqrt abs sin cos exp log sort reverse cumsum', '(a) -> object')}
  ${each('flatten transpose diag diff unique', '(a) -> object')}
  ${each('add sub subtract mul multiply div scale power matmul take', '(a, b) -> object')}
  ${each('sum mean min max std var median norm', '(a) -> float')}
  ${each('len argmax argmin', '(a) -> size')}
  ${each('count_greater count_less count_equal searchsorted', '(a, value: float) -> size')}
  ${each('eye identity', '(n: size) -> object')}
  ${each('reshape reshape2d', '(a, rows: size, cols: size) -> object')}
  arange(start: float, stop: float?, step: float?) -> object
  linspace(start: float, stop: float, num: size?) -> object
  clip(a, low: float, high: float) -> object
  concatenate(a, b?) -> object
  where(tests, a, b) -> object
  dot(a, b) -> float`;

const DSA = `
  read_int() -> int
  read_float() -> float
  ${each('read_str read_line', '() -> str')}
  ${each('write write_str write_str_ln', '(text: str) -> None')}
  ${each('write_int write_int_ln', '(n: int) -> None')}
  ${each('write_float write_float_prec', '(x: float, places: size?) -> None = dsaWriteFloat')}
  ${each('write_float_ln write_float_prec_ln', '(x: float, places: size?) -> None = dsaWriteFloatLn')}
  writeln(text: str?) -> None = dsaWriteStrLn
  flush() -> None
  ${each('copy_range copy_range_f copy_range_i32', '(to, at: size, source, start: size, n: size) -> None keeps = dsaCopyRange')}
  ${each('memcpy_int memcpy_float memcpy_i32 memcpy_f32', '(to, source, n: size) -> None keeps = dsaMemcpy')}
  ${each('memset_zero_int memset_zero_float memset_zero_i32 memset_zero_f32', '(items, n: size) -> None keeps = dsaMemsetZero')}
  ${each('memmove_left1 memmove_left1_i32', '(items, start: size, end: size) -> None = dsaMemmoveLeft1')}
  ${each('memmove_right1 memmove_right1_i32', '(items, start: size, end: size) -> None = dsaMemmoveRight1')}

  is_prime(n: int) -> bool
  sieve(n: size) -> bool[]
  mod_pow(base: int, exp: int, mod: int) -> int
  mod_inverse(a: int, mod: int) -> int
  extended_gcd(a: int, b: int) -> int[]
  prime_factors(n: int) -> val
  ${each('euler_phi count_divisors sum_divisors', '(n: int) -> int')}

  ${each('stack_new queue_new deque_new', '(capacity: size?) -> object = dsaDequeNew')}
  ${each('stack_push queue_push deque_push_back', '(container, value: int) -> None = dsaDequePushBack')}
  ${each('stack_pop deque_pop_back', '(container) -> int = dsaDequePopBack')}
  ${each('queue_pop deque_pop_front', '(container) -> int = dsaDequePopFront')}
  ${each('stack_top deque_back', '(container) -> int = dsaDequeBack')}
  ${each('queue_front deque_front', '(container) -> int = dsaDequeFront')}
  ${each('stack_is_empty queue_is_empty deque_is_empty heap_is_empty', '(container) -> bool = dsaIsEmpty')}
  deque_push_front(container, value: int) -> None
  heap_new(capacity: size?) -> object
  heap_push(heap, value: int, priority: int?) -> None
  ${each('heap_top heap_pop', '(heap) -> int')}
  ${each('dsu_new fenwick_new', '(n: size) -> object')}
  ${each('dsu_find dsu_size', '(dsu, item: size) -> size')}
  ${each('dsu_union dsu_same', '(dsu, a: size, b: size) -> bool')}

  fenwick_add(tree, index: size, amount: int) -> None
  fenwick_prefix_sum(tree, last: size) -> int
  ${each('fenwick_range_sum segtree_query', '(tree, first: size, last: size) -> int')}
  segtree_new(items, n: size, operation: str?) -> object
  segtree_build(tree) -> None
  segtree_update(tree, first: size, last: size, amount: int) -> None

  graph_new(n: size, directed: bool?) -> object
  graph_add_edge(graph, start: size, end: size, weight: int?) -> None
  graph_bfs(graph, start: size) -> position[]
  graph_dfs(graph, start: size) -> val
  graph_dijkstra(graph, start: size) -> int[]
  graph_floyd_warshall(graph) -> int[][]

  kmp_search(text: str, pattern: str) -> size[]
  z_algorithm(text: str) -> size[]
  rolling_hash_new(text: str, base: int, mod: int) -> object
  rolling_hash_get(hash, start: size, end: size) -> int

  point(x: float, y: float) -> object
  ${each('dist dist_sq', '(a, b) -> float')}
  cross(a, b, c) -> float
  collinear(a, b, c) -> bool
  segments_intersect(a, b, c, d) -> bool
  convex_hull(points, n: size?) -> val
  polygon_area(points, n: size?) -> float
  point_in_polygon(points, n: size, point) -> bool`;

const DECLARATIONS: Readonly<Record<string, string>> = {
  math: MATH,
  numpy: NUMPY,
  dsa: DSA,
  random: `
    seed(n: int) -> None
    random() -> float
    randint(a: int, b: int) -> int
    uniform(a: float, b: float) -> float
    gauss(mu: float, sigma: float) -> float
    choice(items) -> val keeps
    shuffle(items) -> None`,
  time: `
    ${each('time perf_counter', '() -> float = timeTime')}
    sleep(seconds: float) -> None waits`,
  os: `
    ${each('sep name', ' -> str')}
    getcwd() -> str
    ${each('remove mkdir', '(path: text) -> None')}
    rename(src: text, dst: text) -> None`,
  'os.path': `
    join(*parts) -> str
    ${each('exists isfile isdir', '(path: text) -> bool')}
    ${each('basename dirname', '(path: str) -> str')}
    getsize(path: text) -> int`,
  sys: `
    platform -> str
    argv -> str[]
    argv_len() -> size
    argv_get(index: size) -> str
    exit(code?) -> never
    getrecursionlimit() -> size`,
  platform: `
    ${each('os arch', '() -> str')}
    cores() -> size`,
  env: `
    get(name: text) -> str
    get_default(name: text, default: str) -> str
    set(name: text, value: text) -> None
    unset(name: text) -> None
    has(name: text) -> bool`,
  http: `
    ${each('get delete', '(url: text) -> str waits')}
    ${each('post put patch', '(url: text, data: str?) -> str waits')}`,
  json: `
    ${each('loads parse', '(text: str) -> val')}
    dumps(value, indent: size?, sort_keys: bool?) -> str`,
  sqlite: `
    connect(path: text) -> object?
    execute(db, sql: text, params?) -> bool
    query(db, sql: text, params?) -> val
    close(db) -> None`,
  thread: `
    join(thread) -> val waits
    lock_init() -> object
    lock_acquire(lock) -> None waits
    lock_release(lock) -> None`,
  memory: `
    arena_new(size: size) -> object
    arena_alloc(arena, bytes: size) -> object?
    ${each('arena_reset arena_free pool_destroy', '(allocator) -> None')}
    pool_new(chunk_size: size, num_chunks: size) -> object
    pool_alloc(pool) -> object?
    pool_free(pool, ptr) -> None`,
  logging: `
    ${each('debug info warning error critical', '(msg: str) -> None')}
    ${each('enable disable flush', '() -> None')}
    set_level(level: str) -> None
    get_level() -> str
    set_file(path: text) -> None`,
  datetime: `
    ${each('now today', '() -> str')}
    timestamp() -> float
    format(ts: float, fmt: str) -> str
    parse(text: str, fmt: str) -> float
    ${each('diff add_seconds add_hours add_days', '(ts: float, other: float) -> float')}
    ${each('year month day weekday day_of_year', '(ts: float) -> int')}
    is_leap_year(year: size) -> bool
    days_in_month(year: size, month: size) -> size`,
  socket: `
    create(type: str?) -> size
    ${each('connect bind', '(sock: size, host: text, port: size) -> position waits')}
    listen(sock: size, backlog: size?) -> position
    accept(sock: size) -> position waits
    send(sock: size, data: str) -> position waits
    sendto(sock: size, data: str, host: text, port: size) -> position waits
    ${each('recv recvfrom', '(sock: size, bufsize: size?) -> str waits')}
    close(sock: size) -> None waits
    set_nonblocking(sock: size, enabled: bool?) -> None
    select_read(sock: size, timeout_ms: size) -> bool waits
    select_write(sock: size, timeout_ms: size) -> bool
    get_host_by_name(hostname: text) -> str waits
    get_local_ip() -> str`,
  csv: `
    read(filename: text) -> str[][]
    write(filename: text, rows) -> bool
    parse(text: str) -> str[][]
    parse_line(line: str) -> str[]
    set_delimiter(delim: str) -> None
    row_count(data) -> size
    get_row(data, index: size) -> val keeps
    get_field(row, index: size) -> str
    to_string(rows) -> str`,
  base64: `
    ${each('encode decode urlsafe_encode urlsafe_decode', '(data: str) -> str')}
    is_valid(data: str) -> bool
    encode_bytes(data: str, len: size) -> str`,
  hashlib: `
    ${each('md5 sha1 sha256 crc32', '(data: str) -> str')}
    sha256_file(path: text) -> str`,
  regex: `
    is_match(pattern: str, text: str) -> bool
    ${each('match search', '(pattern: str, text: str) -> str')}
    ${each('replace replace_first', '(pattern: str, text: str, replacement: str) -> str')}
    ${each('count match_start match_end', '(pattern: str, text: str) -> position')}
    split(pattern: str, text: str) -> str[]
    escape(text: str) -> str`,
  unittest: `
    ${each('assert_equal assert_not_equal assert_greater assert_less assert_contains', '(a, b, msg: str?) -> None')}
    ${each('assert_true assert_false', '(expr: bool, msg: str?) -> None')}
    ${each('assert_none assert_not_none', '(value, msg: str?) -> None')}
    assert_near(a: float, b: float, eps: float, msg: str?) -> None
    ${each('summary reset', '() -> None')}`,
  gui: `
    window(title: str, width: size, height: size) -> size
    ${each('label button', '(parent, text: str, *place) -> size')}
    ${each('input textarea checkbox radio dropdown listbox slider progress', '(*options) -> size = guiWidget')}
    ${each('image tab group canvas set_timer', '(*options) -> size = guiWidget')}
    ${each('get_text input_dialog file_open_dialog file_save_dialog folder_dialog color_picker', '(*options) -> str = guiNoAnswer')}
    ${each('set_text set_title set_value set_visible set_enabled add_item close', '(*options) -> None = guiNoEffect')}
    message_box(title: str, message: str) -> None
    confirm(title: str, message: str) -> bool
    rgb(red: size, green: size, blue: size) -> int
    run(window?) -> None`,
};

const CONSTANTS: Readonly<Record<string, Readonly<Record<string, number | bigint>>>> = {
  math: { pi: Math.PI, e: Math.E, tau: 2 * Math.PI, inf: Infinity, nan_v: NaN, nan: NaN },
  sys: { maxsize: 2n ** 63n - 1n },
};

export const MODULE_NAMES: readonly string[] = Object.keys(DECLARATIONS);

const modules = new Map<string, ReadonlyMap<string, Native>>();

/** The members of a module, less `thread.spawn` and `memory.cast`, which `calls.ts` translates. */
export function membersOf(module: string): ReadonlyMap<string, Native> {
  const known = modules.get(module);
  if (known) return known;
  const members = declareNatives(
    module,
    DECLARATIONS[module],
    module === 'sqlite' ? { needs: 'better-sqlite3' } : {},
  );
  for (const [name, value] of Object.entries(CONSTANTS[module] ?? {})) {
    const build = (span: Span): Expr =>
      typeof value === 'number' ? core.float(span, value) : core.literal(span, value);
    members.set(name, { ...declareNative(module, `${name} -> val`), build });
  }
  modules.set(module, members);
  return members;
}
