import { line } from "d3-shape";
import type { Point, Rect } from "./marks.ts";

/** A thousandth of a point is still far below a tenth of the smallest cell. */
const DIGITS = 3;

export const rounded = (value: number): number => Number(value.toFixed(DIGITS));

const polyline = line<Point>().digits(DIGITS);

export function linePath(...lines: readonly (readonly Point[])[]): string {
  return lines.map((points) => (points.length > 1 ? polyline(points) : "")).join("");
}

export const polygonPath = (points: readonly Point[]): string => `${linePath(points)}Z`;

export function rectPath({ x, y, width, height }: Rect): string {
  return `M${rounded(x)},${rounded(y)}H${rounded(x + width)}V${rounded(y + height)}H${rounded(x)}Z`;
}

export type Shape = "circle" | "square" | "diamond";

/** Markers of one radius look equally heavy. */
export function markerPath(shape: Shape, [x, y]: Point, radius: number): string {
  if (shape === "circle") {
    const arc = (to: number): string => `A${rounded(radius)},${rounded(radius)} 0 0 1 ${rounded(to)},${rounded(y)}`;
    return `M${rounded(x - radius)},${rounded(y)}${arc(x + radius)}${arc(x - radius)}Z`;
  }
  const turn = shape === "square" ? Math.PI / 4 : 0;
  return polygonPath(
    Array.from({ length: 4 }, (_, i): Point => {
      const angle = turn + (2 * Math.PI * i) / 4;
      return [x + 1.25 * radius * Math.sin(angle), y - 1.25 * radius * Math.cos(angle)];
    }),
  );
}

/** `point` moved along the direction `angle` (radians), and across it to the right. */
export function offset([x, y]: Point, angle: number, along: number, across = 0): Point {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x + along * cos - across * sin, y + along * sin + across * cos];
}

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** A line's length, and the point at any distance along it. */
export function measureLine(points: readonly Point[]): { length: number; at(along: number): Point } {
  const lengths = [0];
  for (let i = 1; i < points.length; i++) lengths.push(lengths[i - 1] + distance(points[i - 1], points[i]));
  return {
    length: lengths[lengths.length - 1],
    at(along) {
      const i = lengths.findIndex((length) => length > along);
      if (i < 1) return points[i === 0 ? 0 : points.length - 1];
      return between(points[i - 1], points[i], (along - lengths[i - 1]) / (lengths[i] - lengths[i - 1]));
    },
  };
}

/** Douglas-Peucker, in pieces so that a long oscillation cannot take quadratic time. */
export function simplify(points: readonly Point[], tolerance: number): Point[] {
  const PIECE = 512;
  const kept: Point[] = points.slice(0, 1);
  const split = (first: number, last: number): void => {
    const [a, b] = [points[first], points[last]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    let [farthest, most] = [-1, tolerance ** 2];
    for (let i = first + 1; i < last; i++) {
      const [px, py] = [points[i][0] - a[0], points[i][1] - a[1]];
      const share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
      const away = (px - share * dx) ** 2 + (py - share * dy) ** 2;
      if (away > most) [farthest, most] = [i, away];
    }
    if (farthest < 0) {
      kept.push(b);
    } else {
      split(first, farthest);
      split(farthest, last);
    }
  };
  for (let first = 0; first < points.length - 1; first += PIECE)
    split(first, Math.min(first + PIECE, points.length - 1));
  return kept;
}
