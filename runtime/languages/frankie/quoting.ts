import { display, displayNested } from './display.js';
import type { Value } from './values.js';

const NEEDS_ESCAPE = /[\\'\p{C}]|(?! )\p{Z}/gu;

/** The printed form with strings in quotes, for error messages and the labels of tests. */
export function quoted(value: Value): string {
  const leaf = (item: Value): string => (typeof item === 'string' ? quote(item) : display(item));
  return displayNested(value, leaf, new Set());
}

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(NEEDS_ESCAPE, (found) =>
    found === "'" && mark === '"' ? found : escape(found),
  );
  return mark + body + mark;
}

function escape(character: string): string {
  const simple = "\\'\n\r\t".indexOf(character);
  if (simple >= 0) return `\\${"\\'nrt"[simple]}`;
  const hex = (character.codePointAt(0) as number).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}
