import { expect, test } from 'vitest';
import { prints, runFiles } from '../../../fixtures/harness.js';

prints(
  'tasks wait inside callbacks, and each has its own variables',
  '.lat',
  `flux count = 0
fn bump(n: Int) { count += n }
let a = Channel::new()
let b = Channel::new()
scope {
    spawn { [1, 2].each(|x| { a.send(x)  bump(b.recv()) })  print("first", count) }
    spawn { let got = [1, 2].map(|_| { let v = a.recv()  b.send(v * 10)  v })  sleep(20)  print(got, count) }
}
print(count, async_iter(|ch| { flux i = 0  loop { ch.send(i)  i += 1 } }).take(3).collect())`,
  'first 30\n[1, 2] 0\n0 [0, 1, 2]\n',
);

prints(
  'two tasks wait for each other inside pipes',
  '.lat',
  `let a = Channel::new()
let b = Channel::new()
let ask = |x| { a.send(x)  b.recv() }
let answer = |_| b.send(a.recv() + 1)
scope { spawn { print(pipe(1, ask, ask)) }  spawn { pipe(0, answer, answer) } }`,
  '3\n',
);

test('a deadlock names the waiting lines', async () => {
  const source = 'let a = Channel::new()\nscope {\n  spawn { a.recv() }\n  spawn { a.recv() }\n}';
  const { status, stderr } = await runFiles({ 'main.lat': source });
  expect(status).toBe(1);
  expect(stderr).toMatch(/deadlock: .*main\.lat:3, main\.lat:4/);
});

/** What each form gives, where `w` gives its argument back once it has waited for the other task. */
const WAITING_INSIDE = [
  ['iter([0, 1, 2]).filter(w).skip(1).map(w).enumerate().take(5).collect()', '[[0, 2]]'],
  ['iter([1, 2]).zip(async_map(iter([3, 4]), w)).count()', '2'],
  ['iter([1, 2]).reduce(|a, x| a + w(x), 0)', '3'],
  ['[iter([0, 2]).any(w), iter([1, 0]).all(w), iter([7]).map(w).next()]', '[true, false, 7]'],
  ['{ flux t = 0  for x in iter([1, 2]).map(w) { t += x }  t }', '3'],
  ['async_iter(|ch| ch.send(w(5))).collect()', '[5]'],
  ['[31, 12, 22, 11].sort_by(|a, b| w(a / 10 - b / 10))', '[12, 11, 22, 31]'],
  ['[3, 1, 2].sort(|a, b| w(a < b))', '[1, 2, 3]'],
  ['freeze([1]) where |v| w(v)', '[1]'],
  ['{ fix v = [1]  anneal(v) |x| w(x) }', '[1]'],
  ['assert_throws(|_| panic(w("no")))', 'no'],
  ['{ let h = H { eq: |s, o| w(true), repr: |s| w("h") }; [h != h, repr(h)] }', '[false, h]'],
  ['either([1], w)', '1'],
];

prints(
  'two tasks wait for each other inside whatever calls back',
  '.lat',
  `struct H { eq: Fn, repr: Fn }
fn either(xs: flux Array, f: Fn) { f(1) }
fn either(xs: fix Array, f: Fn) { f(2) }
fn duel(f: Fn) {
    let a = Channel::new()
    let b = Channel::new()
    let result = Ref::new(nil)
    scope {
        spawn { f(|x| { for _ in 0..2 { a.send(1)  b.recv() }  x }) }
        spawn { result.set(f(|x| { for _ in 0..2 { a.recv()  b.send(1) }  x })) }
    }
    print(result.get())
}
${WAITING_INSIDE.map(([form]) => `duel(|w| ${form})`).join('\n')}
let a = Channel::new()
let b = Channel::new()
scope {
    spawn { flux x = [1]  react(x, |_, v| { for _ in 0..2 { a.send(1)  b.recv() } })  freeze(x) }
    spawn { flux y = [1]  seed(y, |v| { for _ in 0..2 { a.recv()  b.send(1) }  true })  grow("y") }
}`,
  WAITING_INSIDE.map(([, result]) => `${result}\n`).join(''),
);
