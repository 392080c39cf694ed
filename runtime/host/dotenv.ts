// `.env` files: `KEY=value` lines and `#` comments. Nothing is escaped or expanded.
// The dotenv package and Node's own parser cut a value at `#` and read `\n` as an escape, which
// would change the passwords and paths in files that work today.
import { isFile, readText } from './files.js';
import { getVariable, setVariable } from './process.js';

/** The settings in order. A quoted value may run over several lines. */
export function parseDotenv(text: string): [name: string, value: string][] {
  const lines = text.split(/\r\n?|\n/);
  const settings: [string, string][] = [];
  for (let index = 0; index < lines.length; index++) {
    const equals = lines[index].indexOf('=');
    const name = lines[index]
      .slice(0, Math.max(0, equals))
      .trim()
      .replace(/^export\s+/, '');
    if (name === '' || name.startsWith('#')) continue;
    const first = lines[index].slice(equals + 1).trimStart();
    const last = closingLine(lines, index, first);
    const value = [first, ...lines.slice(index + 1, last + 1)].join('\n');
    settings.push([name, unquote(value.trimEnd())]);
    index = last;
  }
  return settings;
}

/** A quote left open reaches the next of its kind only if that one ends a line. */
function closingLine(lines: readonly string[], start: number, value: string): number {
  const quote = value[0];
  if ((quote !== '"' && quote !== "'") || value.includes(quote, 1)) return start;
  for (let index = start + 1; index < lines.length; index++) {
    const found = lines[index].indexOf(quote);
    if (found >= 0) return found === lines[index].trimEnd().length - 1 ? index : start;
  }
  return start;
}

function unquote(value: string): string {
  return /^(["']).*\1$/s.test(value) ? value.slice(1, -1) : value;
}

/** Sets the variables of a file, if there is one. A variable that is already set wins. */
export function loadDotenv(path = '.env'): void {
  if (!isFile(path)) return;
  for (const [name, value] of parseDotenv(readText(path))) {
    if (getVariable(name) === undefined) setVariable(name, value);
  }
}
