// Python's three ways to format: specs as in f-strings, `str.format` and `%`.
import type { Int } from '../../values/integer.js';
import { isInt, isNumeric } from '../../values/numbers.js';
import { formatFloat, printf } from '../../values/printf.js';
import { toInt, toRawFloat } from './conversion.js';
import { repr, toStr } from './display.js';
import { fail } from './errors.js';
import { type Dict, type List, typeName, type Value } from './values.js';

const SPEC =
  /^(?:(.|[\xC0-\xFF][\x80-\xBF]+)?([<>^=]))?([-+ ]?)(#?)(0?)(\d*)([,_]?)(?:\.(\d+))?([bcdeEfFgGnosxX%]?)$/s;
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, x: 16, X: 16 };

export function format(value: Value, spec: string = ''): string {
  if (spec === '') return toStr(value);
  const parts = SPEC.exec(spec) ?? fail('ValueError', `invalid format specifier '${spec}'`);
  const [, filler, alignment, signs, alternate, zero, width, grouping, precision, type] = parts;
  const places = precision === undefined ? undefined : Number(precision);
  const fill = filler ?? (zero || ' ');
  if (!isNumeric(value) && !(typeof value === 'boolean' && type !== '')) {
    if (type !== '' && type !== 's') {
      fail('ValueError', `unknown format code '${type}' for object of type '${typeName(value)}'`);
    }
    return align('', toStr(value).slice(0, places), Number(width), fill, alignment ?? '<');
  }
  const text = numberText(value, type, places);
  const sign = text.startsWith('-') ? '-' : signs.replace('-', '');
  const prefix = sign + (alternate && RADIXES[type] ? `0${type}` : '');
  const digits = grouped(text.replace(/^-/, ''), grouping);
  return align(prefix, digits, Number(width), fill, alignment ?? (zero ? '=' : '>'));
}

function numberText(value: Value, type: string, precision: number | undefined): string {
  if (type === 'c') return String.fromCharCode(Number(toInt(value)) & 255);
  if (/[bdnoxX]/.test(type)) return integerText(toInt(value), type);
  if (/^s?$/.test(type) && isInt(value) && precision === undefined) return `${value}`;
  const number = toRawFloat(value);
  const conversion = type === '%' ? 'f' : type.replace(/^s?$/, 'g');
  const text = formatFloat(type === '%' ? number * 100 : number, {
    flags: '',
    width: 0,
    precision,
    conversion,
  });
  return type === '%' ? `${text}%` : text;
}

function integerText(value: Int, type: string): string {
  const text = value.toString(RADIXES[type] ?? 10);
  return type === 'X' ? text.toUpperCase() : text;
}

function grouped(text: string, separator: string): string {
  if (separator === '') return text;
  return text.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator));
}

function align(
  prefix: string,
  text: string,
  width: number,
  fill: string,
  alignment: string,
): string {
  const missing = Math.max(0, width - prefix.length - text.length);
  if (alignment === '=') return prefix + fill.repeat(missing) + text;
  const before = alignment === '>' ? missing : alignment === '^' ? missing >> 1 : 0;
  return fill.repeat(before) + prefix + text + fill.repeat(missing - before);
}

/** `template.format(…)`. */
export function fillTemplate(template: string, args: List, named?: Dict): string {
  let next = 0;
  const fillField = (whole: string, name?: string, conversion?: string, spec?: string): string => {
    if (name === undefined) return whole[0];
    const value = /^\d*$/.test(name) ? args[name === '' ? next++ : Number(name)] : named?.get(name);
    if (value === undefined) fail('IndexError', `there is no argument for ${whole}`);
    return format(conversion === 'r' ? repr(value) : value, spec);
  };
  return template.replace(/\{\{|\}\}|\{(\w*)(?:!([rs]))?(?::([^{}]*))?\}/g, fillField);
}

export function percentFormat(template: string, operand: Value): string {
  const args = Array.isArray(operand) && operand.isTuple ? operand : [operand];
  let used = 0;
  const next = (): Value =>
    used < args.length ? args[used++] : fail('TypeError', 'not enough arguments for format string');
  const text = printf(template, {
    integer: () => toInt(next()),
    float: () => toRawFloat(next()),
    text(conversion) {
      if (!'src'.includes(conversion)) return undefined;
      const value = next();
      return conversion === 'r'
        ? repr(value)
        : format(value, conversion === 'c' && isInt(value) ? 'c' : '');
    },
  });
  return used < args.length
    ? fail('TypeError', 'not all arguments converted during string formatting')
    : text;
}
