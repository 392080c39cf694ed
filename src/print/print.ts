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
  /** The user's name for the variable at each segment that has one. */
  readonly names: ReadonlyMap<number, string>;
}

type Print = (this: Generator, node: Node, state: State) => void;

export function print(program: Program, functions: readonly Func[]): Printed {
  const printer = new Printer();
  const output = { write: (text: string) => printer.write(text) } as unknown as Writable;
  generate(program, { generator: printer.generator(), output, comments: true });
  return printer.finish(functions);
}

class Printer {
  private readonly lines: string[] = [];
  /** The pieces of the line being printed. Adding to one string would keep a node for each. */
  private readonly pieces: string[] = [];
  private column = 0;
  private readonly segments: number[] = [];
  private readonly names = new Map<number, string>();
  private readonly sources = new Map<Source, number>();
  /** The span of the innermost node being printed that has one. */
  private current: Span | undefined;
  private currentName: string | undefined;
  private marked: Span | undefined;

  /** astring maps only names and literals, and only from one file, so every method is wrapped. */
  generator(): Generator {
    const wrap = (inner: Print): Print => {
      return (node, state) => {
        const [outer, outerName] = [this.current, this.currentName];
        if (node.span) {
          this.current = node.span;
          this.currentName =
            node.type === 'Identifier' && node.binding?.span ? node.binding.name : undefined;
        }
        inner.call(generator, node, state);
        [this.current, this.currentName] = [outer, outerName];
      };
    };
    const methods = Object.entries(GENERATOR) as [string, Print][];
    const generator = Object.fromEntries(
      methods.map(([type, inner]) => [type, wrap(inner)]),
    ) as unknown as Generator;
    return generator;
  }

  write(text: string): void {
    if (text === '') return;
    this.pieces.push(text);
    if (text.charCodeAt(text.length - 1) === 10) {
      this.lines.push(this.pieces.splice(0).join(''));
      this.column = 0;
      this.marked = undefined;
      return;
    }
    const isSpace = text.charCodeAt(0) === 32 && (this.column === 0 || text.length === 1);
    if (this.current !== undefined && this.current !== this.marked && !isSpace)
      this.mark(this.current);
    this.column += text.length;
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
    const files = [...this.sources.keys()].map(({ path, text }) => ({ path, text }));
    return {
      code: [...this.lines, ...this.pieces].join(''),
      positions: { files, segments: this.segments, functions },
      names: this.names,
    };
  }

  private mark(span: Span): void {
    const { source, start } = (this.marked = span);
    const line = source.lineIndex(start);
    if (this.currentName) this.names.set(this.segments.length / SEGMENT_SIZE, this.currentName);
    this.segments.push(
      this.lines.length,
      this.column,
      this.indexOf(source),
      line,
      start - source.lineStart(line),
    );
  }

  private indexOf(source: Source): number {
    let index = this.sources.get(source);
    if (index === undefined) this.sources.set(source, (index = this.sources.size));
    return index;
  }
}

function lineAndColumn(source: Source, offset: number): [number, number] {
  const line = source.lineIndex(offset);
  return [line, offset - source.lineStart(line)];
}
