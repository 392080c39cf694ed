// numpy's array: doubles in one or two dimensions, row by row.
import { descend } from '../../../values/descent.js';
import { checkListLength } from '../../../values/lists.js';
import { float, isNumeric, powerOfFloats } from '../../../values/numbers.js';
import { toRawFloat } from '../conversion.js';
import { floatText } from '../display.js';
import { fail } from '../errors.js';
import { index, positionIn, setIndex } from '../indexing.js';
import { iterable } from '../iteration.js';
import { entryOf, NativeObject, tuple, type Value } from '../values.js';

type Operation = (a: number, b: number) => number;

export const OPERATIONS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': powerOfFloats,
} satisfies Record<string, Operation>;

export class NdArray extends NativeObject {
  readonly typeName = 'ndarray';

  /** @param columns Only a matrix has any. */
  constructor(
    readonly data: Float64Array,
    readonly columns?: number,
  ) {
    super();
  }

  /** A vector counts as one row. */
  get width(): number {
    return this.columns ?? this.data.length;
  }

  get height(): number {
    return this.columns === undefined ? 1 : this.data.length / this.columns || 0;
  }

  map(transform: (item: number) => number): NdArray {
    return new NdArray(this.data.map(transform), this.columns);
  }

  override size(): number {
    return this.data.length;
  }

  override items(): Value[] {
    return Array.from({ length: this.extent }, (_, at) => this.at(at));
  }

  /** A tuple picks a row and a column, and a list picks several items or rows. */
  override getItem(key: Value): Value {
    if (Array.isArray(key))
      return key.isTuple ? key.reduce(index, this) : toArray(key.map((at) => this.getItem(at)));
    const position = positionIn(this.extent, key);
    return position < 0 ? null : this.at(position);
  }

  override setItem(key: Value, value: Value): void {
    if (Array.isArray(key)) return void setIndex(this.getItem(key[0]), key[1], value);
    const position = positionIn(this.extent, key);
    if (position < 0) return;
    if (this.columns === undefined) this.data[position] = toRawFloat(value);
    else this.row(position).data.set(toArray(value).data);
  }

  override attribute(name: string): Value | undefined {
    const shape = this.columns === undefined ? [this.width] : [this.height, this.width];
    return entryOf<Value>({ shape: tuple(shape), ndim: shape.length, size: this.size() }, name);
  }

  override equals(other: Value): boolean {
    const isAlike =
      other instanceof NdArray && other.columns === this.columns && other.size() === this.size();
    return isAlike && this.data.every((item, at) => item === other.data[at]);
  }

  override operate(symbol: string, other: Value, isRight: boolean): Value | undefined {
    const operation = entryOf<Operation>(OPERATIONS, symbol);
    return (
      operation && (isRight ? broadcast(other, this, operation) : broadcast(this, other, operation))
    );
  }

  override show(): string {
    if (this.columns === undefined) return `[${Array.from(this.data, itemText).join(', ')}]`;
    return `[${Array.from({ length: this.height }, (_, at) => this.row(at).show()).join(',\n ')}]`;
  }

  private get extent(): number {
    return this.columns === undefined ? this.data.length : this.height;
  }

  private at(position: number): Value {
    return this.columns === undefined ? float(this.data[position]) : this.row(position);
  }

  /** A view, so that `a[i][j] = x` reaches `a`. */
  private row(position: number): NdArray {
    return new NdArray(this.data.subarray(position * this.width, (position + 1) * this.width));
  }
}

function itemText(item: number): string {
  return Number.isInteger(item) && Math.abs(item) < 1e15 ? `${item}` : floatText(item);
}

export function vectorOf(length: number, itemAt: (at: number) => number): NdArray {
  const data = new Float64Array(checkListLength(Math.max(0, length) || 0));
  for (let at = 0; at < data.length; at++) data[at] = itemAt(at);
  return new NdArray(data);
}

export function matrixOf(
  height: number,
  width: number,
  itemAt: (row: number, column: number) => number,
): NdArray {
  const { data } = vectorOf(height * width, (at) => itemAt(Math.floor(at / width), at % width));
  return new NdArray(data, Math.max(0, width));
}

/** An array is itself. A list of lists becomes a matrix, and a number a vector of one. */
export function toArray(value: Value): NdArray {
  if (value instanceof NdArray) return value;
  const items = isNumeric(value) ? [value] : iterable(value);
  const isNested = Array.isArray(items[0]) || items[0] instanceof NdArray;
  if (!isNested) return vectorOf(items.length, (at) => toRawFloat(items[at]));
  const rows = items.map((row) => descend(toArray, row).data);
  if (rows.some(({ length }) => length !== rows[0].length))
    fail('ValueError', 'the rows differ in length');
  return matrixOf(rows.length, rows[0].length, (row, column) => rows[row][column]);
}

/** A single row or column is repeated to fit the other operand. */
export function broadcast(left: Value, right: Value, operation: Operation): NdArray {
  const [a, b] = [toArray(left), toArray(right)];
  if (a.columns === b.columns && a.size() === b.size()) {
    return new NdArray(
      a.data.map((item, at) => operation(item, b.data[at])),
      a.columns,
    );
  }
  const fit = (x: number, y: number): number =>
    x === y || y === 1
      ? x
      : x === 1
        ? y
        : fail('ValueError', 'the shapes of the arrays do not fit');
  const pick = ({ data, height, width }: NdArray, row: number, column: number): number =>
    data[(row % height) * width + (column % width)];
  const result = matrixOf(fit(a.height, b.height), fit(a.width, b.width), (row, column) =>
    operation(pick(a, row, column), pick(b, row, column)),
  );
  return (a.columns ?? b.columns) === undefined ? new NdArray(result.data) : result;
}
