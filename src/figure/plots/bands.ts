// The band between two curves.

import { rgb } from "d3-color";
import { interpolateRgb } from "d3-interpolate";
import { areaEntry, type LegendEntry } from "../layout/legend.ts";
import type { Frame } from "../layout/panel.ts";
import { type Mark, type Point, path } from "../scene/marks.ts";
import { polygonPath, simplify } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { label } from "../text/runs.ts";
import { stretches } from "./curves.ts";

export interface Band {
  readonly low: ArrayLike<number>;
  readonly high: ArrayLike<number>;
}

/** Opaque, since journals' checks refuse transparency. */
export const tintOf = (color: string = INK.guide, strength = 0.2): string =>
  rgb(interpolateRgb(INK.paper, color)(strength)).formatHex();

export const intervalEntry = (color?: string): LegendEntry => areaEntry(label("95% interval"), tintOf(color));

function outlineOf(xs: ArrayLike<number>, { low, high }: Band, { x, y, rect }: Frame): string {
  // A log axis has no place for zero, so there the band reaches the floor.
  const floor = rect.y + rect.height;
  const level = (value: number): number => (Number.isFinite(y(value)) ? Math.min(y(value), floor) : floor);
  const edge = (values: Band["low"]): Point[][] =>
    stretches(xs.length, (i) => [x(xs[i]), Number.isNaN(low[i] + high[i]) ? Number.NaN : level(values[i])]);
  const upper = edge(high);
  return edge(low)
    .map((lower, k) => polygonPath([...simplify(lower, 0.02), ...simplify(upper[k], 0.02).reverse()]))
    .join("");
}

export const drawBand = (xs: ArrayLike<number>, band: Band, frame: Frame, color?: string): Mark =>
  path(outlineOf(xs, band, frame), { fill: tintOf(color) }, "band");

/** For a band that another may cover. */
export const drawEdges = (xs: ArrayLike<number>, band: Band, frame: Frame, color?: string): Mark =>
  path(outlineOf(xs, band, frame), { stroke: tintOf(color, 0.55), width: STROKE.hair }, "band-edge");
