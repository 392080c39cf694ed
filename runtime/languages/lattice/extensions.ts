import { asString } from './arguments.js';
import { fail } from './errors.js';
import { sqliteExtension } from './sqlite.js';
import type { Value } from './values.js';

/** Gives a Map of an extension's functions. */
export function requireExt(given: Value): Value {
  const name = asString(given, 'require_ext');
  return name === 'sqlite'
    ? sqliteExtension()
    : fail(`require_ext: cannot find extension '${name}'`);
}
