// What `raise`, `rescue`, constants, unknown names and `require` need at run time.
import { lateLoading } from '../../host/late-loading.js';
import { builtin } from '../../host/node.js';
import { writeError } from '../../host/output.js';
import { programPath } from '../../host/process.js';
import { type ErrorType, KoineError } from '../../values/errors.js';
import { display } from './display.js';
import { NameError, refuse, RuntimeError } from './errors.js';
import { expectString } from './expect.js';
import type { Lambda, Value, Vector } from './values.js';

const constants = /* @__PURE__ */ new Map<string, Value>();
const required = /* @__PURE__ */ new Set<string>();

export function newError(value: Value = 'there is no error to raise again'): KoineError {
  return new KoineError(RuntimeError, display(value));
}

/** By name, so that an imported module's TypeError is one too. */
export function isError(error: KoineError, name: string): boolean {
  let type: ErrorType | undefined = error.type;
  while (type && type.name !== name) type = type.parent;
  return type !== undefined;
}

export function messageOf(error: KoineError): string {
  return error.message;
}

export function unknownName(name: string, hint?: string): never {
  throw new KoineError(NameError, `name '${name}' is not defined`, hint);
}

export function keepConstant(name: string, value: Value): Value {
  if (constants.has(name)) writeError(`[Frankie] Warning: reassignment of constant ${name}\n`);
  else constants.set(name, value);
  return constants.get(name) as Value;
}

/** Loads a file that was not known when the program was compiled. */
export function requireLate(path: Value): null {
  const { resolve, dirname } = builtin('path');
  const name = fileName(path);
  const file = [resolve(name), resolve(dirname(programPath()), name)].find(
    builtin('fs').existsSync,
  );
  if (file === undefined) return notFound(name);
  if (required.has(file) || file === resolve(programPath())) return null;
  required.add(file);
  const report = lateLoading().run?.(file);
  if (report === undefined) return null;
  required.delete(file);
  return refuse(`require: cannot load '${name}'\n${report.trimEnd()}`);
}

/** @param choices The path and the loader of each file that was compiled in, in turn. */
export function requireIncluded(path: Value, choices: Vector): null {
  const name = fileName(path);
  const parts: string[] = [];
  for (const part of name.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && (part !== '' || parts.length === 0)) parts.push(part);
  }
  const at = choices.indexOf(parts.join('/'));
  return at < 0 ? notFound(name) : ((choices[at + 1] as Lambda)() as null);
}

function fileName(path: Value): string {
  return expectString(path, 'require').replace(/(\.fk)?$/, '.fk');
}

function notFound(name: string): never {
  return refuse(`require: file not found: '${name}'`);
}
