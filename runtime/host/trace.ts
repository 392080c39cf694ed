// Turns a JavaScript stack into places in the user's own files.
import { bytesToText } from '../values/bytes.js';
import { type KoineError, originOf } from '../values/errors.js';
import { excerpt } from '../values/excerpt.js';
import type { Language } from '../values/language.js';
import { fromSourceMap, locate, type Positions, type SourceMap } from '../values/positions.js';
import { sharedState } from '../values/shared-state.js';
import { builtin } from './node.js';
import { writeError } from './output.js';

/** Lines and columns count from 1. */
export interface Frame {
  /** None at the top level. */
  readonly name: string | undefined;
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly sourceLine: string;
  readonly isHead?: boolean;
}

interface Traces {
  readonly scripts: Map<string, Positions | (() => Positions | undefined) | undefined>;
  /** Says which other scripts are the user's own JavaScript. */
  isUsers?: (url: string) => boolean;
  language?: Language;
}

const MAX_FRAMES_SHOWN = 12;

export function traces(): Traces {
  return sharedState<Traces>('traces', () => ({ scripts: new Map() }));
}

/** Notes a generated module, whose map is read only if something fails. */
export function traceModule(url: string): void {
  const { scripts } = traces();
  if (!scripts.has(url)) scripts.set(url, () => readMap(url));
}

/** From now on traces also show the user's own JavaScript, which is any file outside `ours`. */
export function traceJavaScript(ours: string): void {
  // A stack names an ES module by its URL, and a CommonJS one by its path.
  traces().isUsers ??= (url) =>
    url.startsWith('file:')
      ? !url.startsWith(ours)
      : url.startsWith('/') && !url.startsWith(builtin('url').fileURLToPath(ours));
}

/** The user's frames in an error's stack, the innermost first. */
export function framesOf(error: unknown): Frame[] {
  const frames = String(originOf(error)?.stack).matchAll(
    /^ {4}at (?:(.*?) \()?(?:async )?(.+):(\d+):(\d+)\)?$/gm,
  );
  return [...frames].flatMap(([, name, url, line, column]) => {
    if (traces().scripts.has(url)) return frameAt(url, Number(line), Number(column)) ?? [];
    if (!traces().isUsers?.(url)) return [];
    const mapped = frameIn(readMap(url), Number(line), Number(column));
    if (mapped) return { ...mapped, name };
    const path = url.startsWith('file:') ? builtin('url').fileURLToPath(url) : url;
    return { name, path, line: Number(line), column: Number(column), sourceLine: '' };
  });
}

/** The source line and the trace that follow an error's headline. */
function describeFrames(frames: readonly Frame[]): string {
  const [first] = frames;
  const lines: string[] = [];
  let repeats = 0;
  for (const [index, frame] of frames.entries()) {
    if (frames[index + 1] && describeFrame(frames[index + 1]) === describeFrame(frame)) repeats++;
    else {
      lines.push(`  at ${describeFrame(frame)}${repeats > 0 ? ' (repeated)' : ''}\n`);
      repeats = 0;
    }
  }
  if (lines.length > MAX_FRAMES_SHOWN) lines.splice(MAX_FRAMES_SHOWN, Infinity, '  ...\n');
  const source = first?.sourceLine ? excerpt(first.sourceLine, first.line, first.column, 1) : '';
  return source + lines.join('');
}

/**
 * Writes the report of an error to standard error, and gives the language's own form of it.
 * @param isAdded Tells the calls that the compiler added, which are left out.
 */
export function reportError(
  thrown: unknown,
  language = traces().language,
  isAdded = language?.callsMain ? isAddedCall : undefined,
): KoineError {
  const error = language ? language.caught(thrown) : (thrown as KoineError);
  const headline = language?.headline?.(error) ?? `${error.name}: ${error.message}`;
  const text = language?.hasByteStrings ? bytesToText(headline) : headline;
  const frames = framesOf(error).filter(
    (_, index, all) => !isOwnStart(all, index) && !isAdded?.(all, index),
  );
  writeError(`${text}\n${describeFrames(frames)}`);
  return error;
}

/** The code that starts an async function's task stands at the head of that function. */
function isOwnStart(frames: readonly Frame[], index: number): boolean {
  const { isHead = false, name } = frames[index];
  return isHead && frames[index - 1]?.name === name;
}

/** A call of `main` that the compiler added stands at the start of the file, or on `main` itself. */
function isAddedCall(frames: readonly Frame[], index: number): boolean {
  if (frames[index - 1]?.name !== 'main') return false;
  const { name, line, column } = frames[index];
  return (line === 1 && column === 1) || (name === 'main' && index === frames.length - 1);
}

function describeFrame({ name, path, line, column }: Frame): string {
  return name ? `${name} (${path}:${line}:${column})` : `${path}:${line}:${column}`;
}

function frameAt(url: string, line: number, column: number): Frame | undefined {
  const { scripts } = traces();
  let positions = scripts.get(url);
  if (typeof positions === 'function') scripts.set(url, (positions = positions()));
  return frameIn(positions, line, column);
}

function frameIn(
  positions: Positions | undefined,
  line: number,
  column: number,
): Frame | undefined {
  const place = positions && locate(positions, line - 1, column - 1);
  if (!place) return undefined;
  const sourceLine = place.file.text.split('\n', place.line + 1)[place.line] ?? '';
  const codePoints = [...sourceLine.slice(0, place.column)].length;
  return {
    name: place.name,
    path: place.file.path,
    line: place.line + 1,
    column: codePoints + 1,
    sourceLine,
    isHead: place.isHead,
  };
}

/** The positions in the map that a script's last comment holds, or names beside `url`. */
export function mapOfScript(text: string, url: string): Positions {
  const link = text
    .slice(text.lastIndexOf('sourceMappingURL=') + 'sourceMappingURL='.length)
    .trim();
  const json = link.startsWith('data:')
    ? Buffer.from(link.slice(link.indexOf(',') + 1), 'base64')
    : builtin('fs').readFileSync(new URL(link, url));
  return fromSourceMap(JSON.parse(json.toString()) as SourceMap);
}

function readMap(url: string): Positions | undefined {
  try {
    return mapOfScript(builtin('fs').readFileSync(new URL(url), 'utf8'), url);
  } catch {
    // Without its map, a program still reports the error, with no trace.
    return undefined;
  }
}
