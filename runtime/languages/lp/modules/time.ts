// `time` and `datetime`. A timestamp is a float of seconds, and clocks show local time.
import { strptime } from '../../../values/date-parsing.js';
import * as dates from '../../../values/dates.js';
import { orMarker } from '../../../values/errors.js';
import { type Numeric, toDouble } from '../../../values/numbers.js';
import { pause, type Steps } from '../../../values/tasks.js';

export { isLeapYear as datetimeIsLeapYear } from '../../../values/dates.js';

export const timeTime = (): number => (performance.timeOrigin + performance.now()) / 1000;

export function* timeSleep(seconds: Numeric): Steps<null> {
  yield* pause(toDouble(seconds) * 1000 || 0);
  return null;
}

const localTime = (stamp: number): dates.CivilTime => dates.fromEpoch(Math.trunc(stamp), 'local');

export const datetimeTimestamp = (): number => Math.floor(Date.now() / 1000);
export const datetimeNow = (): string => datetimeFormat(datetimeTimestamp(), '%F %T');
export const datetimeToday = (): string => datetimeFormat(datetimeTimestamp(), '%F');
export const datetimeFormat = (stamp: number, format: string): string =>
  dates.strftime(format, localTime(stamp));

export function datetimeParse(text: string, format: string): number {
  const parsed = orMarker(undefined, () => strptime(text, format));
  return parsed ? dates.toEpoch(parsed.time, 'local') : 0;
}

export const datetimeDiff = (a: number, b: number): number => a - b;
export const datetimeAddSeconds = (stamp: number, count: number): number => stamp + count;
export const datetimeAddHours = (stamp: number, count: number): number => stamp + count * 3600;
export const datetimeAddDays = (stamp: number, count: number): number =>
  stamp + count * dates.SECONDS_PER_DAY;
export const datetimeYear = (stamp: number): number => localTime(stamp).year | 0;
export const datetimeMonth = (stamp: number): number => localTime(stamp).month | 0;
export const datetimeDay = (stamp: number): number => localTime(stamp).day | 0;
export const datetimeDayOfYear = (stamp: number): number => dates.dayOfYear(localTime(stamp)) | 0;
export const datetimeWeekday = (stamp: number): number =>
  ((dates.weekdayOf(localTime(stamp)) + 6) % 7) | 0;

export function datetimeDaysInMonth(year: number, month: number): number {
  return month >= 1 && month <= 12 ? dates.daysInMonth(year, month) : 0;
}
