// The `mappings` of a source map. The source-map package makes an object and a string for each
// position, which took a tenth of a whole compilation; these are in order already.
import { BASE64_DIGITS, SEGMENT_SIZE } from '../../runtime/values/positions.js';

export interface Mappings {
  readonly mappings: string;
  /** The segments' files and names, in the order in which the mappings number them. */
  readonly files: number[];
  readonly names: string[];
}

const COMMA = 44;
const SEMICOLON = 59;
/** Five fields of up to seven digits, and a comma. */
const MAX_SEGMENT_LENGTH = 36;

export function encodeMappings(
  segments: ArrayLike<number>,
  names: readonly string[] = [],
): Mappings {
  const lines = segments.length === 0 ? 0 : segments[segments.length - SEGMENT_SIZE];
  const text = Buffer.allocUnsafe((segments.length / SEGMENT_SIZE) * MAX_SEGMENT_LENGTH + lines);
  let length = 0;
  /** The last value of each field, since each is written as a difference. */
  const last = [0, 0, 0, 0, 0];
  const write = (field: number, value: number): void => {
    const change = value - last[field];
    last[field] = value;
    let rest = change < 0 ? (-change << 1) | 1 : change << 1;
    for (; rest >= 32; rest >>>= 5) text[length++] = BASE64_DIGITS.charCodeAt((rest & 31) | 32);
    text[length++] = BASE64_DIGITS.charCodeAt(rest);
  };
  const fileNumbers = new Map<number, number>();
  const nameNumbers = new Map<string, number>();
  for (let at = 0, line = 0; at < segments.length; at += SEGMENT_SIZE) {
    if (segments[at] > line) last[0] = 0;
    else if (at > 0) text[length++] = COMMA;
    for (; line < segments[at]; line++) text[length++] = SEMICOLON;
    write(0, segments[at + 1]);
    write(1, numberOf(fileNumbers, segments[at + 2]));
    write(2, segments[at + 3]);
    write(3, segments[at + 4]);
    const name = names[at / SEGMENT_SIZE];
    if (name) write(4, numberOf(nameNumbers, name));
  }
  const mappings = text.toString('latin1', 0, length);
  return { mappings, files: [...fileNumbers.keys()], names: [...nameNumbers.keys()] };
}

function numberOf<Key>(numbers: Map<Key, number>, key: Key): number {
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = numbers.size));
  return number;
}
