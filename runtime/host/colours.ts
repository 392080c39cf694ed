import { useColour } from './output.js';

const CODES = { red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 };

/** Text for standard output: in colour on a terminal, and plain anywhere else. */
export function paint(colour: keyof typeof CODES, text: string): string {
  return useColour('stdout') ? `\x1b[${CODES[colour]}m${text}\x1b[0m` : text;
}
