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
