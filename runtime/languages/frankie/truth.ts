import { WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { Range } from './range.js';
import type { Value } from './values.js';

/** False for `false`, `nil`, zero, and an empty string, vector, hash or range. NaN is true. */
export function truthy(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'object') return value !== 0 && value !== '';
  if (value === null) return false;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Table) return value.size > 0;
  if (value instanceof WholeFloat) return value.value !== 0;
  return !(value instanceof Range) || value.length > 0;
}
