import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute, folderWith, koine, node, prints, runFiles } from '../../../fixtures/harness.js';

const main = (body: string) => `fn main() -> int { unsafe { ${body} } return 0 }`;

const GAUGE = {
  'main.nano': `import "gauge/gauge.nano"
    fn warm() -> int { unsafe { return (step) } }
    shadow warm { assert (== (warm) 1) }
    ${main(`
      let gauge: Gauge = (gauge_new 9007199254740993)
      (println (gauge_add gauge 2))
      (println (gauge_below 3))
      (println (gauge_half 5.0))
      (println (gauge_label "é"))
      (println (gauge_is_null 0))
      (println (step))`)}`,
  'gauge/gauge.nano': `opaque type Gauge
    extern fn gauge_new(start: int) -> Gauge
    extern fn gauge_add(gauge: Gauge, amount: int) -> int
    extern fn gauge_below(amount: int) -> int
    extern fn gauge_half(amount: float) -> float
    extern fn gauge_label(name: string) -> string
    extern fn gauge_is_null(gauge: Gauge) -> bool
    extern fn gauge_unwritten() -> int
    extern fn step() -> int`,
  'gauge/module.json': JSON.stringify({
    c_sources: ['gauge.c'],
    headers: ['gauge.h'],
    cflags: ['-Ishared', '-DBASE=-1'],
    owned_string_returns: ['gauge_label'],
  }),
  'shared/unit.h': '#define UNIT "bar"\n',
  'gauge/gauge.h': `#include <stdint.h>
    typedef struct Gauge Gauge;
    Gauge *gauge_new(int64_t start);
    int64_t gauge_add(Gauge *gauge, int amount);
    int gauge_below(short amount);
    float gauge_half(float amount);
    char *gauge_label(const char *name);
    int gauge_is_null(Gauge *gauge);`,
  'gauge/gauge.c': `#include <stdio.h>
    #include <stdlib.h>
    #include <unit.h>
    #include "gauge.h"
    struct Gauge { int64_t level; };
    Gauge *gauge_new(int64_t start) { Gauge *g = malloc(sizeof *g); g->level = start; return g; }
    int64_t gauge_add(Gauge *g, int amount) { return g->level += amount; }
    int gauge_below(short amount) { return BASE - amount; }
    float gauge_half(float amount) { return amount / 2; }
    char *gauge_label(const char *n) { char *s = malloc(32); snprintf(s, 32, "%s " UNIT, n); return s; }
    int gauge_is_null(Gauge *g) { return g ? 0 : 256; }
    int64_t step(void) { static int64_t count; printf("step "); return ++count; }`,
};
const GAUGE_OUTPUT = '9007199254740995\n-4\n2.5\né bar\ntrue\nstep 1\n';

prints(
  'libc and libm are called as they are defined',
  '.nano',
  `extern fn atoi(text: string) -> int
   extern fn llabs(n: int) -> int
   extern fn strstr(text: string, part: string) -> string
   extern fn ldexp(x: float, power: int) -> float
   extern fn sqrtf(x: float) -> float
   extern fn isxdigit(c: int) -> bool
   extern fn printf(format: string, x: float) -> int
   fn down(n: int) -> int { if (== n 0) { return (atoi "-12") } return (down (- n 1)) }
   ${main(`
     (println (down 50000))
     (println (llabs -9223372036854775807))
     (println (strstr "a héron" "h"))
     (println (str_length (strstr "a" "b")))
     (println (/ (ldexp 1.5 2) 4.0))
     (printf "%.1f, " (sqrtf 6.25))
     (println (isxdigit 97))`)}`,
  '-12\n9223372036854775807\nhéron\n0\n1.5\n2.5, true\n',
);

describe('a module with C sources', () => {
  test('is compiled once, by two runs at a time, and again when a header changes', async () => {
    const [cwd, cache] = [folderWith(GAUGE), folderWith({})];
    const run = () => koine(['main.nano'], { cwd, env: { KOINE_CACHE: cache } });
    const compiled = () =>
      fs
        .readdirSync(cache)
        .filter((name) => !name.startsWith('program-'))
        .map((name) => [name, fs.statSync(path.join(cache, name)).ino]);
    for (const outcome of await Promise.all([run(), run()]))
      expect(outcome).toEqual({ stdout: GAUGE_OUTPUT, stderr: '', status: 0 });
    const before = compiled();
    expect(before.length).toBeGreaterThan(0);
    await run();
    expect(compiled()).toEqual(before);
    fs.writeFileSync(path.join(cwd, 'shared/unit.h'), '#define UNIT "psi"\n');
    expect((await run()).stdout).toContain('é psi');
  });

  test('needs a compiler to run, and none to be checked', async () => {
    const setting = { cwd: folderWith(GAUGE), env: { CC: 'absent-cc', KOINE_CACHE: 'off' } };
    expect((await koine(['check', 'main.nano'], setting)).status).toBe(0);
    const { stdout, stderr, status } = await koine(['main.nano'], setting);
    expect(stdout + stderr).toMatch(/needs the C compiler absent-cc: install .*build-essential/);
    expect(status).toBe(1);
  });

  test.each([
    ['build', 'out', 'out/main.mjs'],
    ['bundle', 'app.mjs', 'app.mjs'],
    ['bundle', 'app', undefined],
  ])('travels through %s -o %s', async (command, output, script) => {
    const cwd = folderWith(GAUGE);
    const built = await koine([command, 'main.nano', '-o', output], { cwd });
    expect(built.stderr).toContain('a C compiler, for the module gauge');
    for (const folder of ['gauge', 'shared'])
      fs.rmSync(path.join(cwd, folder), { recursive: true });
    const setting = { cwd, env: { KOINE_CACHE: 'off' } };
    const outcome = await (script ? node([script], setting) : execute('./app', [], setting));
    expect(outcome).toEqual({ stdout: GAUGE_OUTPUT, stderr: '', status: 0 });
  });
});

test('--link takes a path or a name, and module.json a package', async () => {
  const cwd = folderWith({
    'main.nano': `extern fn triple(n: int) -> int ${main('(println (triple -3000000000))')}`,
    'triple.c': 'long long triple(long long n) { return n * 3; }',
  });
  await execute('cc', ['-shared', '-fPIC', '-o', 'libtriple.so.1', 'triple.c'], { cwd });
  const run = async (flags: string[], env = {}) =>
    (await koine(['run', ...flags, 'main.nano'], { cwd, env })).stdout;
  expect(await run(['--link', './libtriple.so.1'])).toBe('-9000000000\n');
  expect(await run(['--link', 'triple'], { LD_LIBRARY_PATH: cwd })).toBe('-9000000000\n');
  const built = await koine(['build', '--link', 'triple', 'main.nano', '-o', 'out'], { cwd });
  expect(built.stderr).toContain('the C library triple');

  const write = (file: string, text: string) => fs.writeFileSync(path.join(cwd, file), text);
  write('module.json', '{ "pkg_config": ["triple"] }');
  write('triple.pc', `Name: t\nDescription: t\nVersion: 1\nLibs: -L${cwd} -ltriple\n`);
  const hasPkgConfig = (await execute('sh', ['-c', 'command -v pkg-config'])).status === 0;
  if (hasPkgConfig) expect(await run([], { PKG_CONFIG_PATH: cwd })).toBe('-9000000000\n');
});

test.each([
  [{}, /cannot find the C function absent in libc, libm: .*--link[^]*main\.nano:2/],
  [{ 'module.json': '{ "ldflags": ["-labsent"] }' }, /C library absent: .*libabsent-dev/],
  [{ 'module.json': '{ "pkg_config": ["absent"] }' }, /C library absent.*install/],
  [{ 'module.json': '{ "c_sources": ["a.c"] }' }, /lacks its C source a\.c/],
  [{ 'module.json': '{ "c_sources": ["a.c"] }', 'a.c': '\nint (' }, /does not compile:\n.*a\.c:2/],
  [{ 'module.json': '{ c_sources }' }, /not valid JSON[^]*module\.json:1:3|module\.json:1:3.*JSON/],
])('what is missing is named: %j', async (files, message) => {
  const source = `extern fn absent() -> int\n${main('(absent)')}`;
  const { stderr, status } = await runFiles({ 'main.nano': source, ...files });
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test('a type that C cannot take is named', async () => {
  const source = `extern fn sum(xs: (int, int)) -> int ${main('(sum (1, 2))')}`;
  expect((await runFiles({ 'main.nano': source })).stderr).toContain('sum uses (int, int)');
});

test('arrays cross, and changes to them come back', async () => {
  const outcome = await runFiles({
    'main.nano': `extern fn grow(xs: array<float>) -> array<float>
      extern fn ends(words: array<string>) -> array<string>
      ${main(`
        let xs: array<float> = [1.5, 2.0]
        (println (== (grow xs) xs))
        (println [(at xs 0), (at xs 21)])
        let words: array<string> = ["é", "b", "c"]
        (println (ends words))
        (println words)`)}`,
    'module.json': '{ "c_sources": ["a.c"] }',
    'a.c': `typedef struct { long long length, capacity; int type; char size; void *data; } A;
      A *dyn_array_new(int), *dyn_array_push_float(A *, double), *dyn_array_push_string(A *, char *);
      char *dyn_array_pop_string(A *, _Bool *);
      A *grow(A *xs) {
        ((double *) xs->data)[0] *= 2;
        for (int i = 0; i < 20; i++) dyn_array_push_float(xs, i);
        return xs;
      }
      A *ends(A *words) {
        A *out = dyn_array_push_string(dyn_array_new(3), *(char **) words->data);
        dyn_array_push_string(out, dyn_array_pop_string(words, 0));
        dyn_array_push_string(words, "z");
        return out;
      }`,
  });
  const stdout = 'true\n[3.0, 19.0]\n["é", "c"]\n["é", "b", "z"]\n';
  expect(outcome).toEqual({ stdout, stderr: '', status: 0 });
});

prints(
  'the string map and set need no C',
  '.nano',
  `from "std/collections/hashmap.nano" import HashMap, map_new, map_put, map_get
   import "std/collections/set.nano"
   ${main(`
     let table: HashMap = (map_put (map_new) "a" "b")
     (println [(map_get table "a"), (std_hm_get table "none")])
     (println (set_values (set_remove (set_add (set_add (set_new) "x") "y") "x")))`)}`,
  '["b", ""]\n["y"]\n',
);

prints(
  'nor does the levelled log',
  '.nano',
  `import "std/log/log.nano"
   ${main(`
     (log_debug "hidden")
     (log_info_int "count" 7)
     (set_log_level LOG_LEVEL_DEBUG)
     (trace_event "e" "d")
     (set_output_mode OUTPUT_MODE_JSON)
     (log_warn "a\\n")
     (trace_enter "f")`)}`,
  `[INFO] count=7
[DEBUG] EVENT e: d
{"level":"WARN","message":"a\\n"}
{"level":"DEBUG","type":"trace_enter","function":"f","trace_id":1}
`,
);

test('SDL draws, and hands back events', async ({ skip }) => {
  const source = `import "modules/sdl/sdl.nano" as SDL
    fn pixel(window: Window, x: int, y: int) -> int {
      let out: opaque = (SDL.SDL_Event_new)
      (SDL.SDL_RenderReadPixels window.renderer (SDL.SDL_Rect_new x y 1 1) SDL.SDL_PIXELFORMAT_ARGB8888 out 4)
      return (SDL.SDL_Event_get_type out)
    }
    ${main(`
      (init)
      let window: Window = (create_window "Test" 64 64)
      (clear_screen window)
      (draw_circle window 32.0 32.0 10)
      (println [(pixel window 32 41), (pixel window 41 41)])
      (println (is_running))
      let event: opaque = (SDL_Event_new)
      let stream: opaque = (SDL_RWFromMem event 4)
      (SDL_WriteLE32 stream SDL_QUIT)
      (SDL_PushEvent event)
      (println (is_running))
      (println (SDL_RenderClear 0))
      (destroy_window window)`)}`;
  const outcome = await runFiles({ 'main.nano': source }, { env: { SDL_VIDEODRIVER: 'dummy' } });
  if (outcome.stderr.includes('SDL2: install the package libsdl2')) skip();
  expect(outcome).toEqual({ stdout: '[-1, -16777216]\ntrue\nfalse\n-1\n', stderr: '', status: 0 });
});
