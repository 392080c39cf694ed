// Characters are integers, and only ASCII has classes.
import { isAsciiSpace } from '../../values/bytes.js';
import type { Int } from '../../values/integer.js';

export const isDigit = (code: Int): boolean => code >= 48 && code <= 57;
export const isUpper = (code: Int): boolean => code >= 65 && code <= 90;
export const isLower = (code: Int): boolean => code >= 97 && code <= 122;
export const isAlpha = (code: Int): boolean => isLower(code) || isUpper(code);
export const isAlnum = (code: Int): boolean => isAlpha(code) || isDigit(code);
export const isWhitespace = (code: Int): boolean =>
  code === 32 || code === 9 || code === 10 || code === 13;

export const digitValue = (code: Int): number => (isDigit(code) ? (code as number) - 48 : -1);
export const charToLower = (code: Int): Int => (isUpper(code) ? (code as number) + 32 : code);
export const charToUpper = (code: Int): Int => (isLower(code) ? (code as number) - 32 : code);

// C's own tests promise only "not zero" for a member of the class.
export const isalpha = (code: Int): number => Number(isAlpha(code));
export const isdigit = (code: Int): number => Number(isDigit(code));
export const isalnum = (code: Int): number => Number(isAlnum(code));
export const isupper = (code: Int): number => Number(isUpper(code));
export const islower = (code: Int): number => Number(isLower(code));
export const isspace = (code: Int): number => Number(isAsciiSpace(Number(code)));
export const isprint = (code: Int): number => Number(code >= 32 && code < 127);
export const ispunct = (code: Int): number => Number(code > 32 && code < 127 && !isAlnum(code));
