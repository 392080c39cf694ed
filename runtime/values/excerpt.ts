const MAX_WIDTH = 120;

/** A source line under its number, with `length` code points from `column` (from 1) underlined. */
export function excerpt(text: string, line: number, column: number, length: number): string {
  const all = [...text];
  const skipped = all.length > MAX_WIDTH ? Math.max(0, column - MAX_WIDTH / 2) : 0;
  const shown = all.slice(skipped, skipped + MAX_WIDTH).map(printable);
  const before = shown.slice(0, column - 1 - skipped).join('');
  const width = Math.max(1, Math.min(length, shown.length - (column - 1 - skipped)));
  const gutter = ' '.repeat(String(line).length);
  const underline = before.replace(/[^\t]/gu, ' ') + '^'.repeat(width);
  return ` ${line} | ${shown.join('')}\n ${gutter} | ${underline}\n`;
}

/** Control characters in a file must not reach the terminal. */
function printable(character: string): string {
  return character < ' ' && character !== '\t' ? '\uFFFD' : character;
}
