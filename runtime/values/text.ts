// Strings as sequences of code points. Most hold no surrogates, so that code units are code points;
// the rest get a table of offsets. Which is which is remembered, so a loop pays for it once.

/**
 * Where each code point starts, and then the end; null where units and code points agree. A slice
 * shares its parent's, so they count from the first, which need not be 0.
 */
type Offsets = Uint32Array | null;

interface Memory {
  size: number;
  readonly lengths: Set<number>;
  readonly offsets: Record<string, Offsets | undefined>;
}

const SURROGATE = /[\ud800-\udfff]/;
/** Up to this length, looking again costs less than remembering. */
const SHORT = 256;
const REMEMBERED = 64;
/** A prime, so that strings used in rotation all get their turn. */
const HITS_BETWEEN_LOOKUPS = 251;

// The last two strings found to have no surrogates.
let latest = '';
let earlier = '';
let hitsLeft = 0;
// The last that has some.
let astral = '';
let astralOffsets: Offsets = null;
let memory: Memory | undefined;
/** The last long slice, so that a loop which eats a string from one end never reads the rest. */
let slice: { readonly text: string; readonly offsets: Offsets; hitsLeft: number } | undefined;

function offsetsOf(text: string): Offsets {
  // `===` reads two equal strings to their ends unless V8 has interned them, which using one as a
  // property name does. So even a string that hits is looked up now and then.
  if ((text === latest || text === earlier) && --hitsLeft > 0) return null;
  return text === astral && --hitsLeft > 0 ? astralOffsets : lookUp(text);
}

function lookUp(text: string): Offsets {
  hitsLeft = HITS_BETWEEN_LOOKUPS;
  const offsets = text.length <= SHORT && !SURROGATE.test(text) ? null : recall(text);
  if (offsets !== null) {
    astral = text;
    astralOffsets = offsets;
  } else if (text !== latest) {
    earlier = latest;
    latest = text;
  }
  return offsets;
}

function recall(text: string): Offsets {
  if (slice?.text.length === text.length && slice.hitsLeft-- > 0 && slice.text === text) {
    return slice.offsets;
  }
  if (memory === undefined || memory.size >= REMEMBERED) {
    memory = { size: 0, lengths: new Set(), offsets: Object.create(null) as Memory['offsets'] };
  }
  // Interning costs far more than one reading, so it waits until a length comes up again: that of
  // a string that grows in a loop never does.
  const isFamiliar = memory.lengths.has(text.length);
  const known = isFamiliar ? memory.offsets[text] : undefined;
  if (known !== undefined) return known;
  const offsets = SURROGATE.test(text) ? measure(text) : null;
  if (isFamiliar) memory.offsets[text] = offsets;
  else memory.lengths.add(text.length);
  memory.size++;
  return offsets;
}

function measure(text: string): Uint32Array {
  const offsets = new Uint32Array(text.length + 1);
  let count = 0;
  for (let unit = 0; unit < text.length; unit += unitsAt(text, unit)) offsets[count++] = unit;
  offsets[count] = text.length;
  return offsets.subarray(0, count + 1);
}

/** How many code units the character that starts at `unit` takes. */
export function unitsAt(text: string, unit: number): number {
  return (text.codePointAt(unit) ?? 0) > 0xffff ? 2 : 1;
}

export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

/** `a + b`, for a loop that asks a growing string its length: the result need not be read again. */
export function concatenate(a: string, b: string): string {
  const joined = a + b;
  if (a.length > SHORT && (a === latest || a === earlier) && !SURROGATE.test(b)) {
    if (a !== latest) earlier = latest;
    latest = joined;
    hitsLeft = HITS_BETWEEN_LOOKUPS;
  }
  return joined;
}

/** Whether a value is a string whose code units are its code points. */
export function isPlainText(value: unknown): boolean {
  return typeof value === 'string' && offsetsOf(value) === null;
}

export function textLength(text: string): number {
  const offsets = offsetsOf(text);
  return offsets === null ? text.length : offsets.length - 1;
}

/** Undefined out of range, which a negative index is. */
export function characterAt(text: string, index: number): string | undefined {
  const offsets = offsetsOf(text);
  if (index < 0) return undefined;
  if (offsets === null) return index < text.length ? text[index] : undefined;
  if (index >= offsets.length - 1) return undefined;
  const start = offsets[index] - offsets[0];
  return offsets[index + 1] - offsets[index] === 1 ? text[start] : text.slice(start, start + 2);
}

/** As `String.prototype.slice`: the bounds clamp, and negative ones count from the end. */
export function sliceText(text: string, start: number, end: number = Infinity): string {
  const offsets = offsetsOf(text);
  const part = offsets
    ? text.slice(unitOf(offsets, start), unitOf(offsets, end))
    : text.slice(start, end);
  if (part.length > SHORT) {
    const shared = offsets && offsets.subarray(clamp(offsets, start), clamp(offsets, end) + 1);
    slice = { text: part, offsets: shared, hitsLeft: HITS_BETWEEN_LOOKUPS };
  }
  return part;
}

function clamp(offsets: Uint32Array, index: number): number {
  const length = offsets.length - 1;
  return index < 0 ? Math.max(0, index + length) : Math.min(index, length);
}

function unitOf(offsets: Uint32Array, index: number): number {
  return offsets[clamp(offsets, index)] - offsets[0];
}

/** The index in code points of an offset in code units, such as a RegExp gives. */
export function indexOfUnit(text: string, unit: number): number {
  const offsets = unit <= 0 ? null : offsetsOf(text);
  if (offsets === null) return unit;
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle] - offsets[0] < unit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the first `part` at or after `from`, which is not negative; -1 if there is none. */
export function findText(text: string, part: string, from: number = 0): number {
  const offsets = from === 0 ? null : offsetsOf(text);
  return indexOfUnit(text, text.indexOf(part, offsets === null ? from : unitOf(offsets, from)));
}

export function findLastText(text: string, part: string): number {
  return indexOfUnit(text, text.lastIndexOf(part));
}

/** Orders by code point, where `<` would put U+FFFD after an emoji. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let unit = 0; unit < shared; unit++) {
    if (a.charCodeAt(unit) !== b.charCodeAt(unit)) {
      return (a.codePointAt(unit) as number) - (b.codePointAt(unit) as number);
    }
  }
  return a.length - b.length;
}

export function characters(text: string): string[] {
  return SURROGATE.test(text) ? [...text] : text.split('');
}

export function reverseText(text: string): string {
  return characters(text).reverse().join('');
}

export function padStart(text: string, width: number, fill: string = ' '): string {
  return padding(fill, width - textLength(text)) + text;
}

export function padEnd(text: string, width: number, fill: string = ' '): string {
  return text + padding(fill, width - textLength(text));
}

function padding(fill: string, count: number): string {
  if (count <= 0 || fill === '') return '';
  if (fill.length === 1) return fill.repeat(count);
  return sliceText(fill.repeat(Math.ceil(count / textLength(fill))), 0, count);
}

/** Drops from the start every character that is in `set`. */
export function trimStart(text: string, set: string): string {
  let start = 0;
  while (start < text.length) {
    const next = start + unitsAt(text, start);
    if (!set.includes(text.slice(start, next))) break;
    start = next;
  }
  return text.slice(start);
}

export function trimEnd(text: string, set: string): string {
  let end = text.length;
  while (end > 0) {
    const previous = end - unitsAt(text, end - 2);
    if (!set.includes(text.slice(previous, end))) break;
    end = previous;
  }
  return text.slice(0, end);
}

export function trim(text: string, set: string): string {
  return trimEnd(trimStart(text, set), set);
}

/** Literal on both sides: `$&` means nothing. */
export function replaceFirst(text: string, part: string, replacement: string): string {
  const at = text.indexOf(part);
  return at < 0 ? text : text.slice(0, at) + replacement + text.slice(at + part.length);
}

/** Literal on both sides. An empty `part` is found around every character. */
export function replaceAll(text: string, part: string, replacement: string): string {
  return (part === '' ? ['', ...characters(text), ''] : text.split(part)).join(replacement);
}

/** Keeps empty fields, and after `cuts` cuts leaves the rest whole. `''` splits all characters. */
export function splitText(text: string, separator: string, cuts: number = Infinity): string[] {
  const fields = separator === '' ? characters(text) : text.split(separator);
  if (fields.length > cuts + 1) fields.push(fields.splice(cuts).join(separator));
  return fields;
}

/** The lines without their LF or CRLF. A line end at the very end starts no further line. */
export function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines[lines.length - 1] === '') lines.pop();
  return lines;
}

/** Occurrences that do not overlap. An empty `part` is found around every character. */
export function countText(text: string, part: string): number {
  if (part === '') return textLength(text) + 1;
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

/** The line and column, both from 1, of an offset in code units. */
export function positionOf(text: string, unit: number): { line: number; column: number } {
  const before = text.slice(0, unit);
  const column = textLength(before.slice(before.lastIndexOf('\n') + 1)) + 1;
  return { line: countText(before, '\n') + 1, column };
}

/** Drops a byte order mark, whether decoded or as the three bytes of a byte string. */
export function withoutBom(text: string): string {
  if (text.startsWith('\ufeff')) return text.slice(1);
  return text.startsWith('\xef\xbb\xbf') ? text.slice(3) : text;
}
