// The program's surroundings: its end, arguments, environment, sleep and input.
import { loadDotenv } from '../../host/dotenv.js';
import { readLine } from '../../host/input.js';
import { isNode } from '../../host/node.js';
import { write, writeError } from '../../host/output.js';
import { getVariable, programArguments, sleep as sleepFor } from '../../host/process.js';
import { Exit, Fault } from '../../values/errors.js';
import type { Int } from '../../values/integer.js';
import { type Float, isInt, unbox } from '../../values/numbers.js';
import { anyToF, anyToI } from './conversion.js';
import { display } from './display.js';
import { EOFError, fail, ValueError } from './errors.js';
import { expectString } from './expect.js';
import type { Value, Vector } from './values.js';

/** Anything but a status is a last message, and the status is then 1. */
export function exit(code: Value = 0): never {
  if (code === null) throw new Exit(0);
  if (isInt(code) || typeof code === 'boolean') throw new Exit(Number(BigInt(code) & 255n));
  writeError(`${display(code)}\n`);
  throw new Exit(1);
}

export function argv(): Vector {
  return programArguments();
}

/** A program calls the second parameter `default`. */
export function env(key: Value, fallback: Value = null): Value {
  return getVariable(expectString(key, 'env')) ?? fallback;
}

export function sleep(seconds: Value): Value {
  const length = unbox(anyToF(seconds));
  if (!(length >= 0)) fail(ValueError, 'sleep length must be non-negative');
  sleepFor(length * 1000);
  return seconds;
}

export function input(prompt: Value = ''): string {
  write(display(prompt));
  return readLine() ?? fail(EOFError, 'EOF when reading a line');
}

export function inputInt(prompt: Value = ''): Int {
  return anyToI(input(prompt));
}

export function inputFloat(prompt: Value = ''): Float {
  return anyToF(input(prompt));
}

/** Loads `.env` from the working directory. One that cannot be read is no reason not to start. */
export function loadEnvironment(): null {
  try {
    if (isNode()) loadDotenv();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    writeError(`[Frankie] Warning: cannot load .env: ${error.message}\n`);
  }
  return null;
}
