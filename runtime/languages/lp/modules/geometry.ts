// dsa's plane geometry.
import { float } from '../../../values/numbers.js';
import { floatText } from '../display.js';
import { wrongType } from '../errors.js';
import { iterable } from '../iteration.js';
import { type Dict, NativeObject, record, type Value } from '../values.js';

const EPSILON = 1e-9;

class Point extends NativeObject {
  readonly typeName = 'point';

  constructor(
    readonly x: number,
    readonly y: number,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return name === 'x' || name === 'y' ? float(this[name]) : undefined;
  }

  override show(): string {
    return `(${floatText(this.x)}, ${floatText(this.y)})`;
  }
}

const expectPoint = (value: Value): Point =>
  value instanceof Point ? value : wrongType('a point', value);
const pointsOf = (points: Value, count: number | undefined): Point[] =>
  iterable(points).slice(0, count).map(expectPoint);

export const dsaPoint = (x: number, y: number): Point => new Point(x, y);
export const dsaDist = (a: Value, b: Value): number => Math.sqrt(dsaDistSq(a, b));
export const dsaCollinear = (a: Value, b: Value, c: Value): boolean =>
  Math.abs(dsaCross(a, b, c)) < EPSILON;

export function dsaDistSq(first: Value, second: Value): number {
  const [a, b] = [expectPoint(first), expectPoint(second)];
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
}

/** Positive if the three turn anticlockwise. */
export function dsaCross(origin: Value, first: Value, second: Value): number {
  const [o, a, b] = [expectPoint(origin), expectPoint(first), expectPoint(second)];
  return (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);
}

export function dsaSegmentsIntersect(...ends: Value[]): boolean {
  const [a, b, c, d] = ends.map(expectPoint);
  const crosses =
    dsaCross(a, b, c) * dsaCross(a, b, d) < 0 && dsaCross(c, d, a) * dsaCross(c, d, b) < 0;
  return crosses || liesOn(a, b, c) || liesOn(a, b, d) || liesOn(c, d, a) || liesOn(c, d, b);
}

function liesOn(a: Point, b: Point, p: Point): boolean {
  return dsaCollinear(a, b, p) && (a.x - p.x) * (b.x - p.x) + (a.y - p.y) * (b.y - p.y) <= 0;
}

export function dsaConvexHull(cloud: Value, count?: number): Dict {
  const sorted = pointsOf(cloud, count).sort((a, b) => a.x - b.x || a.y - b.y);
  const points = sorted.length < 2 ? sorted : [...chainOf(sorted), ...chainOf(sorted.toReversed())];
  return record({ count: points.length, points });
}

/** Half of a hull, without its last point. */
function chainOf(points: readonly Point[]): Point[] {
  const chain: Point[] = [];
  for (const point of points) {
    while (
      chain.length > 1 &&
      dsaCross(chain[chain.length - 2], chain[chain.length - 1], point) <= 0
    )
      chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

function sidesOf(polygon: Value, count: number | undefined): [Point, Point][] {
  return pointsOf(polygon, count).map((point, at, points) => [
    point,
    points[(at + 1) % points.length],
  ]);
}

export function dsaPolygonArea(polygon: Value, count?: number): number {
  return (
    Math.abs(sidesOf(polygon, count).reduce((area, [a, b]) => area + a.x * b.y - b.x * a.y, 0)) / 2
  );
}

export function dsaPointInPolygon(polygon: Value, count: number, point: Value): boolean {
  const { x, y } = expectPoint(point);
  const isCrossed = ([a, b]: [Point, Point]): boolean =>
    a.y > y !== b.y > y && x < ((b.x - a.x) * (y - a.y)) / (b.y - a.y) + a.x;
  return sidesOf(polygon, count).filter(isCrossed).length % 2 === 1;
}
