// Copy on write must be invisible: programs print what eager deep copies would give, and loops that
// only look at a container between writes never copy it.
import { expect, test } from 'vitest';
import { prints, runFiles } from '../../../fixtures/harness.js';

type Grid = number[][];
const NAMES = ['a', 'b', 'c', 'g'];

const HELPERS = `
struct Box { grid: Array }
trait Bump { fn bumped(self: Box, n: Int) -> Box }
impl Bump for Box { fn bumped(self: Box, n: Int) -> Box { self.grid[0][0] = n  self } }
flux g = [[0], [0]]
fn same(x: Array) -> Array { x }
fn grown(x: Array, n: Int) -> Array { x[1].push(n)  x }
fn handed_on(x: Array, n: Int) -> Array { flux y = x  grown(y, n) }
fn poking(x: Array, n: Int) -> Array { g[0][0] = n; [x[0], x[1]] }
fn first_after(x: Array, y: Array) -> Array { [x[0], y[1]] }
let growing = |x, n| { x[1].push(n)  x }
`;

/** A statement over the grids `x` and `y`, and what it does where every copy is deep. */
type Step = (x: string, y: string, n: number, state: Record<string, Grid>) => string;

const copy = structuredClone;
const grown = (grid: Grid, n: number): Grid => [copy(grid[0]), [...grid[1], n]];

const STEPS: Step[] = [
  (x, y, _, s) => ((s[x] = copy(s[y])), `${x} = ${y}`),
  (x, y, _, s) => ((s[x] = copy(s[y])), `${x} = same(${y})`),
  (x, y, _, s) => ((s[x] = copy(s[y])), `${x} = ${y}.map(|row| row)`),
  (x, y, _, s) => ((s[x] = copy(s[y]).reverse()), `${x} = ${y}.reverse()`),
  (x, y, _, s) => ((s[x] = copy(s[y])), `${x} = [...${y}]`),
  (x, y, _, s) => ((s[x][0] = copy(s[y][1])), `${x}[0] = ${y}.last()`),
  (x, _, n, s) => ((s[x][0][0] = n), `${x}[0][0] = ${n}`),
  (x, _, n, s) => (s[x][1].push(n), `${x}[1].push(${n})`),
  (x, y, n, s) => ((s[x] = grown(s[y], n)), `${x} = grown(${y}, ${n})`),
  (x, y, n, s) => ((s[x] = grown(s[y], n)), `${x} = growing(${y}, ${n})`),
  (x, y, n, s) => (
    (s[x] = grown(s[y], n)),
    `${x} = if ${n} > 0 { growing(${y}, ${n}) } else { ${y} }`
  ),
  (x, y, n, s) => ((s[x] = grown(s[y], n)), `{ let [p, q] = ${y}; q.push(${n}); ${x} = [p, q] }`),
  (x, y, n, s) => (
    (s[x] = grown(s[y], n)),
    `{ let r = Ref::new(${y}); flux t = r.get(); t[1].push(${n}); r.set(t); ${x} = r.get() }`
  ),
  (x, y, _, s) => ((s[x] = grown(s[y], s[y][1].length)), `${x} = grown(${y}, len(${y}[1]))`),
  (x, y, n, s) => ((s[x] = grown(s[y], n)), `${x} = handed_on(${y}, ${n})`),
  (x, y, n, s) => (
    (s[x] = [copy(s[y][0]), [...s[y][1], n]]),
    `${x} = first_after(${y}, grown(${y}, ${n}))`
  ),
  (x, y, n, s) => (
    (s[x][1] = [...s[y][1], n]),
    `{ flux row = ${y}[1]; row.push(${n}); ${x}[1] = row }`
  ),
  (x, y, n, s) => (
    (s[x] = grown(s[y], n)),
    `{ let pair = [grown(clone(${y}), ${n}), 0]; ${x} = pair[0] }`
  ),
  (x, y, n, s) => {
    const old = copy(s[y]);
    s.g[0][0] = n;
    s[x] = old;
    return `${x} = poking(${y}, ${n})`;
  },
  (x, y, n, s) => {
    const row = copy(s[y][0]);
    s[y][0][0] = n;
    s[x][1] = row;
    return `{ let row = ${y}[0]; ${y}[0][0] = ${n}; ${x}[1] = row }`;
  },
  (x, y, n, s) => {
    for (const row of copy(s[y])) [s[y][1][0], s[x][0]] = [n, row];
    return `for row in ${y} { ${y}[1][0] = ${n}; ${x}[0] = row }`;
  },
  (x, y, n, s) => {
    const grid = copy(s[y]);
    grid[0][0] = n;
    s[x] = grid;
    return `{ flux box = Box { grid: ${y} }; box = box.bumped(${n}); ${x} = box.grid }`;
  },
  (x, y, n, s) => {
    const [top, bottom] = copy(s[y]);
    s[y][0][0] = n;
    s[x] = [bottom, top];
    return `match ${y} { [top, bottom] => { ${y}[0][0] = ${n}; ${x} = [bottom, top] } }`;
  },
];

test('random aliasing gives what deep copies give', async () => {
  let seed = 6;
  const below = (limit: number): number => (seed = (seed * 48271) % 2147483647) % limit;
  const state: Record<string, Grid> = { g: [[0], [0]] };
  const [functions, expected]: string[][] = [[], []];
  for (let round = 0; round < 150; round++) {
    for (const name of NAMES) state[name] = [[1], [2]];
    const steps = Array.from({ length: 7 }, (_, n) =>
      STEPS[below(STEPS.length)](NAMES[below(4)], NAMES[below(4)], n + 3, state),
    );
    // Leaving some variables unread lets their last uses hand values on.
    const shown = NAMES.filter(() => below(3) > 0);
    const start = NAMES.map((name) => `${name === 'g' ? '' : 'flux '}${name} = [[1], [2]]`);
    functions.push(
      `fn f${round}() { ${[...start, ...steps, `print(json_stringify([${shown}]))`].join(';\n')} }\nf${round}()`,
    );
    expected.push(`${JSON.stringify(shown.map((name) => state[name]))}\n`);
  }
  const outcome = await runFiles({ 'main.lat': HELPERS + functions.join('\n') });
  expect(outcome).toMatchObject({ stderr: '', stdout: expected.join('') });
});

// A copy on each turn would move 10^11 items here, and never finish.
prints(
  'loops that write and look by turns copy nothing',
  '.lat',
  `struct Stack { items: Array }
trait Push { fn push(self: Stack, x: Int) -> Stack }
impl Push for Stack { fn push(self: Stack, x: Int) -> Stack { self.items.push(x)  self } }
flux log = []
fn note(x: Int) { log.push(x) }
fn size(xs: Array) -> Int { len(xs) }
fn grown(xs: Array, x: Int) -> Array { xs.push(x)  xs }
fn main() {
    flux a = []
    flux b = []
    flux stack = Stack { items: [] }
    flux lists = Map::new()
    lists["k"] = []
    let peek = |xs| xs[0]
    flux total = 0
    for i in 0..500000 {
        a.push(i)
        note(i)
        b = grown(b, i)
        stack = stack.push(i)
        lists["k"].push(i)
        let list = lists.get("k")
        total += size(a) + size(log) + peek(a) + len(list)
        for x in log { break }
    }
    let c = a.reduce(|all, x| { all.push(x)  all }, [])
    print(total, len(b), len(stack.items), len(c))
}`,
  '375000750000 500000 500000 500000\n',
);

prints(
  'loops that take a part out and put it back copy nothing',
  '.lat',
  `struct Stack { items: Array, size: Int }
fn pushed(s: Stack, x: Int) -> Stack {
    flux items = s.items
    items.push(x)
    Stack { items: items, size: s.size + 1 }
}
fn step(xs: Array, x: Int) -> Array { flux ys = clone(xs)  ys.push(x)  return [ys, x] }
try {
    flux stack = Stack { items: [], size: 0 }
    flux groups = Map::new()
    flux a = []
    for i in 0..500000 {
        stack = pushed(stack, i)
        let key = "k\${i % 2}"
        flux group = groups.get(key) ?? []
        group.push(i)
        groups.set(key, group)
        let result = step(a, i)
        a = result[0]
    }
    print(len(stack.items), len(groups.k1), len(a))
} catch e { print(e) }`,
  '500000 250000 500000\n',
);

prints(
  'a part stays as it was if it is not put back after all',
  '.lat',
  `flux a = [[1], [2]]
for i in 0..1 { flux row = a[0]  row.push(9)  if i == 0 { break }  a[0] = row }
print(a)
flux b = [[1], [2]]
try { flux row = b[0]  row.push(9)  panic("no")  b[0] = row } catch e { print(b) }
flux c = [[1], [2]]
flux k = 0
flux row = c[k]
row.push(9)
k = 1
c[k] = row
print(c)`,
  '[[1], [2]]\n[[1], [2]]\n[[1], [1, 9]]\n',
);

/** Each gives an array of `n` items. */
const LOOPS = [
  'let add = |xs, x| { xs.push(x)  xs }  for i in 0..n { a = add(a, i) }  a',
  'let f = valued  for i in 0..n { a = f(a, i) }  a',
  'range(0, n).reduce(valued, [])',
  'F.fold(F.range(0, n), [], valued)',
  'for i in 0..n { a = if i >= 0 { grown(a, len(a)) } else { a } }  a',
  'for i in 0..n { let [b, _] = [grown(a, i), i]  a = b }  a',
  'flux e = E::A(a)  for i in 0..n { e = match e { E::A(xs) => E::A(grown(xs, i)) } }  e.payload[0]',
  'flux o = [S { items: [] }]  for i in 0..n / 2 { o[0] = o[0].with(i).with(i) }  o[0].items',
  'flux c = C { items: [], step: |self, x| { self.items.push(x)  self } }  for i in 0..n { c = c.step(i) }  c.items',
  'flux g = [[[]]]  for i in 0..n { flux row = g[0][i % 1]  row.push(i)  g[0][i % 1] = row }  g[0][0]',
  'flux g = [range(0, n)]  for i in 0..n { let row = g[0]  g[0][i] = row[i] + len(g[0] ?? []) }  g[0]',
  'for i in 0..n { log = grown(log, i)  len(logged()) }  log',
  'flux g = [[]]  for i in 0..n { try { flux row = g[0]  row.push(i)  g[0] = row } catch e { print(g) } }  g[0]',
  'let r = Ref::new([])  for i in 0..n { flux xs = r.get()  xs.push(i)  r.set(xs) }  r.get()',
  'let r = Ref::new([])  for i in 0..n { r.set(grown(r.get(), i)) }  r.get()',
  'let o = [Ref::new(S { items: [] })]  for i in 0..n / 2 { flux s = o[0].get()  s.items.push(i)  s.items.push(i)  o[0].set(s) }  o[0].get().items',
  'for i in 0..n { let b = grown(a, i)  let pair = [b, len(b)]  a = pair[0] }  a',
  'let r = Ref::new([[]])  for i in 0..n { r[0].push(len(r.get()[0])) }  r[0]',
];

prints(
  'loops that hand a value on copy nothing',
  '.lat',
  `import "lib/fn" as F
struct S { items: Array }
struct C { items: Array, step: Fn }
enum E { A(Array) }
impl T for S { fn with(self: S, x: Int) -> S { self.items.push(x)  self } }
fn grown(xs: Array, x: Int) -> Array { xs.push(x)  xs }
fn valued(xs: Array, x: Int) -> Array { xs.push(x)  xs }
fn logged() -> Array { [len(log)] }
flux log = []
${LOOPS.map((loop, at) => `fn loop${at}(n: Int) { flux a = []  ${loop} }\nprint(len(loop${at}(300000)))`).join('\n')}`,
  '300000\n'.repeat(LOOPS.length),
);

prints(
  'a value stays as it was for whatever can still see it',
  '.lat',
  `flux g = [1]
fn failing(xs: Array) -> Array { xs.push(2)  panic("no") }
fn telling(xs: Array) -> Array { xs.push(3)  print(g)  xs }
fn update() { g = failing(g) }
try { update() } catch e { print(g) }
g = telling(g)
fix r = Ref::new([1])
try { flux xs = r.get()  xs.push(2)  r.set(xs) } catch e { print(r.get()) }
let open = Ref::new([1])
let other = open
print(open.get(), other.push(2))
flux ys = open.get()
ys.push(3)
ys.push(other.len())
open.set(ys)
print(open.get())
flux a = [1]
print(a == [a.pop()])`,
  '[1]\n[1]\n[1]\n[1] ()\n[1, 2, 3, 2]\ntrue\n',
);
