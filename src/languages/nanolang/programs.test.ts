import { expect, test } from 'vitest';
import {
  folderWith,
  koine,
  node,
  prints,
  runFiles,
  startKoine,
} from '../../../fixtures/harness.js';

const main = (body) => `fn main() -> int {\n${body}\nreturn 0 }`;
const lines = (...values) => values.map((value) => `${value}\n`).join('');

const EDGES = [
  0n,
  1n,
  -7n,
  1103515245n,
  2n ** 31n,
  2n ** 53n - 1n,
  -(2n ** 53n),
  2n ** 63n - 1n,
  -(2n ** 63n),
];
const wrap = (value) => BigInt.asIntN(64, value);
const rest = (a, b) => (b === 0n ? 0n : a % b);

prints(
  'integers wrap at 64 bits, and a zero divisor gives zero',
  '.nano',
  main(`let edges = [${EDGES.join(', ')}]
    for a in edges { for b in edges {
      (println f"{a + b} {a - b} {a * b} {a / b} {a % b} {a * b % 1000003} {a * b + 12345 % 2147483648}")
    } }`),
  lines(
    ...EDGES.flatMap((a) =>
      EDGES.map((b) => {
        const results = [a + b, a - b, a * b, b === 0n ? 0n : a / b, rest(a, b)].map(wrap);
        return [...results, wrap(a * b) % 1000003n, wrap(a * b + 12345n) % 2147483648n].join(' ');
      }),
    ),
  ),
);

prints(
  'recursion goes 100,000 deep, also in a shadow',
  '.nano',
  `fn depth(n: int) -> int { if n == 0 { 0 } else { 1 + (depth n - 1) } }
  shadow depth { assert (depth 100000) == 100000 }
  ${main('(println (depth 100000))')}`,
  lines(100000),
);

prints(
  "a range's end is evaluated before each pass, and an array's length once",
  '.nano',
  main(`let mut end = 2
    for i in (range 0 end) { set end 4 (print i) }
    let items = [7, 8]
    for item in items { (array_push items item) (print item) }`),
  '012378',
);

prints(
  'a match statement that no arm fits goes on',
  '.nano',
  `fn name(n: int) -> string { match n { 1 => { return "one" } } return "many" }
  ${main('(println (name 1) + (name 2))')}`,
  lines('onemany'),
);

prints(
  'the innermost handler answers an effect',
  '.nano',
  `effect Ask { number: string -> int }
  fn ask() -> int { perform Ask.number("abc") }
  fn inner() -> int { handle { (ask) } with { number text -> { (ask) + (str_length text) } } }
  ${main('(println handle { (inner) + (ask) } with { number text -> 100 }) (println (ask))')}`,
  lines(203, 0),
);

prints(
  'JSON values are copied as they are got and stored',
  '.nano',
  `import "std/json/json.nano"
  ${main(`let whole = (parse "{\\"a\\":[1,2.5e30,0.00001]} rest")
    let part = (get whole "a")
    (json_array_push part (new_string "é"))
    (object_set whole "a" part)
    (json_array_push part whole)
    (println (stringify whole))`)}`,
  lines('{"a":[1,2.5e+30,1e-05],"a":[1,2.5e+30,1e-05,"é"]}'),
);

test.each([
  ['assert 1 > 2', 1, 'Contract violation at line 2: 1 > 2'],
  ['(at [1] -1)', 134, 'Error: Index -1 out of bounds for array of length 1'],
  ['let sum = [1] + [1, 2]', 134, 'Error: The arrays have the lengths 1 and 2'],
  ['(list_int_get (list_int_new) 0)', 1, 'Error: Index 0 out of bounds for list of length 0'],
  ['let n = match 2 { 1 => 1 }', 1, 'Error: No arm of the match fits the value'],
  ['(println (main) + 1)', 1, 'Error: Stack overflow'],
])('%s ends the program', async (body, status, message) => {
  const outcome = await runFiles({ 'main.nano': main(body) });
  expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(outcome.stderr).toMatch(/ {2}at main \(main\.nano:2:\d+\).*\n$/);
});

test('long chains and literals compile', async () => {
  const count = (length) => Array.from({ length }, (_, index) => index);
  const branches = count(2000).map((n) => `if n == ${n} { (println ${n}) }`);
  const source = main(`let n = 1999 (println ${count(10000).join(' + ')})
    ${branches.join(' else ')} (println (array_length [${count(100000).join(', ')}]))`);
  expect(await runFiles({ 'main.nano': source })).toMatchObject({
    stdout: lines(49995000, 1999, 100000),
  });
});

test('a name reached through two aliases is called, and one through two fields is not', async () => {
  const outcome = await runFiles({
    'main.nano': `import "outer.nano" as Outer
      struct Held { f: fn() -> int }
      struct Box { held: Held }
      ${main(`let box = Box { held: Held { f: seven } }
        let f: fn() -> int = (box.held.f)
        (println (Outer.Inner.seven) + (f))`)}`,
    'inner.nano': 'pub fn seven() -> int { 7 }',
    'outer.nano': 'pub use "inner.nano" as Inner',
  });
  expect(outcome).toMatchObject({ stdout: lines(14), stderr: '' });
});

test('imports JavaScript and other languages, and checks what they give', async () => {
  const outcome = await runFiles({
    'main.nano': `from "./shapes.mjs" import middle
      import "node:path" as Path
      import "./twice.fk"
      struct Point { x: float }
      ${main(`let point: Point = (middle Point { x: 1.0 } Point { x: 3.0 })
        (println point) (println (Path.basename "a/é")) (println (twice 4) + 1)
        let wrong: int = (Path.basename "a/b")`)}`,
    'shapes.mjs': 'export const middle = (a, b) => ({ x: (a.x + b.x) / 2 });',
    'twice.fk': 'def twice(n)\n  n * 2\nend\n',
  });
  expect(outcome.stdout).toBe(lines('Point { x: 2.0 }', 'é', 9));
  expect(outcome.stderr).toContain('Expected int from the import, but it gave "b"');
});

test('a built module takes and gives plain values, and refuses the wrong ones', async () => {
  const cwd = folderWith({
    'shapes.nano': `pub struct Point { x: float }
      pub union Shape { Dot { at: Point }, Pair { a: Shape, b: Shape } }
      pub fn label(shape: Shape) -> (string, Shape) { ((to_string shape), shape) }
      fn hidden() -> int { 1 }`,
    'use.mjs': `import * as shapes from './out/shapes.mjs';
      console.log(JSON.stringify([Object.keys(shapes), shapes.label(shapes.Shape.Dot({ x: 1 }))]));
      try { shapes.label({ variant: 'Dot', at: { x: 'far' } }); } catch (error) { console.log(error.message); }`,
  });
  await koine(['build', 'shapes.nano', '-o', 'out'], { cwd });
  expect((await node(['use.mjs'], { cwd })).stdout).toBe(
    lines(
      '[["Point","Shape","label"],["Shape.Dot { at: Point { x: 1.0 } }",{"variant":"Dot","at":{"x":1}}]]',
      'expected float, but JavaScript gave string',
    ),
  );
});

test('the REPL keeps definitions, forgets a rejected entry, and takes type prefixes', async () => {
  const stdin = lines(
    'let x: int = 21',
    'fn double(n: int) -> int {',
    'return (* n 2) }',
    'let y: int = "no"',
    '(double x)',
    ':float (* 1.5 2.5)',
    'from "std/math" import sqrt',
    ':vars',
    ':funcs',
    ':clear',
    ':vars',
  );
  expect((await koine(['repl', 'nanolang'], { stdin })).stdout).toBe(
    lines(
      'Defined: x',
      'Defined: double(n: int) -> int',
      '=> 42',
      '=> 3.75',
      'Imported: std/math',
      'Defined variables: x',
      'Defined functions: double(n: int) -> int',
      'Session cleared',
      '(no variables defined)',
    ),
  );
});

test('the HTTP server answers routes and static files, and outlives a failing handler', async () => {
  const cwd = folderWith({
    'main.nano': `unsafe module "modules/http_server/http_server.nano"
      fn echo(request: HttpRequest, response: HttpResponse) -> void {
        assert (request_body request) != ""
        (send_error_json response 418 (request_body request))
      }
      ${main(`let server = (create 0)
        (set_static_dir server "public")
        (nl_http_server_add_route server "POST" "/echo" echo)
        (start server)`)}`,
    'public/index.html': 'home',
  });
  const [url] = await startKoine(['run', 'main.nano'], { cwd }).prints(/http:\/\/127\.0\.0\.1:\d+/);
  const ask = async (path, options = {}) => {
    const reply = await fetch(url + path, options);
    return [reply.status, await reply.text()];
  };
  expect((await ask('/echo', { method: 'POST' }))[0]).toBe(500);
  expect(await ask('/echo', { method: 'POST', body: '"é"' })).toEqual([
    418,
    '{"error": "\\"é\\""}',
  ]);
  expect(await ask('/')).toEqual([200, 'home']);
  expect(await ask('/..%2fmain.nano')).toEqual([404, '404 Not Found']);
});
