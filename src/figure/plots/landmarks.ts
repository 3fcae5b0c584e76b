// What heatmaps and line plots both point out in a sweep.
import { minIndex } from "d3-array";
import type { SweepResult } from "../../sweep/result.ts";
import type { Marker } from "../layout/legend.ts";
import type { Overlays } from "../overlays.ts";
import { INK, STROKE } from "../style.ts";
import { valueLabel } from "../text/labels.ts";

export const THRESHOLD = valueLabel("R0", 1);

export const BEST_FIT: Marker = {
  shape: "diamond",
  radius: 2.2,
  fill: "#e69f00",
  stroke: INK.text,
  width: STROKE.axis,
};

export function r0Of({ metrics }: SweepResult, overlays: Overlays): Float64Array | undefined {
  return metrics.find((metric) => metric.kind === "r0")?.values ?? overlays.r0;
}

export function leastCell(values: Float64Array): number | undefined {
  const cell = minIndex(values);
  return cell < 0 ? undefined : cell;
}
