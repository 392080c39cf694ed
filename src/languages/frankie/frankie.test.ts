import { describe, expect, test } from 'vitest';
import { printsLines, runFiles } from '../../../fixtures/harness.js';
import { compile } from '../../index.js';

const gives = printsLines('.fk');
const codeOf = (source: string) => compile(source, { language: 'frankie' }).code;
const errorsOf = (source: string) =>
  compile(source, { language: 'frankie' })
    .diagnostics.filter(({ severity }) => severity === 'error')
    .map(({ line, column, message }) => `${line}:${column} ${message}`);

describe.concurrent('values', () => {
  gives(
    "strings have Python's tests of characters",
    `for s in ["É1", "a b", " \\n", ""]
      puts [s.isalnum, s.isspace, s.isupper, s.islower]
    end
    puts ["😀-a-".rfind("-"), "a".rfind("-")]`,
    '[true, false, true, false]',
    '[false, false, false, true]',
    '[false, true, false, false]',
    '[false, false, false, false]',
    '[3, -1]',
  );
  gives(
    'whole floats stay floats',
    'puts [1, 1.0, 0.5 + 0.5]\nputs json_parse(json_dump([1, 1.0]))',
    '[1, 1.0, 1.0]',
    '[1, 1.0]',
  );
  gives(
    'integers are exact, and never -0',
    `big = 9007199254740992 + 1
    puts [big, db_open(":memory:").query_one("SELECT ? AS n", [big])["n"], -6 % 3, 0 * -1, 10 ** 400 / 10 ** 399]`,
    '[9007199254740993, 9007199254740993, 0, 0, 10.0]',
  );
  gives(
    'astral characters count once, in loops too',
    's = "a😀b"\ni = 0\nwhile i < s.length\n print s[i] + "|"\n i += 1\nend\nputs [s[1..-1], "😀" > "～"]',
    'a|😀|b|[😀b, true]',
  );
  gives(
    'a record is a hash, also once its keys change',
    `record P(x, y)
    q = P(1.0, 2.5)
    q["x"] += 1.0
    puts [q, q == P(2.0, 2.5), json_dump(q), q.values]
    h = {a: 1.0, b: 2.0}
    h.delete("a")
    h["a"] = 3.0
    puts [h, h["a"] * 2.0, h["c"]]`,
    '[P(x: 2.0, y: 2.5), true, {"__type__": "P", "x": 2.0, "y": 2.5}, [P, 2.0, 2.5]]',
    '[{b: 2.0, a: 3.0}, 6.0, nil]',
  );
  gives(
    'a million items overflow nothing',
    'v = vec(1..1000000)\nputs [max(v), v.join(",").length, v.to_s.length, (v * 2).length, v.flatten.sum]',
    '[1000000, 6888895, 7888896, 2000000, 500000500000]',
  );
  gives(
    'a range is lazy',
    'r = 1..10 ** 12\nr.each do |n|\n break if n > 2\n puts n\nend\nputs r.sum',
    '1',
    '2',
    '500000000000500000000000',
  );
  gives(
    'a loop counts past 2^53',
    'for i in 9007199254740990..9007199254740993\n print i % 10\nend\nputs',
    '0123',
  );
});

describe.concurrent('names', () => {
  gives(
    "JavaScript's words and globals are ordinary",
    `Object = 1
    Map = 2
    Math = 7
    process = 3
    undefined = 4
    def eval(debugger, arguments = 5)
      await = debugger + arguments
      {constructor: await, then: Math // 2, __proto__: [Object, Map, process, undefined]}
    end
    puts eval(1)`,
    '{constructor: 6, then: 3, __proto__: [1, 2, 3, 4]}',
  );
  gives(
    'closures share variables, and a loop block has none of its own',
    `def counter()
      n = 0
      ->() { n += 1
        n }
    end
    tick = counter()
    tick.call()
    shared = []
    3.times do |i| shared.push(->() { i }) end
    own = [0, 1, 2].map do |i| ->() { i } end
    puts [tick(), shared.map { |f| f() }, own.map { |f| f() }, i]`,
    '[2, [2, 2, 2], [0, 1, 2], 2]',
  );
  gives(
    'a function is not there before its def',
    'def a() b() end\nbegin\n a()\nrescue NameError e\n puts e\nend\ndef b() 1 end\nputs a()',
    "name 'b' is not defined",
    '1',
  );
  gives(
    'named arguments and defaults',
    `def note(x)
      print x
      x
    end
    def f(a, b = note("d"), c = 0.5) [a, b, c] end
    g = [f][0]
    puts [f(c: note(1), a: note(2)), g(3, c: 4), round(n: 1, x: 2.25), paste(1, 2, sep: "+")]`,
    'd12[[2, d, 1], [3, d, 4], 2.2, 1+2]',
  );
});

describe.concurrent('order of evaluation', () => {
  const NOTE = 'def note(x)\n print x\n x\nend\n';
  gives(
    'a compound assignment evaluates each part once, from the left',
    `${NOTE}v = [1, 2]\nnote(v)[note(1)] **= note(3)\nputs v`,
    '[1, 2]13[1, 8]',
  );
  gives(
    'an operand keeps the value that it had',
    `x = 1
    bump = ->() { x += 10
      0 }
    puts [x, if true then x = 2 else 0 end, x, x + bump(), x, begin x = 5
      x end]`,
    '[1, nil, 2, 2, 12, 5]',
  );
  gives(
    'the right side runs before nil is refused',
    `${NOTE}v = [1]\nbegin\n v[5] + note(2)\nrescue TypeError e\n puts "!"\nend`,
    '2!',
  );
  gives(
    'a loop test that needs statements runs each turn',
    'i = 0\nwhile [1, 2, 3].select { |n| n > i }.length > 0\n i += 1\n next if i == 1\n print i\nend\nputs',
    '23',
  );
  gives(
    'next and return leave a block that gives a value',
    'puts [1, 2, 3].map do |n|\n next if n == 1\n return "two" if n == 2\n n\nend',
    '[nil, two, 3]',
  );
});

describe.concurrent('syntax', () => {
  gives(
    'heredocs, symbols and embedded quotes',
    `h = {k: "}"}
puts [<<~A, <<B].join("|") + :end
    one #{h["k"]}\\n
      two
  A
 raw
B`,
    'one }\\n\n  two\n| raw\nend',
  );
  gives(
    'a return that holds an if, or is held by one',
    'def f(n)\n return if n == 0\n return if n == 1 then "a" else "b" end\nend\nputs [f(0), f(1), f(2)]',
    '[nil, a, b]',
  );

  test.each([
    ['a && b', '1:3 Frankie has no `&&`'],
    ['puts "open', '1:6 This string is never closed'],
    ['def f\n  if x\n    1\nend', '1:1 This `def` is never closed'],
    ['puts 1\nend', '2:1 This `end` belongs to nothing'],
    ['[1].map do |x| break end', '1:16 `break` must be inside a loop'],
    ['puts "#{1 +}"', '1:12 Expected a value, but found the end of the file'],
    [`x = ${'('.repeat(600)}1${')'.repeat(600)}`, '1:503 This is nested more than 500 levels deep'],
  ])('refuses bad input (%#)', (source, error) => {
    expect(errorsOf(source)).toEqual([error]);
  });
});

describe('size', () => {
  const terms = (count: number, term: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => term(index));
  gives('10,000 terms', `x = 1\nputs ${terms(10000, () => 'x').join(' + ')}`, '10000');
  gives(
    '10,000 tests',
    `x = 1\nputs ${terms(10000, (n) => `x != ${n + 2}`).join(' and ')}`,
    'true',
  );
  gives('10,000 calls', `puts "a"${'.upcase'.repeat(10000)}`, 'A');
  gives(
    '2,000 branches',
    `x = 1999\nputs if ${terms(2000, (n) => `x == ${n}\n"is ${n}"\n`).join('elsif ')}end`,
    'is 1999',
  );
  gives(
    '100,000 items',
    `puts [[${terms(100000, String)}].sum, {${terms(100000, (n) => `k${n}: ${n}`)}}.size]`,
    '[4999950000, 100000]',
  );
  gives(
    '100,000 calls deep, through a block',
    'def d(n)\n return 0 if n == 0\n [n].sum_by { |k| d(k - 1) } + 1\nend\nputs d(100000)',
    '100000',
  );

  test('runaway recursion has a short trace', async () => {
    const { stderr, status } = await runFiles({ 'main.fk': 'def f(n)\n  1 + f(n + 1)\nend\nf(0)' });
    expect(stderr).toMatch(
      /^RecursionError: maximum recursion depth exceeded\n[^]*at f \(main.fk:2:7\) \(repeated\)\n$/,
    );
    expect(status).toBe(1);
  });

  test('a file past the size limit is refused unread', async () => {
    const { stderr } = await runFiles({ 'main.fk': '('.repeat(9 * 1024 * 1024) });
    expect(stderr).toContain('larger than the limit of 8 MiB');
  });
});

describe('the generated code', () => {
  test('has plain loops, native operators and the user’s names, with types that cross calls', () => {
    const code = codeOf(`def _area(side)
      side * side / 2.0
    end
    total = 0.0
    for step in 1..100
      total += _area(step * 0.5) if step % 3 == 0
    end
    puts total`);
    expect(code).toContain(`function program() {
  function _area(side) {
    return side * side / 2;
  }
  let total = 0;
  for (let step = 1; step <= 100; step++) {
    if (step % 3 === 0) {
      total += _area(step * 0.5);
    }
  }
  puts(float(total));
}`);
  });
});
