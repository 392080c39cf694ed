// `confparse`: INI text as a map of maps.
import { bytesToText } from '../../../values/bytes.js';
import { Table } from '../../../values/table.js';
import type { Steps } from '../../../values/tasks.js';
import { withoutBom } from '../../../values/text.js';
import { ConfParseError, fail } from '../errors.js';
import { expectStr } from '../expect.js';
import { truthy } from '../operators.js';
import type { Value } from '../values.js';
import { netFetch } from './fetch.js';
import { readWhole } from './io.js';

type Section = Table<string, string | string[]>;

function parse(
  text: Value,
  allowsMultiline: Value = true,
  allowsMultiassign: Value = true,
  isStrict: Value = true,
): Value {
  const sections = new Table<string, Section>();
  let section: Section | undefined;
  /** The key that an indented line goes on with. */
  let key: string | undefined;
  const store = (name: string, values: string[]): void =>
    section?.set(name, values.length === 1 ? values[0] : values);
  const valuesOf = (name: string): string[] => [section?.get(name) ?? []].flat();

  for (const [index, whole] of withoutBom(expectStr(text))
    .split(/\r\n?|\n/)
    .entries()) {
    const mistake = (problem: string): void => {
      if (truthy(isStrict)) fail(ConfParseError, `line ${index + 1}: ${problem}`);
    };
    const line = whole.trim();
    const equals = line.indexOf('=');
    if (line === '' || /^[;#]/.test(line)) continue;
    if (key !== undefined && /^[ \t]/.test(whole) && truthy(allowsMultiline)) {
      const values = valuesOf(key);
      store(key, [...values.slice(0, -1), `${values.at(-1)} ${line}`.trim()]);
    } else if (/^\[.*\]$/.test(line)) {
      const name = line.slice(1, -1).trim();
      sections.set(name, (section = sections.get(name) ?? new Table()));
      key = undefined;
    } else if (equals < 1) {
      mistake('this is no section and no `key = value`');
    } else if (section === undefined) {
      mistake('this key is in no section');
    } else {
      key = line.slice(0, equals).trim();
      if (section.has(key) && !truthy(allowsMultiassign)) mistake(`'${key}' is set twice`);
      store(key, [
        ...(truthy(allowsMultiassign) ? valuesOf(key) : []),
        line.slice(equals + 1).trim(),
      ]);
    }
  }
  return sections as Value;
}

export const confparse = {
  parse_str: parse,
  *parse_from_file(path: Value, ...options: Value[]): Steps<Value> {
    return parse(bytesToText(yield* readWhole(expectStr(path))), ...options);
  },
  *parse_from_uri(address: Value, ...options: Value[]): Steps<Value> {
    return parse(yield* netFetch.get_str(expectStr(address), null, false, true), ...options);
  },
};
