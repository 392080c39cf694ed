// `text` and `textfmt`.
import { bytesFromText } from '../../../values/bytes.js';
import { characterAt, characters, textLength } from '../../../values/text.js';
import { display } from '../display.js';
import { fail, ValueError } from '../errors.js';
import { expectStr, expectWhole } from '../expect.js';
import { offsetOf } from '../indexing.js';
import { truthy } from '../operators.js';
import { boundsOf, glyphsOf } from '../strings.js';
import { Bytes, type Value } from '../values.js';
import { templateOf } from './templates.js';

/** Each glyph, with the offsets in code points at which it starts and ends. */
function placedGlyphs(value: Value): { glyph: string; start: number; end: number }[] {
  let end = 0;
  return glyphsOf(expectStr(value)).map((glyph) => ({
    glyph,
    start: end,
    end: (end += textLength(glyph)),
  }));
}

export const text = {
  code(value: Value): number {
    const character = value instanceof Bytes ? value.data : expectStr(value);
    if (character !== characterAt(character, 0)) fail(ValueError, 'code takes one character');
    return character.codePointAt(0) as number;
  },
  from_code(value: Value): string {
    const code = expectWhole(value);
    const isValid = code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return isValid ? String.fromCodePoint(code) : fail(ValueError, `no character has code ${code}`);
  },
  code_to_bytes: (code: Value): Bytes => new Bytes(bytesFromText(text.from_code(code))),
  is_digits: (value: Value): boolean =>
    /^\d+$/.test(value instanceof Bytes ? value.data : expectStr(value)),
  pos_from_line_col(
    value: Value,
    line: Value,
    column: Value,
    startLine: Value = 1,
    startColumn: Value = 1,
  ): Value {
    const lines = expectStr(value).split(/(?<=\n|\r(?!\n))/);
    const row = expectWhole(line) - expectWhole(startLine);
    const offset = expectWhole(column) - (row === 0 ? expectWhole(startColumn) : 1);
    if (offset < 0 || offset >= textLength(lines[row] ?? '')) return null;
    return textLength(lines.slice(0, row).join('')) + offset + 1;
  },
  /** How many code points the glyph at a position has. */
  glyph_codepoint_len(value: Value, position: Value = 1): number {
    const offset = offsetOf(position, textLength(expectStr(value)));
    return textLength(placedGlyphs(value).find(({ end }) => end > offset)?.glyph ?? '');
  },
  /** As `sub`, less any glyph that the range cuts through. */
  full_glyphs_in_sub(value: Value, from: Value, to: Value = null): string {
    const [first, last] = boundsOf(from, to);
    const inside = placedGlyphs(value).filter(({ start, end }) => start >= first && end <= last);
    return inside.map(({ glyph }) => glyph).join('');
  },
};

const lineBreakOf = (whole: string): string => (whole.includes('\r\n') ? '\r\n' : '\n');
const linesOf = (whole: string): string[] => whole.split(/\r\n?|\n/);

function escaped(content: string, special: RegExp): string {
  return content.replace(special, (character) => {
    const code = character.charCodeAt(0);
    if (code === 10 || code === 13) return code === 10 ? '\\n' : '\\r';
    return code < 32 || code > 126 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\${character}`;
  });
}

export const textfmt = {
  outdent(value: Value): string {
    const lines = linesOf(expectStr(value).replace(/\r?\n$/, ''));
    const indents = lines.flatMap((line) => /^[ \t]*(?=[^ \t])/.exec(line) ?? []).sort();
    // What the first and the last in order share, all share.
    const [first = '', last = ''] = [indents[0], indents.at(-1)];
    const shared = [...first, ''].findIndex((blank, at) => blank === '' || blank !== last[at]);
    return lines.map((line) => line.slice(shared)).join(lineBreakOf(value as string));
  },
  wrap(value: Value, length: Value, prefix: Value = '', laterPrefix: Value = ''): string {
    const width = expectWhole(length);
    if (width <= 0) fail(ValueError, 'the length of a line must be positive');
    const lines: string[] = [];
    for (const paragraph of linesOf(expectStr(value))) {
      const glyphs = glyphsOf(paragraph);
      do {
        const margin = (lines.length > 0 ? expectStr(laterPrefix) : '') + expectStr(prefix);
        const room = Math.max(1, width - characters(margin).length);
        const blank = glyphs.slice(0, room + 1).findLastIndex((glyph) => /^[ \t]$/.test(glyph));
        const breaksAtBlank = glyphs.length > room && blank > 0;
        lines.push(margin + glyphs.splice(0, breaksAtBlank ? blank : room).join(''));
        if (breaksAtBlank) glyphs.shift();
      } while (glyphs.length > 0);
    }
    return lines.join(lineBreakOf(value as string));
  },
  as_escaped_code_string(value: Value, quote: Value = '"', keepsQuotes: Value = false): string {
    if (quote !== '"' && quote !== "'") return fail(ValueError, 'the quote must be " or \'');
    const isBytes = value instanceof Bytes;
    const marks = `${isBytes ? '\\x7f-\\xff' : ''}${truthy(keepsQuotes) ? '' : quote}`;
    const inside = escaped(
      isBytes ? value.data : expectStr(value),
      new RegExp(`[\\0-\\x1f\\\\${marks}]`, 'g'),
    );
    return `${isBytes ? 'b' : ''}${quote}${inside}${quote}`;
  },
  escape_problematic: (value: Value): string =>
    textfmt.as_escaped_code_string(display(value), '"', true).slice(1, -1),
  template_from_str: (source: Value): Value => templateOf(expectStr(source)),
};
