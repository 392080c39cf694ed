import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { execute, folderWith, koine, ROOT } from '../../../fixtures/harness.js';
import { HOST_SOURCE } from './extension-host.js';

const KIT = `#include <sys/resource.h>
#include "lattice_ext.h"
#define FUNCTION(name) static LatExtValue *name(LatExtValue **args, size_t argc)
static int starts;
FUNCTION(same) { return argc ? args[0] : NULL; }
FUNCTION(started) { return lat_ext_int(starts); }
FUNCTION(refuse) { return lat_ext_error(lat_ext_as_string(args[0])); }
FUNCTION(kind) { return lat_ext_int(lat_ext_type(args[0])); }
FUNCTION(find) { return lat_ext_map_get(args[0], lat_ext_as_string(args[1])); }
FUNCTION(last) { return lat_ext_array_get(args[0], lat_ext_array_len(args[0]) - 1); }
FUNCTION(half) { return lat_ext_float(lat_ext_as_float(args[0]) / 2); }
FUNCTION(flip) { return lat_ext_bool(!lat_ext_as_bool(args[0])); }
FUNCTION(next) { return lat_ext_int(lat_ext_as_int(args[0]) + 1); }
FUNCTION(pack) {
  LatExtValue *map = lat_ext_map_new(), *all = lat_ext_array(args, argc), *no = lat_ext_nil();
  LatExtValue *tag = lat_ext_string("packed");
  lat_ext_map_set(map, "all", no);
  lat_ext_map_set(map, "tag", tag);
  lat_ext_map_set(map, "all", all);
  lat_ext_free(all), lat_ext_free(no), lat_ext_free(tag);
  return map;
}
FUNCTION(megabytes) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  usage.ru_maxrss >>= 10;
#endif
  return lat_ext_int(usage.ru_maxrss >> 10);
}
void lat_ext_init(LatExtContext *context) {
  starts++;
  ${'same started refuse kind find last half flip next pack megabytes'.replace(/\w+/g, 'lat_ext_register(context, "$&", $&);')}
}`;

const INCLUDE = path.join(ROOT, 'include');

/** A folder with the program in `app/`, and the extension at `place`. */
async function project(program: string, place = 'app/extensions/kit/kit.so', source = KIT) {
  const cwd = folderWith({ 'app/main.lat': program, 'kit.c': source });
  fs.mkdirSync(path.dirname(path.join(cwd, place)), { recursive: true });
  const flags = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  const args = ['-shared', '-fPIC', ...flags, '-I', INCLUDE, '-o', place, 'kit.c'];
  expect((await execute('cc', args, { cwd })).stderr).toBe('');
  return cwd;
}

const NEXT = 'let next = require_ext("kit").get("next")\nprint(next(1))';

test('every kind of value crosses, both ways', async () => {
  const cwd = await project(`let kit = require_ext("kit")
    print(kit.next(9223372036854775806), kit.next(-5000000000), typeof(kit.half(4.0)), kit.flip(true))
    print(kit.pack(1, 2.5, "é", [nil], 0..2), kit.same(), kit.kind(0..2))
    print(kit.find(kit.pack(), "tag"), kit.find(kit.pack(), "none"), kit.last([1, 2]), kit.last([]))
    print(len(kit.pack("x".repeat(4090), "y".repeat(99999)).all[1]), kit.same(range(0, 9000)).sum())
    print(try { kit.refuse("no") } catch e { e.message }, require_ext("kit").started())`);
  expect(await koine(['app/main.lat'], { cwd })).toEqual({
    stdout: `9223372036854775807 -4999999999 Float false
{"all": [1, 2.5, é, [nil], 0..2], "tag": packed} nil 7
packed nil 2 nil
99999 40495500
no 1
`,
    stderr: '',
    status: 0,
  });
});

test('a million calls do not leak', async () => {
  const cwd = await project(`let kit = require_ext("kit")
    fn churn(count: Int) { for i in 0..count { kit.pack(i, "some text", 0..1) } }
    churn(200000)
    let before = kit.megabytes()
    churn(1000000)
    print(kit.megabytes() - before)`);
  const { stdout } = await koine(['app/main.lat'], { cwd });
  // The smallest block that malloc gives, lost on each call, would be 32 MB.
  expect(parseInt(stdout)).toBeLessThan(25);
});

test.each([
  ['.lattice/ext/kit.so', 'HOME', ''],
  ['chosen/kit.so', 'LATTICE_EXT_PATH', 'chosen'],
  ['extensions/kit.so', 'LATTICE_EXT_ALLOW_CWD', ''],
])('%s is found through %s, and not without', async (place, variable, folder) => {
  const cwd = await project(NEXT, place);
  const env = { [variable]: path.join(cwd, folder) };
  expect((await koine(['app/main.lat'], { cwd, env })).stdout).toBe('2\n');
  expect((await koine(['app/main.lat'], { cwd })).stderr).toContain("cannot find extension 'kit'");
});

test.each([
  ['int other;', "extension 'kit' does not define lat_ext_init"],
  ['void absent(void); void lat_ext_init(void) { absent(); }', 'absent'],
])('a faulty extension is an error that can be caught: %s', async (source, message) => {
  const program = 'print(try { require_ext("kit") } catch e { e.message })';
  const cwd = await project(program, undefined, source);
  expect((await koine(['app/main.lat'], { cwd })).stdout).toContain(message);
});

test('an executable loads the extensions beside it', async () => {
  const cwd = await project(NEXT);
  const built = await koine(['bundle', 'app/main.lat', '-o', 'app/main'], { cwd });
  expect(built.stderr).toContain('the extension kit');
  expect(await execute('app/main', [], { cwd })).toEqual({ stdout: '2\n', stderr: '', status: 0 });
});

test('the host defines all that the header declares', () => {
  const names = (text: string) => new Set(text.match(/lat_ext_\w+(?=\()/g));
  const header = fs.readFileSync(path.join(INCLUDE, 'lattice_ext.h'), 'utf8');
  expect(names(HOST_SOURCE).add('lat_ext_init')).toEqual(names(header));
});
