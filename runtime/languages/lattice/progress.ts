// The module `progress`: bars on standard error, redrawn in place on a terminal.
import { isTerminal, writeErrorBytes } from '../../host/output.js';
import { blocking, callSuspending, type Steps } from '../../values/tasks.js';
import { asArray, asInt, intOr } from './arguments.js';
import { callable } from './callables.js';
import { unit, type Value } from './values.js';

interface Bar {
  readonly label: string;
  readonly total: number;
  done: number;
  /** When it was last drawn. */
  drawn: number;
}

const REDRAW_INTERVAL = 100;
const bars: (Bar | undefined)[] = [];

export function progressTermWidth(): number {
  return (isTerminal('stderr') && process.stderr.columns) || 80;
}

function draw(bar: Bar, end: string): void {
  const { label, total, done } = bar;
  const part = total > 0 ? Math.min(1, Math.max(0, done / total)) : 1;
  const [before, after] = [`${label}: ${Math.floor(part * 100)}% |`, `| ${done}/${total}`];
  const width = Math.max(10, progressTermWidth() - before.length - after.length - 1);
  const filled = '#'.repeat(Math.round(part * width)).padEnd(width);
  writeErrorBytes(`${isTerminal('stderr') ? '\r' : ''}${before}${filled}${after}${end}`);
  bar.drawn = Date.now();
}

export function progressNew(total: Value, label?: Value): number {
  const bar = {
    label: typeof label === 'string' ? label : 'Progress',
    total: asInt(total, 'progress.new'),
    done: 0,
    drawn: 0,
  };
  return bars.push(bar) - 1;
}

export function progressUpdate(handle: Value, count?: Value): Value {
  const bar = bars[asInt(handle, 'progress.update')];
  if (bar === undefined) return unit;
  bar.done += intOr(count, 1);
  if (isTerminal('stderr') && Date.now() - bar.drawn >= REDRAW_INTERVAL) draw(bar, '');
  return unit;
}

export function progressFinish(handle: Value): Value {
  const at = asInt(handle, 'progress.finish');
  if (bars[at]) draw(bars[at], '\n');
  bars[at] = undefined;
  return unit;
}

export function* progressEachSteps(given: Value, label: Value, callback: Value): Steps<Value> {
  const items = asArray(given, 'progress.each').slice();
  const handle = progressNew(items.length, label);
  for (const item of items) {
    yield* callSuspending(callable(callback, 1), item);
    progressUpdate(handle);
  }
  return progressFinish(handle);
}

export const progressEach = /* @__PURE__ */ blocking(progressEachSteps);
