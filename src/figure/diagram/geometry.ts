import { range } from "d3-array";
import type { Point, Rect } from "../scene/marks.ts";
import { between, distance } from "../scene/shapes.ts";

export type Line = readonly Point[];

export const around = ([x, y]: Point, width: number, height: number): Rect => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});
export const centreOf = ({ x, y, width, height }: Rect): Point => [x + width / 2, y + height / 2];
export const grown = (rect: Rect, by: number): Rect =>
  around(centreOf(rect), rect.width + 2 * by, rect.height + 2 * by);
export const overlap = (a: Rect, b: Rect): boolean =>
  a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
export const cornersOf = ({ x, y, width, height }: Rect): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];
export const angleOf = (a: Point, b: Point): number => Math.atan2(b[1] - a[1], b[0] - a[0]);

export function boundsOf(points: Line): Rect {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

const turn = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** Segments that only touch do not cross. */
export const cross = (a: Point, b: Point, c: Point, d: Point): boolean =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

/** The shares of the way from `a` to `b` at which it enters and leaves (Liang and Barsky). It misses if they are not in order. */
function clip(a: Point, b: Point, { x, y, width, height }: Rect): [number, number] {
  const [x1, x2] = [(x - a[0]) / (b[0] - a[0]), (x + width - a[0]) / (b[0] - a[0])];
  const [y1, y2] = [(y - a[1]) / (b[1] - a[1]), (y + height - a[1]) / (b[1] - a[1])];
  return [Math.max(0, Math.min(x1, x2), Math.min(y1, y2)), Math.min(1, Math.max(x1, x2), Math.max(y1, y2))];
}

export function enters(line: Line, rect: Rect): boolean {
  for (let k = 1; k < line.length; k++) {
    const [first, last] = clip(line[k - 1], line[k], rect);
    if (first < last) return true;
  }
  return false;
}

/** Where the way from a point inside to one outside leaves the rectangle. */
export const exitFrom = (rect: Rect, inside: Point, outside: Point): Point =>
  between(inside, outside, clip(inside, outside, rect)[1]);

export function distanceTo(point: Point, a: Point, b: Point): number {
  const [x, y, dx, dy] = [point[0] - a[0], point[1] - a[1], b[0] - a[0], b[1] - a[1]];
  const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
}

/** Chords to a rounded corner: at this size no eye tells them from an arc. */
const CHORDS = 6;

export function withRoundCorners(line: Line, radius: number): Point[] {
  return line.flatMap((corner, k) => {
    if (k === 0 || k === line.length - 1) return [corner];
    const [a, b] = [line[k - 1], line[k + 1]].map((next) =>
      between(corner, next, Math.min(0.5, radius / distance(corner, next))),
    );
    return range(CHORDS + 1).map((n) =>
      between(between(a, corner, n / CHORDS), between(corner, b, n / CHORDS), n / CHORDS),
    );
  });
}
