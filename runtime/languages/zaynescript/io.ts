// core:io
import { readLine } from '../../host/input.js';
import { write } from '../../host/output.js';
import { parseDoublePrefix } from '../../values/number-parsing.js';
import { display } from './display.js';
import { refuse } from './errors.js';
import { stringArgument } from './natives.js';
import { numberOf, type Routine, type Value } from './values.js';

export function print(...values: Value[]): null {
  write(spaced(values));
  return null;
}

export function println(...values: Value[]): null {
  write(`${spaced(values)}\n`);
  return null;
}

function spaced(values: Value[]): string {
  let text = values.length > 0 ? display(values[0]) : '';
  for (let at = 1; at < values.length; at++) text += ` ${display(values[at])}`;
  return text;
}

export function scan(...args: Value[]): string | null {
  if (args.length > 1) refuse('scan() expects 0 or 1 argument');
  if (args.length === 1) write(stringArgument(args[0], 'scan'));
  return readLine() ?? null;
}

export function parseNum(text: Value): number {
  return parseDoublePrefix(stringArgument(text, 'parseNum')).value;
}

export function format(...args: Value[]): string {
  const [template] = args;
  if (args.length === 0) refuse('format() expects at least 1 argument');
  if (typeof template !== 'string') refuse('format() expects the first argument to be a string');
  let next = 1;
  return template.replaceAll('{}', (hole) => (next < args.length ? display(args[next++]) : hole));
}

export function clearScreen(): null {
  return print('\x1b[2J\x1b[H');
}

export function setColor(...colours: Value[]): null {
  if (colours.length > 2) refuse('setColor() expects 0, 1, or 2 arguments (fg, bg)');
  const codes = colours.map((colour) =>
    Math.trunc(numberOf(colour) ?? refuse('setColor() expects numbers as its arguments')),
  );
  return print(`\x1b[${codes.join(';') || 0}m`);
}

export function decompile(routine: Value): string {
  const source = typeof routine === 'function' && (routine as Routine).signature?.data?.source;
  return source || refuse('decompile() expects a user function as its argument');
}
