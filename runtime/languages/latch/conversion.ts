import { type Int, truncateSaturating } from '../../values/integer.js';
import { fitsInt64, parseDouble, parseInteger } from '../../values/number-parsing.js';
import { type Float, float, isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { mismatch } from './errors.js';
import { strip } from './strings.js';
import { typeName, type Value } from './values.js';

export { truncateSaturating as intOfFloat };

export function toInt(value: Value): Int {
  if (isInt(value)) return value;
  if (isNumeric(value)) return truncateSaturating(toDouble(value));
  const parsed = parseInteger(numeral(value));
  if (parsed !== undefined && fitsInt64(parsed)) return parsed;
  return mismatch('parseable int', `"${value}"`);
}

export function toFloat(value: Value): Float {
  if (isNumeric(value)) return float(toDouble(value));
  return float(parseDouble(numeral(value)) ?? mismatch('parseable float', `"${value}"`));
}

function numeral(value: Value): string {
  return typeof value === 'string' ? strip(value) : mismatch('string or number', typeName(value));
}
