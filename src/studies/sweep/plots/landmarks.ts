// What heatmaps and line plots both point out in a sweep.

import { minIndex } from "d3-array";
import { reads } from "../../../engine/metric.ts";
import type { Marker } from "../../../figure/layout/legend.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { thresholdLabel } from "../../../figure/text/labels.ts";
import type { SweepResult } from "../study.ts";
import type { Overlays } from "./overlays.ts";

export const THRESHOLD = thresholdLabel({ kind: "r0" });

export const BEST_FIT: Marker = {
  shape: "diamond",
  radius: 2.2,
  fill: "#e69f00",
  stroke: INK.text,
  width: STROKE.axis,
};

export function r0Of({ metrics }: SweepResult, overlays: Overlays): Float64Array | undefined {
  return metrics.find(reads("r0"))?.values ?? overlays.r0;
}

export function leastCell(values: Float64Array): number | undefined {
  const cell = minIndex(values);
  return cell < 0 ? undefined : cell;
}
