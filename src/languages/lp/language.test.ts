import { describe, expect, test } from 'vitest';
import { folderWith, koine, node, printsLines, runFiles } from '../../../fixtures/harness.js';

const lp = printsLines('.lp');

describe('where LP is not Python', () => {
  lp(
    'zero divisors, powers and shifts keep to 64 bits',
    `def id(n): return n
least = -9223372036854775807 - 1
print(7 // id(0), 7 % id(0), 7.5 // id(0), -1 / id(0), least // -1, abs(least))
print(id(-3) ** 41, id(1) ** 1000, id(2) ** -1, 0 ** 0, 1 << id(64), -8 >> id(70), 9223372036854775808)`,
    '0 0 0 -inf -9223372036854775808 -9223372036854775808',
    '-9223372036854775808 1 0 1 0 -1 9.22337e+18',
  );

  lp(
    'a field converts as the class of its object says',
    `class Whole:
    n: int
class Real:
    n: float
class Loose:
    pass
for item in [Whole(), Real(), Loose(), {}]:
    item.n = 2.5
    item.n += 1
    print([item.n])`,
    '[3]',
    '[3.500000]',
    '[3.500000]',
    '[3.500000]',
  );

  lp(
    'typed arrays convert what is stored',
    `small: i8[] = [127, 128]
wide: i32[2]
grid: float[2][2]
small.append(257.9)
wide[1] = 4294967297
grid[1][0] += 2
print(small, wide, grid[1])`,
    '[127, -128, 1] [0, 1] [2.000000, 0.000000]',
  );

  lp(
    'what is missing reads as None, and keys are strings',
    `xs = [1]
xs[5] = 2
d = {1: "a", 2.0: "b", (1, 2): "c"}
print(xs, xs[-2], None[0], d["1"], d[2], d.nothing, d.keys(), [].pop())`,
    '[1] None None a b None ["1", "2", "(1, 2)"] None',
  );

  lp(
    'a case compares a name that is defined, and captures any other',
    `limit = 3
def sort(v):
    match v:
        case limit: return "limit"
        case 1 | -1: return "unit"
        case n if n > 9: return f"big {n}"
        case n: return f"small {n}"
print(sort(3), sort(-1), sort(10), sort(4))`,
    'limit unit big 10 small 4',
  );

  lp(
    'loop variables stay local, and builtins and modules outlive their names',
    `import math
i = 7
def spin():
    for i in range(3): pass
    max = 0
    max = max(max, i)
    math = math.sqrt(16)
    return max + math
print(spin(), i)`,
    '6 7',
  );

  lp(
    "a function's annotation converts what it stores in a module variable, and no more",
    `n = 1
def reset(): n: int = 2.5
reset()
print(n)
n = 0.5
print(n)`,
    '2',
    '0.5',
  );

  lp(
    'decorators do nothing, but for security',
    `@settings(threads=4, async, device="gpu")
@security(rate_limit=2)
def ping() -> int: return 1
@security(admin)
def wipe(): return "wiped"
class Box[T]:
    item: T
print(ping(), ping(), ping(), wipe(), Box[int]().item)`,
    '1 1 0 0 None',
  );

  lp(
    'names that mean something to JavaScript are ordinary',
    `class Object:
    constructor: int = 1
    def then(self, arguments): return arguments
undefined = {"__proto__": 1, "then": 2}
undefined["constructor"] = 3
toString = Object()
print(undefined, toString.constructor, toString.then(4), undefined["valueOf"])`,
    '{"__proto__": 1, "then": 2, "constructor": 3} 1 4 None',
  );

  lp(
    'recursion goes deep, and running away is an exception',
    `def depth(n): return 0 if n == 0 else depth(n - 1) + 1
def forever(n): return forever(n + 1) + 1
print(depth(100000))
try: forever(0)
except RecursionError as e: print(e)`,
    '100000',
    'maximum recursion depth exceeded',
  );
});

describe('compile errors', () => {
  test.each([
    ['const N = 1\ndef f():\n    N = 2', 'main.lp:3:5', 'is a constant'],
    ['class A:\n    protected x: int\ndef f(a: A): return a.x', 'main.lp:3:23', 'is protected'],
    ['import requests', 'main.lp:1:8', 'no module `requests`'],
    ['import math\nmath.sqr(2)', 'main.lp:2:6', 'Did you mean `sqrt`?'],
    ['print(math.pi)', 'main.lp:1:7', 'Add `import math`'],
    ['import math\nmath.gcd(2)', 'main.lp:2:1', "missing the argument 'b'"],
    ['import thread\ndef w() -> str: return ""\nthread.spawn(w)', 'main.lp:3:1', 'thread.spawn'],
    ['if 1:\n    a = 1\n  b = 2', 'main.lp:3:1', 'matches no enclosing block'],
    ['def f():\n    yield 1', 'main.lp:2:5', '`yield` is not supported'],
    ['from "node:os" import nope', 'main.lp:1:23', 'does not export `nope`'],
  ])('%j', async (source, place, message) => {
    const { stderr, status } = await runFiles({ 'main.lp': source });
    expect(status).toBe(1);
    expect(stderr).toContain(place);
    expect(stderr).toContain(message);
  });
});

describe('commands', () => {
  test('each test starts from fresh module variables, and fails by raising or exiting', async () => {
    const cwd = folderWith({
      'test_a.lp': `runs = 0
print("not part of a test")
def test_one():
    runs += 1
def test_two():
    runs += 1
    assert runs == 1
def test_exit(): exit(3)
def test_raise(): raise "no"`,
    });
    const { stdout, stderr, status } = await koine(['test'], { cwd });
    expect(stdout).toMatch(
      /^\[PASS\] test_one .*\n\[PASS\] test_two .*\n\[FAIL\] test_exit \(exit code 3.*\n\[FAIL\] test_raise/,
    );
    expect(stdout).toContain('Results: 2 passed, 2 failed');
    expect(stderr).toContain('Unhandled Exception: no');
    expect(stderr.match(/^ {2}at \S+/gm)).toEqual(['  at test_raise']);
    expect(status).toBe(1);
  });

  test('the REPL reads a block up to an empty line', async () => {
    const stdin =
      'def f(n):\n    n += k\n    return n\n\nk = 2\nnope\nf(1.5)\nfor i in [1]:\n    print(i)\n    print(k)\n';
    expect((await koine(['repl', 'lp'], { stdin })).stdout).toBe('3.5\n1\n2\n');
  });

  test('a program imports JavaScript, and JavaScript imports it without running main', async () => {
    const cwd = folderWith({
      'shout.mjs': 'export const shout = (text) => text.toUpperCase();',
      'lib.lp': `from "./shout.mjs" import shout
const SIZES = {1, 2}
class Tally:
    n: int
    def add(self, by: int = 1): self.n += by
def loud(text: str) -> str: return shout(text) + str(len(text))
def main(): print("main")
main()`,
      'use.mjs': `import { loud, SIZES, Tally } from './out/lib.mjs';
const tally = Tally();
tally.add(2);
console.log(loud('é'), SIZES, tally.n);`,
    });
    await koine(['build', 'lib.lp', '-o', 'out'], { cwd });
    expect(await node(['use.mjs'], { cwd })).toMatchObject({ stdout: 'É2 Set(2) { 1, 2 } 2\n' });
  });
});
