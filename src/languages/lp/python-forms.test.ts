import { prints } from '../../../fixtures/harness.js';

const lp = (title: string, source: string, ...lines: string[]) =>
  prints(title, '.lp', source, lines.map((line) => `${line}\n`).join(''));

lp(
  'a float count repeats as its whole part',
  `print("#" * round(2.6), [0] * round(1.5), 1.9 * (1,), ["a" * -1.0])`,
  '### [0, 0] (1,) [""]',
);

lp(
  'compound operators change a set or an object in place',
  `a = {1, 2, 3}
b = a
b |= {4, 5}
b -= {1}
b &= {2, 3, 4, 9}
b ^= {2, 7}
print(a, a is b)
class Total:
    n = 0
    def __iadd__(self, k):
        self.n += k
        return self
t = Total()
u = t
u += 2
print(t.n)`,
  '{3, 4, 7} True',
  '2',
);

lp(
  'a set pops its oldest member, whatever happened since the last pop',
  `s = {1, 2, 3}
out = [s.pop()]
s.discard(2)
s.add(1)
out += [s.pop(), s.pop(), s.pop()]
s.add(8)
s.clear()
s.add(9)
print(out, s.pop(), s)`,
  '[1, 3, 1, None] 9 set()',
);

lp(
  'the methods of str, list and dict are values',
  `print(sorted(["b", "C", "a"], key=str.lower), list(map(str.strip, [" a "])), str.upper("a"))
xs = [1]
list.append(xs, 0.5)
print(xs, dict.get({"k": 1}, "k"))
for wrong in [lambda: str.upper(1), lambda: {}.nothing()]:
    try:
        wrong()
    except Exception as e:
        print(e)`,
  '["a", "b", "C"] ["a"] A',
  '[1, 0.500000] 1',
  'expected a str, not int',
  "'dict' object has no attribute 'nothing'",
);

lp(
  'membership in a range or in keys makes no list',
  `big = 10 ** 15
print(big in range(big + 1), big in range(big), 7 in range(1, big, 3), 8 not in range(1, big, 3))
print(2.0 in range(3), 2.5 in range(3), "1" in range(3), 0 in range(4, 0, -2), 2 in range(4, 0, -2))
print(1 in {1: 2}.keys(), "b" in {"a": 2}.keys(), 0 < 1 in range(2))`,
  'True False True True',
  'True False False False True',
  'True False True',
);

lp(
  'iterators give one item at a time',
  `class Count:
    def __init__(self, limit):
        self.n = 0
        self.limit = limit
    def __iter__(self):
        return self
    def __next__(self):
        if self.n == self.limit:
            raise StopIteration
        self.n += 1
        return self.n
endless = Count(-1)
for n in endless:
    if n == 1: continue
    if n == 2: break
for i, v in enumerate(endless):
    if i == 1: break
print(n, v, next(endless), list(Count(2)), [a + b for a, b in [(1, 2)]])
letters = iter("abc")
for letter in letters: break
print(next(letters), list(letters), next(letters, None))
print(next(v for v in range(10 ** 15) if v > 2), next((v for v in [] if v), "none"))
try:
    next(v for v in [])
except StopIteration as e:
    print(type(e).__name__)`,
  '2 4 5 [1, 2] [3]',
  'b ["c"] None',
  '3 none',
  'StopIteration',
);

lp('a bare star marks named parameters', `def f(a, *, k=1): return a + k\nprint(f(1, k=2))`, '3');

lp(
  'string tests take bounds, and a stepped slice can be deleted',
  `s = "hello"
print(s.count("l", 3), s.count("l", 0, 2), s.startswith("lo", -2), s.endswith("el", 0, 3))
xs = list(range(7))
del xs[::2]
del xs[:1]
print(xs, list(range(3, 0)))`,
  '1 0 True True',
  '[3, 5] []',
);

lp(
  'objects are distinct keys',
  `class Node: pass
class Oops(Exception): pass
a = Node()
seen = {a: 1, Node(): 2}
print(len(seen), seen[a], Node() in seen, [Oops("x")])`,
  '2 1 False [Oops("x")]',
);
