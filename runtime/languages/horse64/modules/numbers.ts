// `math`, `random` and `bignum`.
import { display } from '../display.js';
import { fail, IndexError, TypeError, ValueError } from '../errors.js';
import { expectNum, expectStr, expectWhole } from '../expect.js';
import { itemsOf } from '../indexing.js';
import { finite } from '../operators.js';
import { isNumText } from '../strings.js';
import { Bytes, type Value } from '../values.js';

export const math = {
  abs: (value: Value): number => Math.abs(expectNum(value)),
  floor: (value: Value): number => Math.floor(expectNum(value)),
  ceil: (value: Value): number => Math.ceil(expectNum(value)),
  round: (value: Value): number => expectWhole(value),
  min: (a: Value, b: Value): number => Math.min(expectNum(a), expectNum(b)),
  max: (a: Value, b: Value): number => Math.max(expectNum(a), expectNum(b)),
  parse_hex(value: Value): number {
    const text = value instanceof Bytes ? value.data : expectStr(value);
    const digits = /^(?:0?x)?([\da-fA-F]+)$/.exec(text)?.[1];
    if (digits === undefined) fail(ValueError, `${JSON.stringify(text)} is not a hex number`);
    return finite(Number(`0x${digits}`));
  },
};

const below = (count: number): number => Math.floor(Math.random() * count);

export const random = {
  fac: (): number => Math.random(),
  int(low: Value, high: Value): number {
    const [from, to] = [expectWhole(low), expectWhole(high)];
    return from <= to
      ? from + below(finite(to - from + 1))
      : fail(ValueError, 'the range is empty');
  },
  choice(container: Value): Value {
    const items = itemsOf(container);
    return items.length > 0
      ? items[below(items.length)]
      : fail(IndexError, 'nothing to choose from');
  },
  gen_id: (): string => crypto.randomUUID().replaceAll('-', ''),
};

export const bignum = {
  /** Orders nums, or their digits, exactly: -1, 0 or 1. */
  compare_nums(a: Value, b: Value): number {
    const texts = [display(a), display(b)];
    if (!texts.every(isNumText)) fail(TypeError, 'compare_nums takes nums, or strs that hold nums');
    const parts = texts.map((text) => `${text}.`.split('.'));
    const places = Math.max(parts[0][1].length, parts[1][1].length);
    const [left, right] = parts.map(([whole, fraction]) =>
      BigInt(whole + fraction.padEnd(places, '0')),
    );
    return Number(left > right) - Number(left < right);
  },
};
