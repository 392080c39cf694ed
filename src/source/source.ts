export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1, and a column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A file's text, with no byte-order mark and with every line ended by a line feed. */
export class Source {
  readonly text: string;
  private lastLine = 0;
  private lineStarts: number[] | undefined;

  /** @param path The name that messages show. */
  constructor(
    readonly path: string,
    text: string,
  ) {
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n/g, '\n');
  }

  span(start: number, end: number = start): Span {
    return { source: this, start, end };
  }

  /** The line that holds `offset`, from 0. */
  lineIndex(offset: number): number {
    const starts = this.starts();
    // Most questions are about the same line as the last one.
    const { lastLine } = this;
    if (starts[lastLine] <= offset && offset < starts[lastLine + 1]) return lastLine;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return (this.lastLine = low);
  }

  lineStart(index: number): number {
    return this.starts()[index];
  }

  lineText(index: number): string {
    const end = this.text.indexOf('\n', this.lineStart(index));
    return this.text.slice(this.lineStart(index), end < 0 ? undefined : end);
  }

  position(offset: number): Position {
    const index = this.lineIndex(offset);
    const before = this.text.slice(this.lineStart(index), offset);
    return { line: index + 1, column: [...before].length + 1 };
  }

  private starts(): number[] {
    if (this.lineStarts !== undefined) return this.lineStarts;
    const starts = [0];
    for (let at = 0; (at = this.text.indexOf('\n', at) + 1) > 0;) starts.push(at);
    return (this.lineStarts = starts);
  }
}

/** From the start of one span to the end of another. */
export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function lineOf(span: Span): number {
  return span.source.lineIndex(span.start) + 1;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}
