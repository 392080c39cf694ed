// The Gregorian calendar, in local time and UTC, and C's strftime in English.
// Date libraries have format letters of their own, where programs here pass C's.

export type Zone = 'local' | 'utc';

/** A reading of a wall clock. Months and days count from 1. */
export interface CivilTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
  /** Minutes east of UTC, where the zone is known. */
  readonly offset?: number;
}

export const SECONDS_PER_DAY = 86400;

// prettier-ignore
export const MONTH_NAMES = [
  'January', 'February', 'March', 'April', 'May', 'June',
  'July', 'August', 'September', 'October', 'November', 'December',
];
// prettier-ignore
export const WEEKDAY_NAMES = [
  'Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday',
];

const SHORTHANDS: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  n: '\n',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  t: '\t',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** From a year, a month and a day, and perhaps an hour, a minute and a second. */
export function civilTime(parts: readonly number[]): CivilTime {
  const [year, month, day, hour = 0, minute = 0, second = 0] = parts;
  return { year, month, day, hour, minute, second, microsecond: 0 };
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** From 1. */
export function dayOfYear({ year, month, day }: CivilTime): number {
  return daysSinceEpoch(year, month, day) - daysSinceEpoch(year, 1, 0);
}

/** Sunday is 0. */
export function weekdayOf({ year, month, day }: CivilTime): number {
  return (((daysSinceEpoch(year, month, day) + 4) % 7) + 7) % 7;
}

function daysSinceEpoch(year: number, month: number, day: number): number {
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, day) / (SECONDS_PER_DAY * 1000);
}

/** Why no clock could show `time`, if none could. */
export function calendarFault(time: CivilTime): string | undefined {
  const { year, month, day, hour, minute, second } = time;
  if (!(year >= 1 && year <= 9999)) return `year ${year} is out of range`;
  if (month < 1 || month > 12) return 'month must be in 1..12';
  if (day < 1 || day > daysInMonth(year, month)) return 'day is out of range for month';
  if (hour < 0 || hour > 23) return 'hour must be in 0..23';
  if (minute < 0 || minute > 59) return 'minute must be in 0..59';
  return second < 0 || second > 59 ? 'second must be in 0..59' : undefined;
}

/** The time in `zone` at a number of seconds since 1970, which may be fractional. */
export function fromEpoch(seconds: number, zone: Zone): CivilTime {
  const fraction = Math.round((seconds - Math.floor(seconds)) * 1e6);
  const instant = (Math.floor(seconds) + Math.floor(fraction / 1e6)) * 1000;
  const offset = zone === 'utc' ? 0 : 0 - new Date(instant).getTimezoneOffset();
  const clock = new Date(instant + offset * 60_000);
  return {
    year: clock.getUTCFullYear(),
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hour: clock.getUTCHours(),
    minute: clock.getUTCMinutes(),
    second: clock.getUTCSeconds(),
    microsecond: fraction % 1e6,
    offset,
  };
}

/** Whole seconds since 1970 of `time` read in `zone`. Fields out of range carry over. */
export function toEpoch(time: CivilTime, zone: Zone): number {
  const { year, month, day, hour, minute, second } = time;
  if (zone === 'utc') {
    return daysSinceEpoch(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
  }
  const date = new Date(2000, 0, 1, 12);
  date.setFullYear(year, month - 1, day);
  return date.setHours(hour, minute, second) / 1000;
}

/** Rewrites directives that stand for others, such as `%F`. */
export function expandShorthands(format: string): string {
  return format.replace(/%(.)/gs, (directive, letter: string) => SHORTHANDS[letter] ?? directive);
}

/** With GNU's flags (`%-d`, `%_d`, `%^a`) and `%f` for microseconds. Unknown directives stay. */
export function strftime(format: string, time: CivilTime): string {
  const fill = (directive: string, flag: string, letter: string): string => {
    const number = numericField(letter, time);
    if (number === undefined) {
      const text = textField(letter, time);
      return (flag === '^' ? text?.toUpperCase() : text) ?? directive;
    }
    const isSpaced = flag === '_' || (flag !== '0' && 'ekl'.includes(letter));
    return String(number[0]).padStart(flag === '-' ? 0 : number[1], isSpaced ? ' ' : '0');
  };
  return expandShorthands(format).replace(/%([-_0^]?)(.)/gs, fill);
}

function numericField(letter: string, time: CivilTime): [value: number, width: number] | undefined {
  switch (letter) {
    case 'Y':
      return [time.year, 1];
    case 'C':
      return [Math.floor(time.year / 100), 2];
    case 'y':
      return [time.year % 100, 2];
    case 'm':
      return [time.month, 2];
    case 'd':
    case 'e':
      return [time.day, 2];
    case 'H':
    case 'k':
      return [time.hour, 2];
    case 'I':
    case 'l':
      return [time.hour % 12 || 12, 2];
    case 'M':
      return [time.minute, 2];
    case 'S':
      return [time.second, 2];
    case 'f':
      return [time.microsecond, 6];
    case 'j':
      return [dayOfYear(time), 3];
    case 'w':
      return [weekdayOf(time), 1];
    case 'u':
      return [weekdayOf(time) || 7, 1];
    case 'U':
      return [Math.floor((dayOfYear(time) + 6 - weekdayOf(time)) / 7), 2];
    case 'W':
      return [Math.floor((dayOfYear(time) + 7 - (weekdayOf(time) || 7)) / 7), 2];
    case 'V':
      return [Math.ceil(dayOfYear(thursdayOf(time)) / 7), 2];
    case 'G':
      return [thursdayOf(time).year, 1];
    case 'g':
      return [thursdayOf(time).year % 100, 2];
    case 's':
      if (time.offset === undefined) return [toEpoch(time, 'local'), 1];
      return [toEpoch(time, 'utc') - time.offset * 60, 1];
    default:
      return undefined;
  }
}

function textField(letter: string, time: CivilTime): string | undefined {
  switch (letter) {
    case 'A':
    case 'a':
      return WEEKDAY_NAMES[weekdayOf(time)].slice(0, letter === 'a' ? 3 : undefined);
    case 'B':
    case 'b':
      return MONTH_NAMES[time.month - 1].slice(0, letter === 'b' ? 3 : undefined);
    case 'p':
      return time.hour < 12 ? 'AM' : 'PM';
    case 'P':
      return time.hour < 12 ? 'am' : 'pm';
    case 'z':
      return offsetText(time.offset);
    case 'Z':
      return time.offset === 0 ? 'UTC' : offsetText(time.offset);
    case '%':
      return '%';
    default:
      return undefined;
  }
}

/** An ISO week belongs to the year that holds its Thursday. */
function thursdayOf(time: CivilTime): CivilTime {
  const day = time.day + 4 - (weekdayOf(time) || 7);
  return fromEpoch(toEpoch({ ...time, day }, 'utc'), 'utc');
}

function offsetText(offset: number | undefined): string {
  if (offset === undefined) return '';
  const size = Math.round(Math.abs(offset));
  const digits = String(Math.floor(size / 60) * 100 + (size % 60)).padStart(4, '0');
  return (offset < 0 ? '-' : '+') + digits;
}
