import { asString } from './arguments.js';
import { cExtension } from './c-extensions.js';
import { sqliteExtension } from './sqlite.js';
import type { Value } from './values.js';

/** Gives a Map of an extension's functions. */
export function requireExt(given: Value): Value {
  const name = asString(given, 'require_ext');
  return name === 'sqlite' ? sqliteExtension() : cExtension(name);
}
