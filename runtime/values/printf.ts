// `%` formatting with C's flags, width and precision. A language supplies the arguments.
import { Fault } from './errors.js';
import { formatExponent, formatFixed, formatGeneral } from './float-text.js';
import type { Int } from './integer.js';
import { sliceText, textLength } from './text.js';

export interface Directive {
  /** Any of `-+ #0`. */
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly conversion: string;
}

/** Each method takes the next argument, and raises the language's error if it does not suit. */
export interface FormatArguments {
  /** For `d i u o x X`, and for a `*` width or precision. */
  integer(conversion: string): Int;
  /** For `e E f F g G`. */
  float(): number;
  /** For any other conversion; undefined if the language does not have it. */
  text(conversion: string): string | undefined;
}

const DIRECTIVE = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]{0,2}(.?)/suy;

export function printf(format: string, args: FormatArguments): string {
  let output = '';
  let done = 0;
  for (let start; (start = format.indexOf('%', done)) >= 0;) {
    DIRECTIVE.lastIndex = start;
    const [whole, flags, width, precision, conversion] = DIRECTIVE.exec(format) as RegExpExecArray;
    if (conversion === '') throw new Fault('value', 'incomplete format');
    const columns = amount(width, args);
    const places = precision === undefined ? -1 : amount(precision, args);
    const directive = {
      flags: columns < 0 ? `-${flags}` : flags,
      width: Math.abs(columns),
      precision: places < 0 ? undefined : places,
      conversion,
    };
    output += format.slice(done, start);
    done = start + whole.length;
    output += convert(directive, args) ?? unsupported(conversion, done - conversion.length);
  }
  return output + format.slice(done);
}

/** Negative numbers keep their sign in every base. */
function formatInteger(value: Int, directive: Directive): string {
  const { flags, precision = 0, conversion } = directive;
  const radix = conversion === 'o' ? 8 : conversion === 'x' || conversion === 'X' ? 16 : 10;
  const digits = (value < 0 ? -value : value).toString(radix).padStart(precision, '0');
  const prefix = radix !== 10 && flags.includes('#') ? `0${conversion}` : '';
  const body = conversion === 'X' ? digits.toUpperCase() : digits;
  return fill(signFor(value < 0, flags) + prefix, body, directive, true);
}

export function formatFloat(value: number, directive: Directive): string {
  const { flags, precision = 6, conversion } = directive;
  const style = conversion.toLowerCase();
  const size = Math.abs(value);
  const keepsPoint = flags.includes('#');
  let body: string;
  if (style === 'f') body = formatFixed(size, precision);
  else if (style === 'e') body = formatExponent(size, precision);
  else body = formatGeneral(size, precision, keepsPoint);
  if (keepsPoint) body = body.replace(/^\d+(?=e|$)/, '$&.');
  if (style !== conversion) body = body.toUpperCase();
  const sign = signFor(value < 0 || Object.is(value, -0), flags);
  return fill(sign, body, directive, Number.isFinite(value));
}

function formatText(text: string, directive: Directive): string {
  const { precision, conversion } = directive;
  const isWhole = precision === undefined || conversion === 'c';
  return fill('', isWhole ? text : sliceText(text, 0, precision), directive, false);
}

function amount(written: string, args: FormatArguments): number {
  return Number(written === '*' ? args.integer('*') : written);
}

function convert(directive: Directive, args: FormatArguments): string | undefined {
  const { conversion } = directive;
  if (conversion === '%') return '%';
  if ('diuoxX'.includes(conversion)) return formatInteger(args.integer(conversion), directive);
  if ('eEfFgG'.includes(conversion)) return formatFloat(args.float(), directive);
  const text = args.text(conversion);
  return text === undefined ? undefined : formatText(text, directive);
}

function unsupported(conversion: string, index: number): never {
  const code = conversion.codePointAt(0)?.toString(16);
  const message = `unsupported format character '${conversion}' (0x${code}) at index ${index}`;
  throw new Fault('value', message);
}

function signFor(isNegative: boolean, flags: string): string {
  if (isNegative) return '-';
  return flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function fill(prefix: string, body: string, { flags, width }: Directive, zeros: boolean): string {
  const missing = width === 0 ? 0 : width - prefix.length - textLength(body);
  if (missing <= 0) return prefix + body;
  if (flags.includes('-')) return prefix + body + ' '.repeat(missing);
  if (zeros && flags.includes('0')) return prefix + '0'.repeat(missing) + body;
  return ' '.repeat(missing) + prefix + body;
}
