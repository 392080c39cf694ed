// Checks on the arguments of library functions. `where` names the function in the error.
import { accepts, arityOf } from '../../values/functions.js';
import { isInt, isNumeric, type Numeric, toDouble } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { characters } from '../../values/text.js';
import { typeName } from './display.js';
import { fail, TypeError } from './errors.js';
import { Range } from './range.js';
import type { Hash, Lambda, Value, Vector } from './values.js';

export function wrongType(where: string, wanted: string, value: Value): never {
  return fail(TypeError, `${where} expects ${wanted}, not ${typeName(value)}`);
}

export function expectString(value: Value, where: string): string {
  return typeof value === 'string' ? value : wrongType(where, 'a String', value);
}

/** Booleans count as 0 and 1. */
export function expectNumber(value: Value, where: string): Numeric {
  if (isNumeric(value)) return value;
  return typeof value === 'boolean' ? Number(value) : wrongType(where, 'a number', value);
}

/** Any number, as a raw float. */
export function expectDouble(value: Value, where: string): number {
  return typeof value === 'number' ? value : toDouble(expectNumber(value, where));
}

/** An Integer that serves as a count or an index, so that a huge one need not be exact. */
export function expectCount(value: Value, where: string): number {
  if (isInt(value) || typeof value === 'boolean') return Number(value);
  return wrongType(where, 'an Integer', value);
}

export function expectVector(value: Value, where: string): Vector {
  return Array.isArray(value) ? value : wrongType(where, 'a Vector', value);
}

export function expectHash(value: Value, where: string): Hash {
  return value instanceof Table ? value : wrongType(where, 'a Hash', value);
}

/** What a loop over `value` would see. A vector is not copied. */
export function expectItems(value: Value, where: string): Vector {
  if (Array.isArray(value)) return value;
  if (value instanceof Range) return value.toVector();
  if (value instanceof Table) return value.keys();
  return typeof value === 'string' ? characters(value) : wrongType(where, 'a Vector', value);
}

/**
 * A block to call with `count` arguments. Parameters beyond those are nil, except that a block of
 * several takes a single vector apart: `pairs.map do |key, value|`.
 */
export function expectBlock(value: Value, count: number, where: string): Lambda {
  if (typeof value !== 'function') return wrongType(where, 'a block', value);
  const arity = arityOf(value);
  if (arity <= count || (value.signature !== undefined && accepts(value, count))) return value;
  return (...args) => {
    const given = count === 1 && Array.isArray(args[0]) ? args[0] : args;
    const padded: Vector = [];
    for (let index = 0; index < arity; index++) padded.push(given[index] ?? null);
    return value(...padded);
  };
}
