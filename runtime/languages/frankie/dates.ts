// Dates are readings of the local clock: adding a day across a change of the clocks keeps the hour.
import { strptime } from '../../values/date-parsing.js';
import {
  calendarFault,
  type CivilTime,
  fromEpoch,
  SECONDS_PER_DAY,
  strftime,
  toEpoch,
  weekdayOf,
} from '../../values/dates.js';
import { catchFault, Fault } from '../../values/errors.js';
import { roundHalfEven } from '../../values/float-text.js';
import { float } from '../../values/numbers.js';
import { anyToI } from './conversion.js';
import { fail, OverflowError, refuse, ValueError } from './errors.js';
import { expectDouble, expectString, wrongType } from './expect.js';
import { bindMethod, type Methods } from './native.js';
import { quoted } from './quoting.js';
import { type Lambda, NativeObject, type Value } from './values.js';

const FULL_FORMAT = '%Y-%m-%d %H:%M:%S';

class DateTime extends NativeObject {
  constructor(readonly time: CivilTime) {
    super();
  }

  get typeName(): string {
    return 'Date';
  }

  equals(other: Value): boolean {
    return other instanceof DateTime && secondsBetween(this, other, '==') === 0;
  }

  method(name: string): Lambda | undefined {
    return bindMethod(METHODS, this, name);
  }

  toString(): string {
    const { year, microsecond } = this.time;
    const rest = strftime(`-%m-%d %H:%M:%S${microsecond === 0 ? '' : '.%f'}%z`, this.time);
    return String(year).padStart(4, '0') + rest.replace(/([-+]\d\d)(\d\d)$/, '$1:$2');
  }
}

const METHODS: Methods<DateTime> = {
  year: ['', ({ time }) => time.year],
  month: ['', ({ time }) => time.month],
  day: ['', ({ time }) => time.day],
  hour: ['', ({ time }) => time.hour],
  minute: ['', ({ time }) => time.minute],
  second: ['', ({ time }) => time.second],
  format: ['fmt?', ({ time }, fmt = FULL_FORMAT) => strftime(expectString(fmt, 'format'), time)],
  add_days: ['n?', (self, n = 1) => later(self, expectDouble(n, 'add_days') * SECONDS_PER_DAY)],
  add_hours: ['n?', (self, n = 1) => later(self, expectDouble(n, 'add_hours') * 3600)],
  add_minutes: ['n?', (self, n = 1) => later(self, expectDouble(n, 'add_minutes') * 60)],
  diff_days: [
    'other',
    (self, other) =>
      Math.abs(Math.floor(secondsBetween(self, other, 'diff_days') / SECONDS_PER_DAY)),
  ],
  diff_seconds: [
    'other',
    (self, other) => Math.abs(Math.trunc(secondsBetween(self, other, 'diff_seconds'))),
  ],
  weekday: ['', ({ time }) => (weekdayOf(time) + 6) % 7],
  weekday_name: ['', ({ time }) => strftime('%A', time)],
  is_before: ['other', (self, other) => secondsBetween(self, other, 'is_before') < 0],
  is_after: ['other', (self, other) => secondsBetween(self, other, 'is_after') > 0],
  timestamp: ['', ({ time }) => float(Number(strftime('%s', time)) + time.microsecond / 1e6)],
};

function later({ time }: DateTime, seconds: number): DateTime {
  const whole = Math.floor(seconds);
  const micros = time.microsecond + roundHalfEven((seconds - whole) * 1e6);
  const moved = fromEpoch(toEpoch(time, 'utc') + whole + Math.floor(micros / 1e6), 'utc');
  if (calendarFault(moved) !== undefined) fail(OverflowError, 'date value out of range');
  return new DateTime({ ...moved, microsecond: micros % 1e6, offset: time.offset });
}

/** How long after `other` the date is. */
function secondsBetween({ time }: DateTime, other: Value, where: string): number {
  if (!(other instanceof DateTime)) wrongType(where, 'a Date', other);
  const seconds = (of: CivilTime): number => toEpoch(of, 'utc') - (of.offset ?? 0) * 60;
  return seconds(time) - seconds(other.time) + (time.microsecond - other.time.microsecond) / 1e6;
}

export function now(): DateTime {
  return new DateTime({ ...fromEpoch(Date.now() / 1000, 'local'), offset: undefined });
}

export function today(): DateTime {
  return new DateTime({ ...now().time, hour: 0, minute: 0, second: 0, microsecond: 0 });
}

export function dateParse(s: Value, fmt: Value = '%Y-%m-%d'): DateTime {
  return catchFault(
    () => new DateTime(readTime(expectString(s, 'date_parse'), expectString(fmt, 'date_parse'))),
    (fault) => refuse(`Date parse error: ${fault.message}`),
  );
}

function readTime(text: string, format: string): CivilTime {
  const parsed = strptime(text, format);
  if (parsed === undefined) {
    throw new Fault('value', `time data ${quoted(text)} does not match format ${quoted(format)}`);
  }
  const { time, rest } = parsed;
  const problem = rest === '' ? calendarFault(time) : `unconverted data remains: ${rest}`;
  if (problem !== undefined) throw new Fault('value', problem);
  return time;
}

export function dateFrom(
  year: Value,
  month: Value,
  day: Value,
  hour: Value = 0,
  minute: Value = 0,
  second: Value = 0,
): DateTime {
  const whole = (field: Value): number => Number(anyToI(field));
  const time: CivilTime = {
    year: whole(year),
    month: whole(month),
    day: whole(day),
    hour: whole(hour),
    minute: whole(minute),
    second: whole(second),
    microsecond: 0,
  };
  const problem = calendarFault(time);
  return problem === undefined ? new DateTime(time) : fail(ValueError, problem);
}
