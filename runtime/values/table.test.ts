import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { rowOf } from './row.js';
import { defineShape } from './shape.js';
import { Table } from './table.js';

class Pair {
  constructor(
    public $a: number,
    public $__proto__: number,
  ) {}
}
defineShape(Pair, Table, 'Pair', ['a', '__proto__']);

test.each([
  ['slots', () => new Pair(1, 2) as unknown as Table],
  ['a row', () => rowOf(['a', '__proto__'], [1, 2]) as Table],
  ['a row with a repeated key', () => rowOf(['a', '__proto__', 'a'], [0, 2, 1]) as Table],
])('a table that starts as %s behaves as a Map', (_, make) => {
  const key = fc.constantFrom('a', '__proto__', 'constructor', '1', 1);
  const steps = fc.array(fc.tuple(fc.constantFrom('set', 'delete', 'copy'), key, fc.nat()));
  const property = fc.property(steps, (all) => {
    let table = make();
    const model = new Map<unknown, number>().set('a', 1).set('__proto__', 2);
    for (const [action, name, value] of all) {
      if (action === 'copy') table = table.copy();
      else for (const target of [table, model]) target[action](name, value);
      expect([table.entries(), table.size, table.get(name), table.has(name)]).toEqual([
        [...model],
        model.size,
        model.get(name),
        model.has(name),
      ]);
    }
  });
  fc.assert(property, RUNS);
});
