// Characters are integers, and only ASCII has classes.
import { isAsciiSpace } from '../../values/bytes.js';
import type { Int } from '../../values/integer.js';

export { isBlank as isWhitespace } from '../../values/bytes.js';

export const isDigit = (code: Int): boolean => code >= 48 && code <= 57;
export const isUpper = (code: Int): boolean => code >= 65 && code <= 90;
export const isLower = (code: Int): boolean => code >= 97 && code <= 122;
export const isAlpha = (code: Int): boolean => isLower(code) || isUpper(code);
export const isAlnum = (code: Int): boolean => isAlpha(code) || isDigit(code);

export const digitValue = (code: Int): number => (isDigit(code) ? (code as number) - 48 : -1);
export const charToLower = (code: Int): Int => (isUpper(code) ? (code as number) + 32 : code);
export const charToUpper = (code: Int): Int => (isLower(code) ? (code as number) - 32 : code);

// C's own tests give the bit that glibc's table has for the class, and programs print it.
export const isupper = (code: Int): number => (isUpper(code) ? 256 : 0);
export const islower = (code: Int): number => (isLower(code) ? 512 : 0);
export const isalpha = (code: Int): number => (isAlpha(code) ? 1024 : 0);
export const isdigit = (code: Int): number => (isDigit(code) ? 2048 : 0);
export const isspace = (code: Int): number => (isAsciiSpace(Number(code)) ? 8192 : 0);
export const isprint = (code: Int): number => (code >= 32 && code < 127 ? 16384 : 0);
export const ispunct = (code: Int): number => (code > 32 && code < 127 && !isAlnum(code) ? 4 : 0);
export const isalnum = (code: Int): number => (isAlnum(code) ? 8 : 0);
