// Prints ESTree with astring, noting where every statement, operation and name came from.
import { generate, GENERATOR, type Generator, type State } from 'astring';
import type { Node, Program } from 'estree';
import type { Writable } from 'node:stream';
import {
  type FunctionRange,
  type Positions,
  SEGMENT_SIZE,
} from '../../runtime/values/positions.js';
import type { Func } from '../core/tree.js';
import type { Source, Span } from '../source/source.js';

export interface Printed {
  readonly code: string;
  readonly positions: Positions;
  /** For each segment, the user's name for the variable there, or ''. */
  readonly names: readonly string[];
}

type Print = (this: Generator, node: Node, state: State) => void;

const LINE_FEED = 10;
const SPACE = 32;

/** Nothing fails or pauses at `)`, `,`, `;` or `]`, so they need no place in the map. */
const isCloser = (code: number): boolean =>
  code === 41 || code === 44 || code === 59 || code === 93;

export function print(program: Program, functions: readonly Func[]): Printed {
  const printer = new Printer();
  const output = printer as unknown as Writable;
  generate(program, { generator: printer.generator(), output, comments: true });
  return printer.finish(functions);
}

class Printer {
  /** Code units. Joining the millions of short pieces as strings would take several times as long. */
  private text = new Uint16Array(4096);
  private length = 0;
  private line = 0;
  private lineStart = 0;
  private segments = new Int32Array(SEGMENT_SIZE * 256);
  private readonly names: string[] = [];
  private readonly sources: Source[] = [];
  /** The span of the innermost node being printed that has one. */
  private current: Span | undefined;
  private currentName = '';
  private marked: Span | undefined;

  /** astring maps only names and literals, and only from one file, so every method is wrapped. */
  generator(): Generator {
    const wrap = (inner: Print): Print => {
      return (node, state) => {
        const { span } = node;
        if (span === undefined) return inner.call(generator, node, state);
        const { current, currentName } = this;
        this.current = span;
        this.currentName =
          node.type === 'Identifier' && node.binding?.span ? node.binding.name : '';
        inner.call(generator, node, state);
        this.current = current;
        this.currentName = currentName;
      };
    };
    const methods = Object.entries(GENERATOR) as [string, Print][];
    const generator = Object.fromEntries(
      methods.map(([type, inner]) => [type, wrap(inner)]),
    ) as unknown as Generator;
    return generator;
  }

  write(piece: string): void {
    const { length: start, current } = this;
    const end = start + piece.length;
    if (end === start) return;
    if (end > this.text.length) this.text = copied(this.text, new Uint16Array(end * 2));
    const { text } = this;
    for (let at = start; at < end; at++) text[at] = piece.charCodeAt(at - start);
    this.length = end;
    if (text[end - 1] === LINE_FEED) {
      this.line++;
      this.lineStart = end;
      this.marked = undefined;
    } else if (current !== undefined && current !== this.marked) {
      const isSpace = text[start] === SPACE && (start === this.lineStart || end === start + 1);
      if (!isSpace && !isCloser(text[start])) this.mark(current, start - this.lineStart);
    }
  }

  finish(funcs: readonly Func[]): Printed {
    const functions = funcs.map(({ name, span }): FunctionRange => {
      const { source, start, end } = span;
      return [
        name,
        this.indexOf(source),
        ...lineAndColumn(source, start),
        ...lineAndColumn(source, end),
      ];
    });
    functions.sort((a, b) => a[1] - b[1] || a[2] - b[2] || a[3] - b[3]);
    const segments = this.segments.subarray(0, this.names.length * SEGMENT_SIZE);
    const files = this.sources.map(({ path, text }) => ({ path, text }));
    return {
      code: Buffer.from(this.text.buffer, 0, this.length * 2).toString('utf16le'),
      positions: { files, segments, functions },
      names: this.names,
    };
  }

  private mark(span: Span, column: number): void {
    const { source, start } = (this.marked = span);
    const line = source.lineIndex(start);
    const at = this.names.length * SEGMENT_SIZE;
    if (at === this.segments.length) this.segments = copied(this.segments, new Int32Array(at * 2));
    const { segments } = this;
    segments[at] = this.line;
    segments[at + 1] = column;
    segments[at + 2] = this.indexOf(source);
    segments[at + 3] = line;
    segments[at + 4] = start - source.lineStart(line);
    this.names.push(this.currentName);
  }

  private indexOf(source: Source): number {
    const index = this.sources.lastIndexOf(source);
    return index < 0 ? this.sources.push(source) - 1 : index;
  }
}

function lineAndColumn(source: Source, offset: number): [number, number] {
  const line = source.lineIndex(offset);
  return [line, offset - source.lineStart(line)];
}

function copied<Numbers extends Uint16Array | Int32Array>(from: Numbers, to: Numbers): Numbers {
  to.set(from);
  return to;
}
