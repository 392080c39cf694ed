// Prints ESTree with astring, noting where every statement, operation and name came from.
import { generate, GENERATOR, type Generator, type State } from 'astring';
import type { Node, Program } from 'estree';
import type { Writable } from 'node:stream';
import {
  type FunctionRange,
  type Positions,
  SEGMENT_SIZE,
} from '../../runtime/values/positions.js';
import { TextBuilder } from '../../runtime/values/text-builder.js';
import type { Func } from '../core/tree.js';
import { enlarged } from '../source/lists.js';
import type { Source, Span } from '../source/source.js';

export interface Printed {
  readonly code: string;
  readonly positions: Positions;
  /** For each segment, the user's name for the variable there, or ''. */
  readonly names: readonly string[];
}

type Print = (this: Generator, node: Node, state: State) => void;

/** A guess, to start with. */
const SEGMENTS_PER_FUNCTION = 64;
const LINE_FEED = 10;
const SPACE = 32;

/** Nothing fails or pauses at `)`, `,`, `;` or `]`, so they need no place in the map. */
const isCloser = (code: number): boolean =>
  code === 41 || code === 44 || code === 59 || code === 93;

/** astring maps only names and literals, and only from one file, so every method is wrapped. */
const MARKING: Generator = Object.fromEntries(
  (Object.entries(GENERATOR) as [string, Print][]).map(([type, inner]): [string, Print] => [
    type,
    (node, state) => {
      const { span } = node;
      if (span === undefined) inner.call(MARKING, node, state);
      else (state.output as unknown as Printer).printWithin(span, node, inner, state);
    },
  ]),
) as unknown as Generator;

export function print(program: Program, functions: readonly Func[]): Printed {
  const printer = new Printer(functions.length);
  const output = printer as unknown as Writable;
  generate(program, { generator: MARKING, output, comments: true });
  return printer.finish(functions);
}

class Printer {
  private readonly text = new TextBuilder();
  private length = 0;
  private line = 0;
  private lineStart = 0;
  private segments: Int32Array;
  private readonly names: string[] = [];
  private readonly sources: Source[] = [];
  /** The span of the innermost node being printed that has one. */
  private current: Span | undefined;
  private currentName = '';
  private marked: Span | undefined;

  constructor(functions: number) {
    this.segments = new Int32Array(SEGMENT_SIZE * SEGMENTS_PER_FUNCTION * (functions + 4));
  }

  printWithin(span: Span, node: Node, inner: Print, state: State): void {
    const { current, currentName } = this;
    this.current = span;
    this.currentName = node.type === 'Identifier' && node.binding?.span ? node.binding.name : '';
    inner.call(MARKING, node, state);
    this.current = current;
    this.currentName = currentName;
  }

  write(piece: string): void {
    const { length: start, current } = this;
    const end = start + piece.length;
    if (end === start) return;
    this.text.add(piece);
    this.length = end;
    if (piece.charCodeAt(piece.length - 1) === LINE_FEED) {
      this.line++;
      this.lineStart = end;
      this.marked = undefined;
    } else if (current !== undefined && current !== this.marked) {
      const first = piece.charCodeAt(0);
      const isSpace = first === SPACE && (start === this.lineStart || end === start + 1);
      if (!isSpace && !isCloser(first)) this.mark(current, start - this.lineStart);
    }
  }

  finish(funcs: readonly Func[]): Printed {
    const functions = funcs.map(({ name, span }): FunctionRange => {
      const { source, start, end } = span;
      const first = source.lineIndex(start);
      const last = source.lineIndex(end);
      const from = start - source.lineStart(first);
      return [name, this.indexOf(source), first, from, last, end - source.lineStart(last)];
    });
    functions.sort((a, b) => a[1] - b[1] || a[2] - b[2] || a[3] - b[3]);
    const segments = this.segments.subarray(0, this.names.length * SEGMENT_SIZE);
    const files = this.sources.map(({ path, text }) => ({ path, text }));
    return {
      code: this.text.finish(),
      positions: { files, segments, functions },
      names: this.names,
    };
  }

  private mark(span: Span, column: number): void {
    const { source, start } = (this.marked = span);
    const line = source.lineIndex(start);
    const at = this.names.length * SEGMENT_SIZE;
    if (at === this.segments.length) this.segments = enlarged(this.segments);
    const { segments } = this;
    segments[at] = this.line;
    segments[at + 1] = column;
    segments[at + 2] = this.indexOf(source);
    segments[at + 3] = line;
    segments[at + 4] = start - source.lineStart(line);
    this.names.push(this.currentName);
  }

  private indexOf(source: Source): number {
    if (source === this.sources[0]) return 0;
    const index = this.sources.lastIndexOf(source);
    return index < 0 ? this.sources.push(source) - 1 : index;
  }
}
