// Programs see the text of a JSON error, so it has the words and the place that serde_json gives.
import type { JsonError, JsonProblem } from '../../../values/json.js';
import { positionOf } from '../../../values/text.js';

const WORDS: Readonly<Partial<Record<JsonProblem, string>>> = {
  'expected a value': 'expected value',
  'expected a key': 'key must be a string',
  "expected ':'": 'expected `:`',
  "expected ',' or ']'": 'expected `,` or `]`',
  "expected ',' or '}'": 'expected `,` or `}`',
  'misspelt literal': 'expected ident',
  'malformed number': 'invalid number',
  'malformed escape': 'invalid escape',
  'control character in a string':
    'control character (\\u0000-\\u001F) found while parsing a string',
  'text after the value': 'trailing characters',
  'nesting too deep': 'recursion limit exceeded',
};

/** The place is that of the last byte that was looked at. */
export function describeJsonError({ problem, place }: JsonError, text: string): string {
  const { offset } = place;
  const end = place.atEnd ? Infinity : offset + lengthOf(problem, text, offset);
  const { line, column } = positionOf(text, end);
  const followsZero = /^0\d$/.test(text.slice(offset - 1, offset + 1));
  const what =
    end > text.length
      ? `EOF while parsing ${unfinishedPart(problem, text)}`
      : (WORDS[followsZero ? 'malformed number' : problem] ?? problem);
  return `${what} at line ${line} column ${column - 1}`;
}

/** How many bytes it takes to see the problem. */
function lengthOf(problem: JsonProblem, text: string, offset: number): number {
  if (problem === 'malformed escape') return text[offset + 1] === 'u' ? 6 : 2;
  if (problem !== 'misspelt literal') return 1;
  const word = ['true', 'false', 'null'].find(([first]) => first === text[offset]) ?? '';
  return [...word].findIndex((letter, at) => letter !== text[offset + at]) + 1;
}

function unfinishedPart(problem: JsonProblem, text: string): string {
  const last = text.trimEnd().at(-1);
  if (problem === 'unclosed string' || problem === 'malformed escape') return 'a string';
  if (problem === "expected ',' or ']'" || last === '[') return 'a list';
  const isInObject = problem === "expected ',' or '}'" || problem === "expected ':'";
  return isInObject || last === '{' ? 'an object' : 'a value';
}
