// `unittest`. Its assertions print and count: they never raise, nor change the exit status.
import { paint } from '../../../host/colours.js';
import { writeBytes } from '../../../host/output.js';
import { bytesFromText } from '../../../values/bytes.js';
import { formatFixed } from '../../../values/float-text.js';
import { equal, greater, less } from '../comparison.js';
import { floatText, toStr } from '../display.js';
import { isIn } from '../iteration.js';
import type { Value } from '../values.js';

let passed = 0;
let failed = 0;

function check(holds: boolean, label: string = '', detail?: string): null {
  if (holds) passed++;
  else failed++;
  const mark = holds ? paint('green', '✓ PASS:') : paint('red', '✗ FAIL:');
  writeBytes(`  ${bytesFromText(mark)} ${label}${holds || !detail ? '' : ` - ${detail}`}\n`);
  return null;
}

const shown = (value: Value): string => (typeof value === 'string' ? `'${value}'` : toStr(value));

export function unittestAssertEqual(actual: Value, wanted: Value, label?: string): null {
  return check(equal(actual, wanted), label, `expected ${shown(wanted)}, got ${shown(actual)}`);
}

export function unittestAssertNotEqual(a: Value, b: Value, label?: string): null {
  return check(!equal(a, b), label, typeof a === 'string' ? 'expected not equal' : undefined);
}

export const unittestAssertTrue = (holds: boolean, label?: string): null => check(holds, label);
export const unittestAssertFalse = (holds: boolean, label?: string): null => check(!holds, label);

export function unittestAssertNear(a: number, b: number, margin: number, label?: string): null {
  const detail = `expected ${floatText(a)} near ${floatText(b)} (eps ${floatText(margin)})`;
  return check(Math.abs(a - b) < margin, label, detail);
}

export function unittestAssertGreater(a: Value, b: Value, label?: string): null {
  return check(greater(a ?? 0, b ?? 0), label, `expected ${shown(a)} > ${shown(b)}`);
}

export function unittestAssertLess(a: Value, b: Value, label?: string): null {
  return check(less(a ?? 0, b ?? 0), label, `expected ${shown(a)} < ${shown(b)}`);
}

export function unittestAssertContains(whole: Value, part: Value, label?: string): null {
  return check(
    whole !== null && isIn(part, whole),
    label,
    `${shown(part)} not found in ${shown(whole)}`,
  );
}

export function unittestAssertNone(value: Value, label?: string): null {
  return check(value === null, label, 'expected None/NULL');
}

export function unittestAssertNotNone(value: Value, label?: string): null {
  return check(value !== null, label, 'expected not None/NULL');
}

export function unittestSummary(): null {
  const percent = formatFixed((100 * passed) / (passed + failed || 1), 1);
  writeBytes(`\n  Results: ${passed} passed, ${failed} failed (${percent}%)\n`);
  return null;
}

export function unittestReset(): null {
  passed = failed = 0;
  return null;
}
