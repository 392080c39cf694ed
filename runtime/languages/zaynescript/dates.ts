// core:Date. Everything is in local time.
import {
  civilTime,
  type CivilTime,
  fromEpoch,
  strftime,
  toEpoch,
  weekdayOf,
} from '../../values/dates.js';
import { float } from '../../values/numbers.js';
import { refuse } from './errors.js';
import { nativeClass } from './natives.js';
import { Native, type NativeClass, numberOf, type Value } from './values.js';

const WRITTEN = /^\s*(-?\d+)[-/](\d+)[-/](\d+)(?:[ T]+(\d+)(?::(\d+)(?::(\d+))?)?)?/;

class Moment extends Native {
  constructor(readonly milliseconds: number) {
    super();
  }

  get type(): NativeClass {
    return DATE;
  }

  get time(): CivilTime {
    return fromEpoch(Math.floor(this.milliseconds / 1000), 'local');
  }
}

function millisecondsOf(args: Value[]): number {
  if (args.length === 0) return Date.now();
  if (args.length === 1 && typeof args[0] === 'string') {
    const [year, month, ...rest] = WRITTEN.exec(args[0])?.slice(1) ?? [];
    if (year === undefined) return 0;
    return fromParts([Number(year), Number(month) - 1, ...rest.map((part) => Number(part ?? 0))]);
  }
  const numbers = args.map((arg) => numberOf(arg) ?? refuse('Date expects numbers or one string'));
  return numbers.length === 1 ? numbers[0] : fromParts(numbers.map(Math.trunc));
}

/** Months count from 0. */
function fromParts(parts: number[]): number {
  const [year, month, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0] = parts;
  const time = civilTime([year, month + 1, day, hour, minute, second]);
  return toEpoch(time, 'local') * 1000 + millisecond;
}

export const DATE: NativeClass = /* @__PURE__ */ nativeClass<Moment>(
  'Date',
  {
    getFullYear: [1, ({ time }) => time.year],
    getMonth: [1, ({ time }) => time.month - 1],
    getDate: [1, ({ time }) => time.day],
    getDay: [1, ({ time }) => weekdayOf(time)],
    getHours: [1, ({ time }) => time.hour],
    getMinutes: [1, ({ time }) => time.minute],
    getSeconds: [1, ({ time }) => time.second],
    getTime: [1, ({ milliseconds }) => float(milliseconds)],
    toString: [1, ({ time }: Moment) => strftime('%a %b %d %Y %H:%M:%S', time)] as const,
  },
  (...args) => new Moment(millisecondsOf(args)),
);
