// The module `time`. A timestamp counts milliseconds; a duration and a date-time are Maps.
import { strptime } from '../../values/date-parsing.js';
import * as dates from '../../values/dates.js';
import type { CivilTime } from '../../values/dates.js';
import { asInt, asMap, asString, intOr } from './arguments.js';
import { fail } from './errors.js';
import { mapFrom, type Value } from './values.js';

const localTime = (stamp: Value, name: string): CivilTime =>
  dates.fromEpoch(Math.floor(asInt(stamp, name) / 1000), 'local');

export const time = (): Value => Date.now();
export const timeYear = (stamp: Value): Value => localTime(stamp, 'time_year').year;
export const timeMonth = (stamp: Value): Value => localTime(stamp, 'time_month').month;
export const timeDay = (stamp: Value): Value => localTime(stamp, 'time_day').day;
export const timeHour = (stamp: Value): Value => localTime(stamp, 'time_hour').hour;
export const timeMinute = (stamp: Value): Value => localTime(stamp, 'time_minute').minute;
export const timeSecond = (stamp: Value): Value => localTime(stamp, 'time_second').second;
export const timeWeekday = (stamp: Value): Value =>
  dates.weekdayOf(localTime(stamp, 'time_weekday'));
export const timeAdd = (stamp: Value, delta: Value): Value =>
  safe(asInt(stamp, 'time_add') + asInt(delta, 'time_add'), 'time_add');
export const timezoneOffset = (): number => 0 - new Date().getTimezoneOffset() * 60;
export const isLeapYear = (year: Value): Value => dates.isLeapYear(asInt(year, 'is_leap_year'));

function safe(milliseconds: number, name: string): number {
  return Number.isSafeInteger(milliseconds)
    ? milliseconds
    : fail(`${name}: the time is out of range`);
}

export function timeFormat(stamp: Value, format: Value): Value {
  return dates.strftime(asString(format, 'time_format'), localTime(stamp, 'time_format'));
}

export function timeParse(text: Value, format: Value): Value {
  const parsed = strptime(asString(text, 'time_parse'), asString(format, 'time_parse'));
  if (parsed === undefined)
    return fail(
      `time_parse: failed to parse "${text as string}" with format "${format as string}"`,
    );
  return dates.toEpoch(parsed.time, 'local') * 1000;
}

export function daysInMonth(year: Value, given: Value): Value {
  const month = asInt(given, 'days_in_month');
  if (month < 1 || month > 12) fail('days_in_month: month must be 1-12');
  return dates.daysInMonth(asInt(year, 'days_in_month'), month);
}

function dateOf(name: string, ...parts: Value[]): CivilTime {
  const date = dates.civilTime(parts.map((part) => asInt(part, name)));
  return dates.calendarFault(date) ? fail(`${name}: invalid date`) : date;
}

export const dayOfWeek = (year: Value, month: Value, day: Value): Value =>
  dates.weekdayOf(dateOf('day_of_week', year, month, day));
export const dayOfYear = (year: Value, month: Value, day: Value): Value =>
  dates.dayOfYear(dateOf('day_of_year', year, month, day));

function partsOfDuration(
  total: number,
): Record<'hours' | 'minutes' | 'seconds' | 'millis', number> {
  const count = (size: number, within: number): number => Math.trunc((total % within) / size) + 0;
  return {
    hours: count(3600000, Infinity),
    minutes: count(60000, 3600000),
    seconds: count(1000, 60000),
    millis: count(1, 1000),
  };
}

const durationOf = (total: number): Value =>
  mapFrom({ ...partsOfDuration(safe(total, 'duration')), total_ms: total });
const entry = (map: Value, key: string, name: string): number =>
  intOr(asMap(map, name).get(key), 0);
const totalOf = (map: Value, name: string): number => entry(map, 'total_ms', name);

export function duration(hours: Value, minutes: Value, seconds: Value, millis: Value): Value {
  const [h, m, s, ms] = [hours, minutes, seconds, millis].map((part) => asInt(part, 'duration'));
  return durationOf(((h * 60 + m) * 60 + s) * 1000 + ms);
}

export const durationFromSeconds = (seconds: Value): Value =>
  durationOf(asInt(seconds, 'duration_from_seconds') * 1000);
export const durationFromMillis = (millis: Value): Value =>
  durationOf(asInt(millis, 'duration_from_millis'));
export const durationAdd = (a: Value, b: Value): Value =>
  durationOf(totalOf(a, 'duration_add') + totalOf(b, 'duration_add'));
export const durationSub = (a: Value, b: Value): Value =>
  durationOf(totalOf(a, 'duration_sub') - totalOf(b, 'duration_sub'));
export const durationHours = (map: Value): Value => entry(map, 'hours', 'duration_hours');
export const durationMinutes = (map: Value): Value => entry(map, 'minutes', 'duration_minutes');
export const durationSeconds = (map: Value): Value => entry(map, 'seconds', 'duration_seconds');
export const durationMillis = (map: Value): Value => entry(map, 'millis', 'duration_millis');

export function durationToString(map: Value): Value {
  const total = totalOf(map, 'duration_to_string');
  const { hours, minutes, seconds, millis } = partsOfDuration(Math.abs(total));
  return `${total < 0 ? '-' : ''}${hours}h ${minutes}m ${seconds}s${millis > 0 ? ` ${millis}ms` : ''}`;
}

/** @param offset Seconds east of UTC. */
function dateTimeAt(epoch: number, offset: number = 0): Value {
  const { year, month, day, hour, minute, second } = dates.fromEpoch(epoch + offset, 'utc');
  return mapFrom({ year, month, day, hour, minute, second, tz_offset: offset });
}

function epochOf(map: Value, name: string): number {
  if (!['year', 'month', 'day'].every((key) => asMap(map, name).has(key)))
    fail(`${name}: invalid DateTime map`);
  const parts = ['year', 'month', 'day', 'hour', 'minute', 'second'].map((key) =>
    entry(map, key, name),
  );
  return dates.toEpoch(dates.civilTime(parts), 'utc') - entry(map, 'tz_offset', name);
}

export const datetimeNow = (): Value => dateTimeAt(Math.floor(Date.now() / 1000), timezoneOffset());
export const datetimeFromEpoch = (epoch: Value): Value =>
  dateTimeAt(asInt(epoch, 'datetime_from_epoch'));
export const datetimeToEpoch = (map: Value): Value => epochOf(map, 'datetime_to_epoch');
export const datetimeToUtc = (map: Value): Value => dateTimeAt(epochOf(map, 'datetime_to_utc'));
export const datetimeToIso = (map: Value): Value => datetimeFormat(map, '%Y-%m-%dT%H:%M:%SZ');
export const datetimeSub = (a: Value, b: Value): Value =>
  durationOf((epochOf(a, 'datetime_sub') - epochOf(b, 'datetime_sub')) * 1000);

export function datetimeToLocal(map: Value): Value {
  const epoch = epochOf(map, 'datetime_to_local');
  return dateTimeAt(epoch, 0 - new Date(epoch * 1000).getTimezoneOffset() * 60);
}

export function datetimeFormat(map: Value, format: Value): Value {
  return dates.strftime(
    asString(format, 'datetime_format'),
    dates.fromEpoch(epochOf(map, 'datetime_format'), 'utc'),
  );
}

export function datetimeAddDuration(map: Value, length: Value): Value {
  const name = 'datetime_add_duration';
  return dateTimeAt(epochOf(map, name) + Math.trunc(totalOf(length, name) / 1000));
}

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d):(\d\d)(?:\.\d+)?)?(?:Z|([+-])(\d\d):?(\d\d)?)?$/;

export function datetimeFromIso(text: Value): Value {
  const parts = ISO.exec(asString(text, 'datetime_from_iso')) ?? [];
  const numbers = parts.slice(1).map((digits) => Number(digits ?? 0));
  const moment = dates.civilTime(numbers);
  if (parts.length === 0 || dates.calendarFault(moment))
    fail(`datetime_from_iso: failed to parse "${text as string}"`);
  const offset = (numbers[7] * 60 + numbers[8]) * (parts[7] === '-' ? -60 : 60);
  return dateTimeAt(dates.toEpoch(moment, 'utc') - offset);
}
