import { describe, expect, test } from 'vitest';
import { folderWith, koine, node, printsLines, runFiles } from '../../../fixtures/harness.js';
import { compile } from '../../index.js';

const latch = printsLines('.lt');

/** Prints the reason of the error that each expression raises. */
const reasons = (...expressions: string[]) =>
  expressions
    .map((code) => `try { ${code} } catch e { print(split(split(e, "\\n")[1], "reason: ")[1]) }`)
    .join('\n');

describe('scopes', () => {
  latch(
    'a named function follows a repeated declaration, and an anonymous one does not',
    `a := 1
     fn named() { return a }
     a := 2
     b := 1
     anonymous := fn() { return b }
     b := 2
     print([named(), anonymous()])`,
    '[2, 1]',
  );

  latch(
    'unchecked names may be declared later in any enclosing block',
    `fn even(n) { return n == 0 ? true : n - 1 |> odd() }
     fn odd(n) { return n == 0 ? false : even(n - 1) }
     print(even(10))
     for i in 0..2 {
       show := fn(label = tag) { return label }
       print(show() or "unset")
       tag := i
       print(show())
     }`,
    ...['true', 'unset', '0', 'unset', '1'],
  );

  test('a used file may read and assign what its user declares later', async () => {
    const files = {
      'main.lt': 'use "lib.lt"\nprint(bump() or "early")\nn := 1\nbump()\nprint(n)\n',
      'lib.lt': 'fn bump() { n += 1 }\n',
    };
    expect(await runFiles(files)).toMatchObject({ stdout: 'early\n2\n', status: 0 });
  });
});

describe('evaluation', () => {
  latch(
    'loops walk a snapshot',
    `xs := [1, 2]
     fn grow(x) { push(xs, x) }
     for x in xs { grow(x) }
     each(xs, grow)
     print(map(xs, fn(x) { return pop(xs) }))
     xs = [1, 2]
     for x in xs { xs[1] = 9 print(x) }`,
    ...['[2, 1, 2, 1, 2, 1, 2, 1]', '1', '2'],
  );

  latch(
    'an item is assigned after its index and value, and updated with one evaluation',
    `xs := [0]
     fn swap() { xs = [5, 6] return 1 }
     xs[swap()] = 7
     fn at() { print("at") return 0 }
     xs[at()] += 1
     d := {n: 1}
     d.n *= 3
     d.m = 0
     print([xs, d])`,
    ...['at', '[[6, 7], {m: 0, n: 3}]'],
  );

  latch(
    'a fallback keeps null and falsy items',
    `d := {a: null, b: {c: 0}}
     print([d.a or 1, d["z"] or 2, d.b.c or 3, d.z.c or 4, [1][-1] or 5, d[0] or 6, "s".x or 7])`,
    '[null, 2, 0, 4, 5, 6, 7]',
  );

  latch('a chain of fallbacks is flat', `print(${'1 / 0 or '.repeat(2000)}3 or 4)`, '3');

  latch(
    'a return from the body of try wins over finally',
    `fn a() { try { return 1 } catch e {} finally { 1 / 0 } }
     fn b() { try { return 1 } catch e {} finally { return 2 } }
     fn c() { try { 1 / 0 } catch e { return 1 } finally { return 2 } }
     fn d(n) { try { if n { return 1 } } catch e {} finally { 1 / 0 } }
     print([a(), b(), c(), d(0) or "raised"])`,
    '[1, 1, 2, raised]',
  );

  latch(
    'integers wrap, and whole floats stay floats',
    `least := -9223372036854775807 - 1
     print([least / -1, least - 1, 9007199254740992 + 1, -6 % 3, 0 * -1, int(float("inf"))])
     print([typeof(0.5 + 0.5), 0.0 ? "true" : "false", -0.0, json.stringify(2.0 * 2)])`,
    '[-9223372036854775808, 9223372036854775807, 9007199254740993, 0, 0, 9223372036854775807]',
    '[float, true, -0, 4.0]',
  );

  latch(
    "JavaScript's own names are plain keys and variables",
    `Object := {constructor: 1, __proto__: 2, größe: 3}
     eval := {}
     eval["__proto__"] = Object.größe
     print([Object, eval, eval?.toString, "length" in eval])`,
    '[{__proto__: 2, constructor: 1, größe: 3}, {__proto__: 3}, null, false]',
  );

  latch(
    'recursion goes 100,000 deep, and endless recursion can be caught',
    `fn depth(n) { return n == 0 ? 0 : 1 + depth(n - 1) }
     fn endless(n) { return 1 + endless(n) }
     print(depth(100000))
     ${reasons('endless(0)')}`,
    ...['100000', 'Stack overflow'],
  );
});

describe('library', () => {
  latch(
    'strings are never cut inside a character',
    `print([split("é😀", ""), str_replace("éé", "", "-", 2), str_strip("àé", "à"), len(trim("à "))])`,
    '[[, é, 😀, ], -é-é, é, 2]',
  );

  latch(
    'nothing is sorted past an item that it has no order with',
    'print([sort([3, 1.5, "b", "a", 0]), sort([[2], [1]]), sort([])])',
    '[[1.5, 3, a, b, 0], [[2], [1]], []]',
  );

  latch(
    'paths come apart as in Rust',
    `for p in ["/", "/a", "a/b/.", "./a", "a/..", "a//b/"] { print([path.dirname(p), path.basename(p)]) }`,
    ...['[, ]', '[/, a]', '[a, b]', '[., a]', '[a, ]', '[a, b]'],
  );

  latch(
    'a list of words meets no shell, and long output is whole',
    `print(proc.exec(["echo", "$HOME; \`id\` *"]))
     print(len(proc.pipe(["head -c 5000000 /dev/zero", "cat"]).stdout))
     ${reasons('proc.exec(["./absent"])')}`,
    'ProcessResult(code=0, stdout="$HOME; `id` *\\n", stderr="")',
    '5000000',
    'proc.exec: No such file or directory (os error 2)',
  );

  latch(
    'a million items overflow nothing',
    `xs := 0..1000000
     extend(xs, xs)
     print([max(xs), sum(xs), len(str_join(xs, "")), len(sort(xs)), xs == xs])`,
    '[999999, 999999000000, 11777780, 2000000, true]',
  );
});

describe('errors', () => {
  latch(
    'operands and calls',
    `f := fn(a, b) {}
     ${reasons('1 && 2', 'true && 1', 'null || true', '[1] == 1', 'f == f', 'f(1)', '1 |> 2', 'f.x()')}`,
    'Type mismatch: expected bool, found int',
    'Type mismatch: expected compatible types, found bool and int',
    'Type mismatch: expected compatible types, found null and bool',
    'Type mismatch: expected numeric, found list and int',
    'Type mismatch: expected compatible types, found fn and fn',
    "Function 'b' expects 2 argument(s), got 1",
    'Type mismatch: expected function, found int',
    "Unknown module 'f'",
  );

  const JSON_ERRORS = {
    '': 'EOF while parsing a value at line 1 column 0',
    '[': 'EOF while parsing a list at line 1 column 1',
    '{"a":': 'EOF while parsing a value at line 1 column 5',
    '{"a"': 'EOF while parsing an object at line 1 column 4',
    '"ab': 'EOF while parsing a string at line 1 column 3',
    tru: 'EOF while parsing a value at line 1 column 3',
    '{a:1}': 'key must be a string at line 1 column 2',
    '[1,\n]': 'trailing comma at line 2 column 1',
    '[1 2]': 'expected `,` or `]` at line 1 column 4',
    '1 x': 'trailing characters at line 1 column 3',
    '01': 'invalid number at line 1 column 2',
  };
  latch(
    'JSON',
    reasons(...Object.keys(JSON_ERRORS).map((text) => `json.parse(${JSON.stringify(text)})`)),
    ...Object.values(JSON_ERRORS).map((reason) => `json.parse: ${reason}`),
  );

  test('an uncaught error names its file and place, also after a handler has run', async () => {
    const files = {
      'main.lt': 'use "lib.lt"\nprint(half(0) or 0)\nhalf(0)\n',
      'lib.lt': 'fn half(n) {\n  return 1 / n\n}\n',
    };
    const { stderr, status } = await runFiles(files);
    expect(stderr).toMatch(/^\[latch] Runtime Error\n {2}file: lib.lt\n {2}reason: Division by/);
    expect(stderr).toMatch(/at half \(lib.lt:2:10\)\n {2}at main.lt:3:1/);
    expect(status).toBe(1);
  });
});

describe('the static check', () => {
  const faultsOf = (source: string) =>
    compile(source, { filename: 'main.lt' })
      .diagnostics.filter(({ severity }) => severity === 'error')
      .map(({ line, message }) => `${line}: ${message}`);

  test('reports every fault', () => {
    const lines = ['a += b', 'len(1, 2)', 'fn print() {}', 'x: float := 1', 'f := fn() { f() }'];
    expect(faultsOf([...lines, 'for i in [] { g := fn() { break } }'].join('\n'))).toEqual([
      "1: Assignment to undeclared variable 'a'",
      "1: Undefined variable 'b'",
      "2: Function 'len' expects 1 argument(s), got 2",
      "3: Duplicate function definition 'print'",
      "4: Variable 'x' declared as Float but assigned Int",
      "5: Undefined function 'f'",
      "6: 'break' used outside of a loop",
    ]);
  });

  test('goes on after a syntax error', () => {
    expect(
      faultsOf('if 1 + { a: 1 } ) {\n  x\n}\nclass A {\n}\ny := 99999999999999999999'),
    ).toEqual([
      '1: Expected `{`, but found `)`',
      "4: 'class' is not supported",
      '6: This integer does not fit in 64 bits',
    ]);
  });

  test('warns of what is sure to raise', async () => {
    const cwd = folderWith({ 'a.lt': 'name := 1\nprint("${nmae}")\nfs.raed("x")\n' });
    const { stderr, status } = await koine(['check', 'a.lt'], { cwd });
    expect(stderr).toMatch(/warning: Undefined variable 'nmae'[^]*`name`[^]*'fs.raed'[^]*`read`/);
    expect(status).toBe(0);
  });

  test('refuses a file that uses itself', async () => {
    const { stderr } = await runFiles({ 'a.lt': 'use "b.lt"', 'b.lt': 'use "a.lt"' });
    expect(stderr).toContain("b.lt:1:1: error: 'a.lt' uses itself");
  });
});

describe('tools', () => {
  test('the REPL keeps definitions, and loses nothing to an error', async () => {
    const entries = [
      ...['fn twice(n) {', '  return n * factor', '}', 'twice(1)', 'factor := 2', 'twice(4)'],
      ...['broken := 1 / 0', 'broken', 'factor := 3', '[twice(1),', '2.0]', 'null', ':funcs'],
    ];
    const { stdout, stderr } = await koine(['repl', 'latch'], { stdin: `${entries.join('\n')}\n` });
    expect(stdout).toBe('8\n[3, 2]\ntwice\n');
    expect(stderr).toMatch(/variable 'factor'[^]*Division by zero[^]*variable 'broken'/);
  });

  test('a new project runs and passes its test', async () => {
    const parent = folderWith({});
    await koine(['new', 'app', '--language', 'latch'], { cwd: parent });
    const cwd = `${parent}/app`;
    expect((await koine(['run', 'main.lt'], { cwd })).stdout).toBe('Hello, world!\n');
    expect(await koine(['test'], { cwd })).toMatchObject({ stdout: 'ok\n', status: 0 });
  });

  test('JavaScript imports a built module', async () => {
    const cwd = folderWith({
      'lib.lt': `const UNIT = "µm"
        fn half(n: float, by = 2) { return n / by }
        fn run(word) { return proc.exec(["echo", word]) }`,
      'app.mjs': `import { UNIT, half, run } from './out/lib.mjs';
        console.log(UNIT, half(3), JSON.stringify(run('é')));
        try { half(1, 0); } catch (error) { console.log(error.name, error.message); }`,
    });
    await koine(['build', '-o', 'out', 'lib.lt'], { cwd });
    expect((await node(['app.mjs'], { cwd })).stdout).toBe(
      'µm 1.5 {"code":0,"stdout":"é\\n","stderr":""}\nRuntimeError Division by zero\n',
    );
  });

  test('use brings in JavaScript, Node and other languages', async () => {
    const files = {
      'main.lt': `use "./shout.mjs" use "./maths.fk" use "node:os"
        print([shout("é"), maths.square(3), 4 |> square(), os.EOL == "\\n", shout(1) or "raised"])`,
      'shout.mjs': 'export const shout = (text) => text.toUpperCase();',
      'maths.fk': 'def square(n)\n  n * n\nend\n',
    };
    expect((await runFiles(files)).stdout).toBe('[É, 9, 16, true, raised]\n');
    const { stderr } = await runFiles({ 'main.lt': 'use "node:os"\nos.platfrom()' });
    expect(stderr).toMatch(/main.lt:2:1: error: .*platfrom/);
  });
});

latch(
  'popitem empties a large dict, and sees the keys that come and go meanwhile',
  `d := {}
for i in 0..200000 { d[str(i)] = 1 }
total := popitem(d)[1]
d["late"] = 5
total += pop(d, "7", 0)
while len(d) > 0 { total += popitem(d)[1] }
print(total)`,
  '200005',
);
