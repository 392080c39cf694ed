import { expect, test } from 'vitest';
import { folderWith, koine, prints, printsLines } from '../../../fixtures/harness.js';

const TRY = 'fn t(f: Fn) { print(try { f(0) } catch e { e.message }) }\n';
const lattice = printsLines('.lat');

prints(
  "a scalar's phase follows it out of a fn, through a channel and into a pattern",
  '.lat',
  `fn same(x: Any) { x }
fn sealed(is_sealed: Bool) { if is_sealed { return freeze(1) }  2 }
fix n = 5
let back = same(n)
print(phase_of(back), phase_of(same(1)), phase_of(sealed(true)), phase_of(sealed(false)))
let ch = Channel::new()
for _ in 0..2 { ch.send(n)  ch.send(1) }
print(phase_of(ch.recv()), phase_of(ch.recv()), select { v from ch => { phase_of(v) } })
fix pair = [1, 2]
let [first, _] = pair
print(phase_of(first), match n { m => phase_of(m) })`,
  'crystal unphased crystal unphased\ncrystal unphased crystal\ncrystal crystal\n',
);

prints(
  "a scalar's phase follows it into a call",
  '.lat',
  `${TRY}fn show(v: Any) { print(phase_of(v)) }
fn edit(n: flux Int) { n }
fix n = 3
let m = n
show(m)  show(m + 1)
t(|_| edit(n))`,
  "crystal\nunphased\nphase constraint violation in function 'edit'\n",
);

lattice(
  "a scalar's phase travels through closures, methods and containers",
  `struct P { a: Any, b: fix Int }
enum E { A(Any) }
impl T for P { fn id(self: P, x: Any) -> Any { x } }
impl T for Int { fn phase(self: Int) -> String { phase_of(self) } }
fn show(...values: Any) { print(values.map(phase_of).join(" ")) }
fix c = 5
flux f = 2.0
let id = |x| x
let p = P { a: f, b: 1 }
flux m = Map::new()
m.set("c", c)
m["f"] = f
show(id(c), p.id(f), p.a, p.b, m.c, m.get("f"), (c, 1).0, (c, 1).1, Ref::new(f).get())
show(match E::A(c) { E::A(v) => v }, [c, f].min(), [c, 1].sort()[1], nil ?? c, c + 0)
show(thaw([[1]])[0][0], freeze([1])[0], iter([f]).next(), c.phase() == "crystal" && c)
for x in [c, f] { show(x) }`,
  'crystal fluid fluid crystal crystal fluid crystal unphased fluid',
  'crystal fluid crystal crystal unphased',
  'fluid crystal fluid crystal',
  'crystal',
  'fluid',
);

lattice(
  'a phase changes nothing else about a scalar',
  `fix c = 5
fix yes = true
fix none = nil
fix twice = |x| x * 2
flux xs = [c, 1, c]
flux bytes = Buffer::from([c])
flux m = Map::new()
m["twice"] = twice
bytes.push(c)
xs[0] += c
print(phase_of(xs[2]), xs.sum(), xs.index_of(5), xs == [10, 1, 5], Set::from([c, 5]).len(), bytes)
print([yes].all(|x| x), [none][0] ?? 1, [c].map(sqrt), m.twice(c), toml_stringify(struct_to_map(P { a: c })))
struct P { a: Int }
let db = require_ext("sqlite")
print(db.query(db.open(":memory:"), "SELECT ? AS n", [c]))`,
  'crystal 16 2 true 1 Buffer<2 bytes: 05 05>',
  'true 1 [2.23607] 10 a = 5\n',
  '[{"n": 5}]',
);

lattice(
  'constraints, overloads and patterns see the phase of a stored scalar',
  `${TRY}fn edit(n: flux Int) { n }
fn which(n: flux Int) { "fluid" }
fn which(n: fix Int) { "crystal" }
fix c = 5
flux f = 6
let xs = [c, f]
t(|_| edit(xs[0]))
print(xs.map(|x| which(x)), xs.map(|x| match x { crystal 5 => "c", fluid _ => "f" }))`,
  "phase constraint violation in function 'edit'",
  '[crystal, fluid] [c, f]',
);

lattice(
  'a channel refuses a fluid string and anything sublimated, wherever it was kept',
  `${TRY}flux s = "a"
flux n = 1
let ch = Channel::new()
let xs = [s, n]
t(|_| ch.send(xs[0]))
t(|_| ch.send(sublimate([1])))
ch.send(xs[1])
ch.send(freeze(xs)[0])
print(ch.recv(), ch.recv())`,
  'can only send crystal (frozen) values on a channel',
  'cannot send a sublimated value on a channel',
  '1 a',
);

test('a program with no phase form has no code for phases', async () => {
  const cwd = folderWith({ 'main.lat': 'flux a = [1]\na[0] = 2\nprint(a)' });
  const { stdout } = await koine(['build', '--print', 'main.lat'], { cwd });
  expect(stdout).toContain('a.marks');
  expect(stdout).not.toMatch(/Fluid|unlock|Phase/);
});

test('a program boxes only the scalars whose phase is asked for', async () => {
  const source =
    'flux asked = 1\nflux other = 2\nfix xs = [other]\nprint(phase_of(asked), phase_of(xs), xs[0] + other)';
  const { stdout } = await koine(['build', '--print', 'main.lat'], {
    cwd: folderWith({ 'main.lat': source }),
  });
  expect(stdout).toMatch(/asked = \S*withTag\(1/);
  expect(stdout).toContain('other = 2');
  expect(stdout).not.toContain('bare(');
});
