import { type Metric, traitsOf } from "../../engine/metric.ts";
import { CURVE_COLORS } from "../colormaps.ts";
import { drawMarkers, type Marker } from "../layout/legend.ts";
import type { Frame } from "../layout/panel.ts";
import { type Mark, type Paint, type Point, path } from "../scene/marks.ts";
import { linePath, simplify } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";

/** More than a printed line can show. */
export const SMOOTH_POINTS = 2000;

const DASHES = [undefined, [4.5, 1.8], [1.2, 1.3], [5, 1.4, 1.2, 1.4]] as const;

/** The look of the nth curve. No two of the first 28 are alike, and neighbours differ without colour too. */
export function curvePaint(n: number): Paint {
  return { stroke: CURVE_COLORS[n % CURVE_COLORS.length], width: STROKE.curve, dash: DASHES[n % DASHES.length] };
}

export const dot = (fill: string | undefined, radius = 1.7): Marker => ({ shape: "circle", radius, fill });

export const GUIDE_LINE: Paint = { stroke: INK.guide, width: STROKE.axis, dash: [3, 2] };

/** The stretches of a curve that have a place on the axes: missing values leave gaps. */
export function stretches(count: number, pointAt: (i: number) => Point): Point[][] {
  const found: Point[][] = [[]];
  for (let i = 0; i < count; i++) {
    const point = pointAt(i);
    if (Number.isFinite(point[0] + point[1])) found[found.length - 1].push(point);
    else if (found[found.length - 1].length) found.push([]);
  }
  return found.filter((points) => points.length);
}

export function trace(xs: ArrayLike<number>, ys: ArrayLike<number>, { x, y, rect }: Frame): Point[][] {
  // A log axis stops at 1e-305, and what lies below it is left out like zero.
  const inside = (level: number): number => (level <= rect.y + rect.height + 1 ? level : Number.NaN);
  return stretches(xs.length, (i) => [x(xs[i]), inside(y(ys[i]))]);
}

export function drawCurve(lines: readonly (readonly Point[])[], paint: Paint, role = "curve"): Mark[] {
  const alone = lines.filter((points) => points.length === 1).flat();
  return [
    path(lines.map((points) => linePath(simplify(points, 0.02))).join(""), paint, role),
    drawMarkers(dot(paint.stroke, 1.2), alone),
  ];
}

/** Lines right across a panel, at these values of one axis. */
export function rules(
  along: "x" | "y",
  values: readonly number[],
  { rect, ...frame }: Frame,
  paint: Paint,
  role?: string,
): Mark {
  const lines = values.map((value): Point[] =>
    along === "x"
      ? [rect.y + rect.height, rect.y].map((y) => [frame.x(value), y])
      : [rect.x, rect.x + rect.width].map((x) => [x, frame.y(value)]),
  );
  return path(lines.map((line) => linePath(line)).join(""), paint, role);
}

/** A metric's threshold, if it has one, and one that lies within `domain` where that is given. */
export function thresholdsOf(metric: Metric, [low, high]: readonly [number, number] = [-Infinity, Infinity]): number[] {
  const { threshold } = traitsOf(metric);
  return threshold !== undefined && low < threshold && threshold < high ? [threshold] : [];
}
