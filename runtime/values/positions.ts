// Where generated code came from: what a trace needs of a source map.

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** A function's name, its file's index, and the line and column of its start and its end. */
export type FunctionRange = readonly [string, number, number, number, number, number];

/** Lines and columns count from 0, in code units. */
export interface Positions {
  readonly files: readonly SourceFile[];
  /** Five numbers each, in order: generated line and column, file (or -1), line and column. */
  readonly segments: ArrayLike<number>;
  readonly functions: readonly FunctionRange[];
}

export const SEGMENT_SIZE = 5;

export interface SourceMap {
  readonly version: number;
  readonly file?: string;
  readonly sources: readonly string[];
  readonly sourcesContent?: readonly (string | null)[];
  readonly names: readonly string[];
  readonly mappings: string;
  readonly ignoreList?: readonly number[];
  readonly x_google_ignoreList?: readonly number[];
  /** The names that traces give to the sources and to their functions. */
  readonly x_koine?: {
    readonly paths: readonly string[];
    readonly functions: readonly FunctionRange[];
  };
}

export interface Place {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
  /** The function that holds it, if any does. */
  readonly name: string | undefined;
  /** Whether it is that function's first character. */
  readonly isHead: boolean;
}

export function locate(positions: Positions, line: number, column: number): Place | undefined {
  const { segments, files, functions } = positions;
  let found = -1;
  for (let at = 0; at < segments.length && segments[at] <= line; at += SEGMENT_SIZE) {
    if (segments[at] === line && segments[at + 1] <= column) found = at;
  }
  const index = found < 0 ? -1 : segments[found + 2];
  if (index < 0) return undefined;
  const [row, offset] = [segments[found + 3], segments[found + 4]];
  const isBefore = (otherRow: number, otherOffset: number): boolean =>
    row < otherRow || (row === otherRow && offset < otherOffset);
  // Outer functions come first, so the last that holds the place is the innermost.
  const holder = functions.findLast(
    (range) => range[1] === index && !isBefore(range[2], range[3]) && isBefore(range[4], range[5]),
  );
  const isHead = holder?.[2] === row && holder[3] === offset;
  return { file: files[index], line: row, column: offset, name: holder?.[0], isHead };
}

export const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Built programs decode their own maps: they run where no library is installed. */
export function fromSourceMap(map: SourceMap): Positions {
  const segments: number[] = [];
  const state = [0, 0, 0, 0, 0];
  for (const [line, group] of map.mappings.split(';').entries()) {
    state[0] = 0;
    for (const segment of group ? group.split(',') : []) {
      let [field, value, scale] = [0, 0, 1];
      for (const character of segment) {
        const digit = BASE64_DIGITS.indexOf(character);
        value += (digit & 31) * scale;
        scale *= 32;
        if (digit >= 32) continue;
        state[field++] += value % 2 ? (1 - value) / 2 : value / 2;
        [value, scale] = [0, 1];
      }
      const isMapped = field > 1 && !map.ignoreList?.includes(state[1]);
      segments.push(line, state[0], isMapped ? state[1] : -1, state[2], state[3]);
    }
  }
  const files = (map.x_koine?.paths ?? map.sources).map((path, index) => {
    return { path, text: map.sourcesContent?.[index] ?? '' };
  });
  return { files, segments, functions: map.x_koine?.functions ?? [] };
}
