import { KoineError } from '../../values/errors.js';
import { isInt } from '../../values/numbers.js';
import { type FormatArguments, printf } from '../../values/printf.js';
import { chr, ord, wholePart } from './conversion.js';
import { display } from './display.js';
import { fail, KeyError, TypeError } from './errors.js';
import { expectDouble, expectHash, expectString } from './expect.js';
import { quoted } from './quoting.js';
import type { Value, Vector } from './values.js';

/** Arguments that do not suit the format, in number or in type, leave it unchanged. */
export function sprintf(fmt: Value, ...args: Vector): string {
  const format = expectString(fmt, 'sprintf');
  // %(name)s wants a mapping, which the arguments never are.
  if (format.includes('%(') && format.replaceAll('%%', '').includes('%(')) return format;
  let used = 0;
  const next = (): Value => (used < args.length ? args[used++] : fail(TypeError, 'too few'));
  try {
    const text = printf(format, formatArguments(next));
    return used === args.length ? text : format;
  } catch (error) {
    if (error instanceof KoineError && error.type === TypeError) return format;
    throw error;
  }
}

export { sprintf as format };

function formatArguments(next: () => Value): FormatArguments {
  return {
    integer(conversion) {
      const value = next();
      if (isInt(value)) return value;
      if (typeof value !== 'boolean' && !'diu'.includes(conversion)) fail(TypeError, 'no Integer');
      return wholePart(expectDouble(value, 'sprintf'));
    },
    float: () => expectDouble(next(), 'sprintf'),
    text(conversion) {
      const value = next();
      if (conversion === 's') return display(value);
      if (conversion === 'c') return chr(typeof value === 'string' ? ord(value) : value);
      return conversion === 'r' || conversion === 'a' ? quoted(value) : undefined;
    },
  };
}

export function paste(sep: Value = ' ', ...parts: Vector): string {
  return parts.map(display).join(expectString(sep, 'paste'));
}

/** Fills each `{{key}}`. */
export function template(tmpl: Value, values: Value): string {
  return fillKeys(expectString(tmpl, 'template'), /\{\{([^}]+)\}\}/g, values, 'template');
}

/** Fills each `{key}`. */
export function stringFormat(text: string, values: Value): string {
  return fillKeys(text, /\{([\p{L}\p{N}_]+)\}/gu, values, 'format');
}

function fillKeys(text: string, placeholder: RegExp, values: Value, where: string): string {
  const hash = expectHash(values, where);
  return text.replace(placeholder, (_, written: string) => {
    const value = hash.get(written.trim());
    if (value !== undefined) return display(value);
    return fail(KeyError, quoted(`[Frankie] ${where}: key '${written.trim()}' not found in hash`));
  });
}

/** `paste` with no `sep:`. */
export function pasteWords(...parts: Vector): string {
  return paste(' ', ...parts);
}
