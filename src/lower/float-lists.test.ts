import { expect, test } from 'vitest';
import { printsLines } from '../../fixtures/harness.js';
import { compile } from '../index.js';

const frankie = printsLines('.fk');
const codeOf = (source: string) => compile(source, { language: 'frankie' }).code;

const GRID = `rows = (0...2).map do |i| [0.0] * 2 end
rows[1][-1] += 2
rows[0].push(3.0)
`;

test('lists that only compiled code looks into hold no boxes', () => {
  expect(codeOf(`${GRID}puts rows[1][1] > rows[0].length`)).not.toContain('float(');
  expect(codeOf(`${GRID}puts rows`)).toContain('float(0)');
});

test('a list that is only printed, summed or sorted holds no boxes either', () => {
  expect(codeOf(`${GRID}puts rows[0]\nputs rows[1].sum\nputs rows[0].sort`)).not.toContain(
    'float(',
  );
});

frankie(
  'a builtin that scans a raw list sees floats',
  `a = [3.0, 1.0]
puts a
puts "#{a} #{a.sum} #{a.max} #{min(a)} #{a.sort} #{a.reverse} #{a.join("/")} #{mean(a)}"
b = a.sort
b.push(5.0)
puts a.length`,
  '[3.0, 1.0]',
  '[3.0, 1.0] 4.0 3.0 1.0 [1.0, 3.0] [1.0, 3.0] 3.0/1.0 2.0',
  '2',
);

printsLines('.lp')(
  'a scan sees what a later operand does to the list',
  `a = [3.0, 1.0]
print(type(sum(a)), type(max(a)), type(sorted(a)[0]))
b = [2.0]
def grow():
    b.append(4.0)
    return 0
print(sum(b, grow()))`,
  "<class 'float'> <class 'float'> <class 'float'>",
  '6',
);

printsLines('.lt')(
  'a scanned list is not a copy afterwards',
  'a := [3.0, 1.0]\nprint(typeof(sum(a)))\na[0] = 2.0\nprint(typeof(sort(a)[1]))\nprint(sum(a) / 2)',
  'float',
  'float',
  '1.5',
);

printsLines('.lat')(
  'the methods that scan a raw list give floats',
  'flux a = [3.0, 1.0]\nprint(typeof(a.sum()), typeof(a.min()), typeof(a.sort()[0]))',
  'Float Float Float',
);

frankie(
  'whole floats stay floats on their way out of a raw list',
  `${GRID}x = rows[0][5]
for item in rows[0][1..2]
  puts item
end
a, b = rows[1]
puts [a, b, x, rows[0][-1]]`,
  '0.0',
  '3.0',
  '[0.0, 2.0, nil, 3.0]',
);

frankie(
  'a list is tagged wherever the runtime may reach it',
  `def first(items) items[0] end
nested = [1.0]
boxed = [2.0]
given = [3.0]
met = [4.0]
puts [first(nested), first(boxed), first(given)]
puts [[nested]]
puts {all: boxed}.values.flatten
puts [1].flat_map do |n| given end
puts (if first(met) > 9 then json_parse("[5.0]") else met end)[0]`,
  '[1.0, 2.0, 3.0]',
  '[[[1.0]]]',
  '[2.0]',
  '[3.0]',
  '4.0',
);

printsLines('.lp')(
  'a raw field of a record that may be missing',
  'points = [{"x": 1.0}]\nfor i in range(2):\n    x = points[i]["x"]\n    print(type(x), x)',
  "<class 'float'> 1",
  "<class 'NoneType'> None",
);

printsLines('.lat')(
  'a raw list is still copied on write',
  'flux a = [1.0]\nflux b = a\nb[0] = 3.0\nb.push(4.0)\nprint(typeof(a[0]), a[0], b[0] / 2, typeof(b.pop()))',
  'Float 1 1.5 Float',
);
