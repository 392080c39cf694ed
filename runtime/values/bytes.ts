// Byte strings: JavaScript strings that hold one byte in each code unit. ASCII text is its own byte
// string, so the conversions at a program's edges usually cost one scan.

const NON_ASCII = /[\x80-\uffff]/;
/** Few enough arguments for any stack. */
const CHUNK = 8192;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

export function encodeUtf8(text: string): Uint8Array {
  return (encoder ??= new TextEncoder()).encode(text);
}

/** Malformed bytes become U+FFFD, and a byte order mark is kept. */
function decodeUtf8(array: Uint8Array): string {
  return (decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(array);
}

/** Undefined if the bytes are not UTF-8. */
export function decodeUtf8Strictly(array: Uint8Array): string | undefined {
  const text = decodeUtf8(array);
  if (!text.includes('\ufffd')) return text;
  const again = encodeUtf8(text);
  const isSame = again.length === array.length && again.every((byte, at) => byte === array[at]);
  return isSame ? text : undefined;
}

export function bytesFromArray(array: Uint8Array): string {
  let bytes = '';
  for (let start = 0; start < array.length; start += CHUNK) {
    bytes += Reflect.apply(String.fromCharCode, null, array.subarray(start, start + CHUNK));
  }
  return bytes;
}

export function bytesToArray(bytes: string): Uint8Array {
  const array = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) array[index] = bytes.charCodeAt(index);
  return array;
}

/** The UTF-8 of `text`. */
export function bytesFromText(text: string): string {
  return isAscii(text) ? text : bytesFromArray(encodeUtf8(text));
}

export function bytesToText(bytes: string): string {
  return isAscii(bytes) ? bytes : decodeUtf8(bytesToArray(bytes));
}

export function upperAscii(bytes: string): string {
  if (isAscii(bytes)) return bytes.toUpperCase();
  return bytes.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function lowerAscii(bytes: string): string {
  if (isAscii(bytes)) return bytes.toLowerCase();
  return bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

export function capitalizeAscii(bytes: string): string {
  return upperAscii(bytes.slice(0, 1)) + lowerAscii(bytes.slice(1));
}

export function reverseBytes(bytes: string): string {
  return bytes.split('').reverse().join('');
}

/** C's `isspace`. JavaScript's `trim` would also take 0xA0, the last byte of `à`. */
export function isAsciiSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

export function trimAsciiStart(bytes: string): string {
  let start = 0;
  while (start < bytes.length && isAsciiSpace(bytes.charCodeAt(start))) start++;
  return bytes.slice(start);
}

export function trimAsciiEnd(bytes: string): string {
  let end = bytes.length;
  while (end > 0 && isAsciiSpace(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(0, end);
}

export function trimAscii(bytes: string): string {
  return trimAsciiEnd(trimAsciiStart(bytes));
}

/** A space, a tab or a line end: `isspace` without the form feed and the vertical tab. */
export function isBlank(code: number | bigint): boolean {
  return code === 32 || code === 9 || code === 10 || code === 13;
}

export function trimBlanksStart(bytes: string): string {
  let start = 0;
  while (start < bytes.length && isBlank(bytes.charCodeAt(start))) start++;
  return bytes.slice(start);
}

export function trimBlanksEnd(bytes: string): string {
  let end = bytes.length;
  while (end > 0 && isBlank(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(0, end);
}

export function trimBlanks(bytes: string): string {
  return trimBlanksEnd(trimBlanksStart(bytes));
}
