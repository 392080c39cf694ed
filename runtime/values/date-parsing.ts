import {
  type CivilTime,
  expandShorthands,
  fromEpoch,
  MONTH_NAMES,
  toEpoch,
  WEEKDAY_NAMES,
} from './dates.js';
import { Fault } from './errors.js';

export interface ParsedTime {
  /** Fields that the format lacks are those of 1900-01-01 00:00:00. February 31 can come back. */
  readonly time: CivilTime;
  /** The text that follows what the format asked for. */
  readonly rest: string;
}

const DAY = '3[01]|[12]\\d|0?[1-9]| [1-9]';
const TWELVE = '1[0-2]|0?[1-9]';
const FIELDS: Record<string, string> = {
  Y: '\\d{4}',
  y: '\\d\\d',
  m: TWELVE,
  d: DAY,
  e: DAY,
  j: '36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0{0,2}[1-9]',
  H: '2[0-3]|[01]?\\d',
  I: TWELVE,
  M: '[0-5]?\\d',
  S: '6[01]|[0-5]?\\d',
  f: '\\d{1,6}',
  p: '[ap]m',
  u: '[1-7]',
  w: '[0-6]',
  z: 'z|[-+]\\d\\d:?[0-5]\\d',
  Z: 'utc|gmt',
};

/** Undefined if `text` does not start as `format` says; a Fault for an unknown directive. */
export function strptime(text: string, format: string): ParsedTime | undefined {
  const letters: string[] = [];
  const source = expandShorthands(format).replace(/%(.?)|\s+|\W/gs, (token, letter?: string) => {
    if (letter === undefined) return token.trim() === '' ? '\\s+' : `\\${token}`;
    if (letter === '%') return '%';
    letters.push(letter);
    return `(${patternFor(letter, format)})`;
  });
  const found = new RegExp(`^${source}`, 'i').exec(text);
  if (found === null) return undefined;
  const fields = Object.fromEntries(letters.map((letter, index) => [letter, found[index + 1]]));
  return { time: assemble(fields), rest: text.slice(found[0].length) };
}

function patternFor(letter: string, format: string): string {
  const names = /[bB]/.test(letter) ? MONTH_NAMES : /[aA]/.test(letter) ? WEEKDAY_NAMES : undefined;
  if (names) return names.map((name) => `${name}|${name.slice(0, 3)}`).join('|');
  if (letter in FIELDS) return FIELDS[letter];
  throw new Fault('value', `'${letter}' is a bad directive in format '${format}'`);
}

function assemble(fields: Record<string, string | undefined>): CivilTime {
  const { Y, y, m, b, B, d, e, j, H, I, p, M, S, f, z } = fields;
  const shortYear = y === undefined ? 1900 : Number(y) + (Number(y) < 69 ? 2000 : 1900);
  const name = (b ?? B)?.toLowerCase();
  const named = name && MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name)) + 1;
  const time: CivilTime = {
    year: Number(Y ?? shortYear),
    month: Number(m ?? named ?? 1),
    day: Number(d ?? e ?? 1),
    hour:
      I === undefined ? Number(H ?? 0) : (Number(I) % 12) + (p?.toLowerCase() === 'pm' ? 12 : 0),
    minute: Number(M ?? 0),
    second: Number(S ?? 0),
    microsecond: Number(f?.padEnd(6, '0') ?? 0),
    offset: z === undefined ? undefined : offsetOf(z),
  };
  if (j === undefined) return time;
  const { year, month, day } = fromEpoch(toEpoch({ ...time, month: 1, day: +j }, 'utc'), 'utc');
  return { ...time, year, month, day };
}

function offsetOf(text: string): number {
  if (text.length === 1) return 0;
  const minutes = Number(text.slice(1, 3)) * 60 + Number(text.slice(-2));
  return text[0] === '-' ? 0 - minutes : minutes;
}
