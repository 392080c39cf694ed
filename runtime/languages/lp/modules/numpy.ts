// numpy's functions. Reductions go over all the elements.
import { expectIndex } from '../conversion.js';
import { fail } from '../errors.js';
import { iterable } from '../iteration.js';
import type { Value } from '../values.js';
import { broadcast, matrixOf, NdArray, OPERATIONS, toArray, vectorOf } from './ndarray.js';

export {
  numpyEye as numpyIdentity,
  numpyMul as numpyMultiply,
  numpyMul as numpyScale,
  numpyReshape as numpyReshape2d,
  numpySub as numpySubtract,
};

const dataOf = (array: Value): Float64Array => toArray(array).data;

function filled(shape: Value, item: number): NdArray {
  const [height, width] = (Array.isArray(shape) ? shape : [shape]).map(expectIndex);
  return width === undefined ? vectorOf(height, () => item) : matrixOf(height, width, () => item);
}

export const numpyArray = (items: Value): NdArray => toArray(items).map((item) => item);
export const numpyZeros = (shape: Value): NdArray => filled(shape, 0);
export const numpyOnes = (shape: Value): NdArray => filled(shape, 1);

export function numpyEye(size: number): NdArray {
  return matrixOf(size, size, (row, column) => Number(row === column));
}

export function numpyArange(start: number, stop?: number, step: number = 1): NdArray {
  if (stop === undefined) return numpyArange(0, start);
  return vectorOf(step === 0 ? 0 : Math.ceil((stop - start) / step), (at) => start + at * step);
}

export function numpyLinspace(start: number, stop: number, count: number = 50): NdArray {
  return vectorOf(count, (at) => start + (at * (stop - start)) / Math.max(1, count - 1));
}

export const numpyLen = (array: Value): number => dataOf(array).length;
export const numpySum = (array: Value): number => dataOf(array).reduce(OPERATIONS['+'], 0);
export const numpyMean = (array: Value): number => numpySum(array) / (numpyLen(array) || 1);
export const numpyMin = (array: Value): number => dataOf(array)[numpyArgmin(array)] ?? 0;
export const numpyMax = (array: Value): number => dataOf(array)[numpyArgmax(array)] ?? 0;
export const numpyStd = (array: Value): number => Math.sqrt(numpyVar(array));
export const numpyNorm = (array: Value): number => Math.sqrt(numpyDot(array, array));

export function numpyVar(array: Value): number {
  const mean = numpyMean(array);
  return numpyMean(toArray(array).map((item) => (item - mean) ** 2));
}

export function numpyMedian(array: Value): number {
  const items = dataOf(array).toSorted();
  return items.length === 0 ? 0 : (items[(items.length - 1) >> 1] + items[items.length >> 1]) / 2;
}

export function numpyArgmin(array: Value): number {
  return dataOf(array).reduce((best, item, at, items) => (item < items[best] ? at : best), 0);
}

export function numpyArgmax(array: Value): number {
  return dataOf(array).reduce((best, item, at, items) => (item > items[best] ? at : best), 0);
}

function countOf(array: Value, test: (item: number) => boolean): number {
  return dataOf(array).reduce((count, item) => count + Number(test(item)), 0);
}

export const numpyCountGreater = (array: Value, bound: number): number =>
  countOf(array, (item) => item > bound);
export const numpyCountLess = (array: Value, bound: number): number =>
  countOf(array, (item) => item < bound);
export const numpyCountEqual = (array: Value, wanted: number): number =>
  countOf(array, (item) => item === wanted);
export { numpyCountLess as numpySearchsorted };

export const numpySqrt = (array: Value): NdArray => toArray(array).map(Math.sqrt);
export const numpyAbs = (array: Value): NdArray => toArray(array).map(Math.abs);
export const numpySin = (array: Value): NdArray => toArray(array).map(Math.sin);
export const numpyCos = (array: Value): NdArray => toArray(array).map(Math.cos);
export const numpyExp = (array: Value): NdArray => toArray(array).map(Math.exp);
export const numpyLog = (array: Value): NdArray => toArray(array).map(Math.log);

export function numpyClip(array: Value, low: number, high: number): NdArray {
  return toArray(array).map((item) => (item < low ? low : item > high ? high : item));
}

export const numpyAdd = (a: Value, b: Value): NdArray => broadcast(a, b, OPERATIONS['+']);
export const numpyDiv = (a: Value, b: Value): NdArray => broadcast(a, b, OPERATIONS['/']);
export const numpyPower = (a: Value, b: Value): NdArray => broadcast(a, b, OPERATIONS['**']);

export function numpySub(a: Value, b: Value): NdArray {
  return broadcast(a, b, OPERATIONS['-']);
}

export function numpyMul(a: Value, b: Value): NdArray {
  return broadcast(a, b, OPERATIONS['*']);
}

export const numpySort = (array: Value): NdArray => new NdArray(dataOf(array).toSorted());
export const numpyReverse = (array: Value): NdArray => new NdArray(dataOf(array).toReversed());
export const numpyFlatten = (array: Value): NdArray => new NdArray(dataOf(array).slice());
export const numpyUnique = (array: Value): NdArray =>
  new NdArray(Float64Array.from(new Set(dataOf(array))).sort());

export function numpyCumsum(array: Value): NdArray {
  let total = 0;
  return new NdArray(dataOf(array).map((item) => (total += item)));
}

export function numpyDiff(array: Value): NdArray {
  const items = dataOf(array);
  return vectorOf(items.length - 1, (at) => items[at + 1] - items[at]);
}

export function numpyConcatenate(first: Value, second?: Value): NdArray {
  const arrays = second === undefined ? iterable(first) : [first, second];
  return new NdArray(Float64Array.from(arrays.flatMap((array) => [...dataOf(array)])));
}

export function numpyTake(array: Value, positions: Value): NdArray {
  const items = dataOf(array);
  return new NdArray(dataOf(positions).map((position) => items[Math.trunc(position)] ?? 0));
}

export function numpyWhere(tests: Value, chosen: Value, otherwise: Value): NdArray {
  const [a, b] = [dataOf(chosen), dataOf(otherwise)];
  return new NdArray(dataOf(tests).map((test, at) => (test ? a[at % a.length] : b[at % b.length])));
}

export function numpyReshape(array: Value, height: number, width: number): NdArray {
  const items = dataOf(array);
  return matrixOf(height, width, (row, column) => items[row * width + column] ?? 0);
}

export function numpyTranspose(array: Value): NdArray {
  const { data, columns, height } = toArray(array);
  if (columns === undefined) return numpyFlatten(array);
  return matrixOf(columns, height, (row, column) => data[column * columns + row]);
}

/** The diagonal of a matrix, or the matrix that has a vector as its diagonal. */
export function numpyDiag(array: Value): NdArray {
  const { data, columns, height, width } = toArray(array);
  if (columns !== undefined)
    return vectorOf(Math.min(height, width), (at) => data[at * width + at]);
  return matrixOf(width, width, (row, column) => (row === column ? data[row] : 0));
}

export function numpyDot(left: Value, right: Value): number {
  const [a, b] = [dataOf(left), dataOf(right)];
  let total = 0;
  for (let at = 0; at < a.length && at < b.length; at++) total += a[at] * b[at];
  return total;
}

export function numpyMatmul(left: Value, right: Value): NdArray {
  const [a, b] = [toArray(left), toArray(right)];
  const [height, depth, width] = [a.height, a.width, b.columns ?? 1];
  if (depth * width !== b.size()) fail('ValueError', 'the shapes of the matrices do not fit');
  const [x, y, product] = [a.data, b.data, new Float64Array(height * width)];
  for (let row = 0; row < height; row++) {
    for (let inner = 0; inner < depth; inner++) {
      const factor = x[row * depth + inner];
      for (let column = 0; column < width; column++)
        product[row * width + column] += factor * y[inner * width + column];
    }
  }
  return new NdArray(product, a.columns === undefined ? undefined : b.columns);
}
