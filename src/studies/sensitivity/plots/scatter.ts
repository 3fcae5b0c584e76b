// A sampling run's metrics against its inputs: points where they are few, and their density where they are many.

import { quantileSorted, range } from "d3-array";
import { interpolateBlues } from "d3-scale-chromatic";
import { CURVE_COLORS } from "../../../figure/colormaps.ts";
import { extentOf, valueAxis } from "../../../figure/layout/axis.ts";
import { areaEntry, drawMarkers, type LegendEntry, lineEntry, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { paletteOf } from "../../../figure/plots/colors.ts";
import { dot, drawCurve, GUIDE_LINE, rules, thresholdsOf, trace } from "../../../figure/plots/curves.ts";
import { rasterOf } from "../../../figure/plots/raster.ts";
import { refuse } from "../../../figure/refuse.ts";
import type { Mark } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import {
  capitalized,
  chosen,
  metricLabel,
  metricSymbol,
  nameLabel,
  thresholdLabel,
} from "../../../figure/text/labels.ts";
import { label } from "../../../figure/text/runs.ts";
import { ranked, type SensitivityResult } from "../result.ts";
import { drawsOf } from "../summary.ts";
import { scatterCount } from "./panels.ts";

const MOST_POINTS = 2000;
/** More add nothing that print can show. */
const MOST_DRAWS = 500_000;
const POINT = dot(CURVE_COLORS[0], 0.55);
const MEDIAN = { stroke: CURVE_COLORS[1], width: STROKE.curve };
const SHADES = 32;
const PALETTE = paletteOf([INK.paper, ...range(SHADES).map((k) => interpolateBlues(0.15 + (0.85 * k) / (SHADES - 1)))]);

function density(xs: Float64Array, ys: Float64Array, { x, y, rect, page }: Frame): Mark {
  const side = Math.max(24, Math.min(100, Math.round(Math.sqrt(xs.length) / 3)));
  const counts = new Int32Array(side * side);
  // The bins span just the input's range, since a bin across its end would look less dense.
  const { min, max } = extentOf([xs]);
  const box = { ...rect, x: x(min), width: Math.max(x(max) - x(min), 1) };
  for (let k = 0; k < xs.length; k++) {
    const [across, up] = [(x(xs[k]) - box.x) / box.width, 1 - (y(ys[k]) - box.y) / box.height];
    if (up >= 0 && up < 1) counts[Math.min(side - 1, Math.floor(side * across)) + side * Math.floor(side * up)]++;
  }
  // A metric that is often exactly zero would leave all other bins pale.
  const full = quantileSorted([...counts.filter(Boolean).sort()], 0.97) ?? 1;
  const plane = {
    origin: 0,
    columns: Int32Array.from(range(side)),
    rows: Int32Array.from(range(0, side * side, side)),
  };
  return rasterOf(plane, (bin) => Math.ceil(SHADES * Math.min(1, counts[bin] / full)), PALETTE, box, rect, page.dpi);
}

/** The medians of groups of equal size, taken along `xs`. */
function medians(xs: Float64Array, ys: Float64Array): [number[], number[]] {
  const count = Math.min(xs.length, 50_000);
  const order = range(count).sort((a, b) => xs[a] - xs[b]);
  const groups = count < 100 ? 0 : Math.min(20, Math.floor(Math.sqrt(count) / 5));
  const parts = range(groups).map((k) =>
    order.slice(Math.floor((k * count) / groups), Math.floor(((k + 1) * count) / groups)),
  );
  const middles = (of: Float64Array): number[] =>
    parts.map((part) => Float64Array.from(part, (k) => of[k]).sort()[part.length >> 1]);
  return [middles(xs), middles(ys)];
}

export function scatterPlot(result: SensitivityResult, options: FigureOptions): Plot {
  const { model, study, samples, inputs } = result;
  if (!samples.metrics[0].values.length)
    refuse(
      "undrawable",
      "this result holds indices alone, and --scatter draws samples",
      "plot the file of --save-samples, or use episweep run",
    );
  const legend: LegendEntry[] = [];
  const count = scatterCount(study, model, options);
  const panels = samples.metrics.flatMap((metric) => {
    const draws = drawsOf(study, metric.values).subarray(0, MOST_DRAWS);
    const drawn = (values: Float64Array): Float64Array =>
      new Float64Array(draws.length).map((_, k) => values[draws[k]]);
    const ys = drawn(metric.values);
    const title = chosen(
      options.yLabel,
      count > 3 || study.metrics.length > 1 ? capitalized(metricSymbol(metric)) : metricLabel(model, metric),
    );
    const y = { ...valueAxis([ys], title, options.logY), name: metric.name };
    const threshold = thresholdsOf(metric, y.domain);
    const isDense = ys.length > MOST_POINTS;
    legend.push(
      isDense
        ? areaEntry(label("Samples, darker where denser"), interpolateBlues(0.6))
        : markerEntry(label("Sample"), POINT),
      ...(ys.length < 100 ? [] : [lineEntry(label("Running median"), MEDIAN)]),
      ...threshold.map(() => lineEntry(thresholdLabel(metric), GUIDE_LINE)),
    );
    const names = options.only ?? ranked(result.results[metric.name]).map(([name]) => name);
    return names.slice(0, count).map((name): Panel => {
      const xs = drawn(samples.valuesOf(name));
      const isLog = inputs.find((input) => input.name === name)?.distribution?.startsWith("log");
      const x = { ...valueAxis([xs], chosen(options.xLabel, nameLabel(model, name)), isLog), name };
      const draw = (frame: Frame): Mark[] => [
        isDense ? density(xs, ys, frame) : drawMarkers(POINT, trace(xs, ys, frame).flat(), "sample"),
        rules("y", threshold, frame, GUIDE_LINE, "threshold"),
        ...drawCurve(trace(...medians(xs, ys), frame), MEDIAN, "median"),
      ];
      return { axes: { x, y }, metric: metric.name, draw };
    });
  });
  return {
    blocks: panels.map((panel) => ({ panels: [panel] })),
    legend,
    aspect: 0.8,
    sharedY: study.metrics.length === 1,
  };
}
