import { rgb } from "d3-color";
import type { Traits } from "../../engine/metric.ts";
import { colorMap } from "../colormaps.ts";
import { type Axis, type Extent, indexAxis, isConstant } from "../layout/axis.ts";
import type { ColorScale } from "../layout/colorbar.ts";
import type { FigureOptions } from "../options.ts";
import { refuse } from "../refuse.ts";
import { INK } from "../style.ts";
import { numberLabel } from "../text/numbers.ts";
import type { Label } from "../text/runs.ts";

/** Palette entries: the shades come first, and an odd number of them has a true middle. */
const SHADES = 253;
export const OUTBREAK = 253;
export const DISEASE_FREE = 254;
export const MISSING = 255;

export function paletteOf(colors: readonly string[]): Uint8Array {
  const palette = new Uint8Array(3 * 256);
  for (const [entry, color] of [
    ...colors.entries(),
    [DISEASE_FREE, INK.diseaseFree],
    [MISSING, INK.missing],
  ] as const) {
    const { r, g, b } = rgb(color);
    palette.set([r, g, b], 3 * entry);
  }
  return palette;
}

/** Left linear, these would be one colour nearly everywhere that matters. */
function prefersLog(traits: Traits | undefined, { max, minPositive }: Extent): boolean {
  return traits?.threshold
    ? max > 10 * traits.threshold && max > 20 * minPositive
    : Boolean(traits?.isLoss) && max > 30 * minPositive;
}

/** Where a value lies on a diverging map: 1 is in the middle, and a side that hardly departs from 1 stays pale. */
function aboutOne(low: number, high: number, log: boolean): (value: number) => number {
  const [below, above] = log
    ? [Math.max(-Math.log(low), Math.min(Math.log(high), 1)), Math.max(Math.log(high), Math.min(-Math.log(low), 1))]
    : [Math.max(1 - low, 1 - 1 / high), Math.max(high - 1, 1 - low)];
  return (value) => 0.5 + (0.5 * (log ? Math.log(value) : value - 1)) / (value < 1 ? below : above);
}

/** The colours for values of this extent. */
export function colorScale(extent: Extent, label: Label, options: FigureOptions, traits?: Traits): ColorScale {
  const threshold = traits?.threshold;
  const name = options.colorMap ?? (threshold ? "blue-red" : "viridis");
  const map = colorMap(name) ?? refuse("figure-option", `there is no colour map '${name}'`);
  const log =
    (options.logColor || (!options.colorRange && options.logColor === undefined && prefersLog(traits, extent))) &&
    (options.colorRange !== undefined || extent.max > 0);
  // A level that falls to zero at the threshold has no least value worth a colour.
  const floor = threshold
    ? Math.min(0.1 * threshold, threshold ** 2 / extent.max, extent.max / 1e3)
    : traits
      ? extent.max / 1e6
      : 0;
  const [low, high] = options.colorRange ?? [log ? Math.max(extent.minPositive, floor) : extent.min, extent.max];
  const constant = isConstant(low, high);

  const warp = log ? Math.log : Number;
  const [start, span] = [warp(low), warp(high) - warp(low)];
  let share = (value: number): number => (constant ? 0.5 : (warp(value) - start) / span);
  if (threshold && map.diverging && !(constant && isConstant(Math.min(low, threshold), Math.max(high, threshold)))) {
    // A field all on one side of the threshold takes that side's hue, and never the neutral colour.
    const [whole, about] = [share, aboutOne(low / threshold, high / threshold, log)];
    if (high < threshold) share = (value) => 0.42 * whole(value);
    else if (low > threshold) share = (value) => 0.58 + 0.42 * whole(value);
    else share = (value) => about(value / threshold);
  }
  const axis: Axis = constant
    ? indexAxis([numberLabel(high)], label)
    : { label, scale: log ? "log" : "linear", domain: [low, high], landmark: threshold };
  return {
    axis,
    palette: paletteOf(Array.from({ length: SHADES }, (_, i) => map.color(i / (SHADES - 1)))),
    shade: (value) => Math.round((SHADES - 1) * share(Math.max(low, Math.min(value, high)))),
    beyond: [!constant && extent.min < low, !constant && extent.max > high],
    levels: constant ? [] : [...(threshold ? [threshold] : []), ...(options.contours ?? [])],
  };
}

export function withOutbreak(palette: Uint8Array): Uint8Array {
  const changed = palette.slice();
  changed.set(paletteOf([INK.outbreak]).subarray(0, 3), 3 * OUTBREAK);
  return changed;
}
