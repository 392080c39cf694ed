// Assertions print a mark and carry on, whether they hold or not.
import { isErrorOf, type KoineError } from '../../values/errors.js';
import { equal } from './comparison.js';
import { display, puts } from './display.js';
import { caught, typeNamed } from './errors.js';
import { expectBlock, expectString } from './expect.js';
import { quoted } from './quoting.js';
import { regexOf } from './regex.js';
import { withStrictIndexes } from './strict-indexes.js';
import { report } from './test-report.js';
import { truthy } from './truth.js';
import type { Lambda, Value } from './values.js';

function label(msg: Value, standard: () => string): string {
  return truthy(msg) ? display(msg) : standard();
}

/** Only `false` and `nil` fail, unlike in a condition. */
export function assertTrue(value: Value, msg: Value = null): null {
  const standard = (): string => 'assertion';
  return report(value !== false && value !== null, label(msg, standard));
}

export function assertEq(actual: Value, expected: Value, msg: Value = null): null {
  const ok = equal(actual, expected);
  const standard = (): string =>
    ok
      ? `${quoted(actual)} == ${quoted(expected)}`
      : `expected ${quoted(expected)}, got ${quoted(actual)}`;
  return report(ok, label(msg, standard));
}

export function assertNeq(actual: Value, expected: Value, msg: Value = null): null {
  const ok = !equal(actual, expected);
  const standard = (): string =>
    ok
      ? `${quoted(actual)} != ${quoted(expected)}`
      : `expected values to differ, both were ${quoted(actual)}`;
  return report(ok, label(msg, standard));
}

export function assertNil(value: Value, msg: Value = null): null {
  const ok = value === null;
  const standard = (): string => (ok ? 'value is nil' : `expected nil, got ${quoted(value)}`);
  return report(ok, label(msg, standard));
}

export function assertMatch(value: Value, pattern: Value, msg: Value = null): null {
  const regex = regexOf(pattern, 'assert_match');
  const standard = (): string => `${quoted(value)} =~ ${quoted(regex.pattern)}`;
  return report(regex.find(display(value)) !== null, label(msg, standard));
}

export function assertRaises(fn: Value, msg: Value = null): null {
  const error = errorOf(expectBlock(fn, 0, 'assert_raises'));
  const text = label(msg, () => 'expected an error to be raised');
  return error ? report(true, text) : report(false, `${text} (no error was raised)`);
}

/** A name that is no error type, such as `Exception`, stands for any error. */
export function assertRaisesTyped(fn: Value, errorType: Value, msg: Value = null): null {
  const body = expectBlock(fn, 0, 'assert_raises_typed');
  const name = expectString(errorType, 'assert_raises_typed');
  const error = errorOf(name === 'IndexError' ? () => withStrictIndexes(body) : body);
  const text = label(msg, () => `expected ${name} to be raised`);
  if (error === undefined) return report(false, `${text} (no error was raised)`);
  const type = typeNamed(name);
  const ok = type === undefined || isErrorOf(error, type);
  return report(ok, ok ? text : `${text} (got ${error.type.name} instead)`);
}

function errorOf(body: Lambda): KoineError | undefined {
  try {
    body();
    return undefined;
  } catch (thrown) {
    return caught(thrown);
  }
}

/** Groups assertions under a title. */
export function describe(title: Value, block: Value): null {
  const body = expectBlock(block, 0, 'describe');
  announce(title);
  body();
  return null;
}

export function announce(title: Value): null {
  return puts(`  ${display(title)}`);
}
