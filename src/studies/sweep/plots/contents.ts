// What a panel over one axis draws of its metric.

import { range } from "d3-array";
import { traitsOf } from "../../../engine/metric.ts";
import { CURVE_COLORS } from "../../../figure/colormaps.ts";
import { type Axis, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers, type LegendEntry, lineEntry, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame } from "../../../figure/layout/panel.ts";
import { drawBand, intervalEntry } from "../../../figure/plots/bands.ts";
import { dot, drawCurve, GUIDE_LINE, rules, thresholdsOf, trace } from "../../../figure/plots/curves.ts";
import { cycleClasses } from "../../../figure/plots/cycles.ts";
import { regimeAxis } from "../../../figure/plots/regimes.ts";
import type { Mark, Paint, Point } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { valueLabel } from "../../../figure/text/labels.ts";
import { type Label, label } from "../../../figure/text/runs.ts";
import type { Model } from "../../../model/model.ts";
import type { AxisValues } from "../../../run/axes.ts";
import type { MetricColumn } from "../../../run/collect.ts";
import type { Branch } from "./branches.ts";
import { BEST_FIT, leastCell } from "./landmarks.ts";
import type { Orbit } from "./orbits.ts";
import { CHANCES, type Statistics } from "./statistics.ts";

const CURVE: Paint = { stroke: CURVE_COLORS[0], width: STROKE.curve };
/** Up to here every computed value gets a dot. */
export const FEW = 25;

/** What one panel draws of its metric. */
export interface Content {
  readonly y: Axis;
  readonly legend: readonly LegendEntry[];
  /** What lies under flags and rules. */
  ground?(frame: Frame): Mark[];
  draw(frame: Frame): Mark[];
}

/** The swept values, rising, and the cell of each. */
export interface Line {
  readonly xs: Float64Array;
  readonly cells: readonly number[];
  readonly dotted: boolean;
}

export const along = ({ cells }: Line, values: Float64Array): Float64Array =>
  Float64Array.from(cells, (cell) => values[cell]);

export function branchContent(branches: readonly Branch[], title: Label, logY?: boolean): Content {
  const paintOf = ({ endemic, stable }: Branch): Paint => ({
    ...CURVE,
    stroke: CURVE_COLORS[endemic ? 1 : 0],
    dash: stable ? undefined : [3, 2],
  });
  const nameOf = ({ endemic, stable }: Branch): Label =>
    label(endemic ? "Endemic" : "Disease-free", stable ? ", stable" : ", unstable");
  const coordinate = ({ points }: Branch, i: number): number[] => points.map((point) => point[i]);
  const y = valueAxis(
    branches.map((branch) => coordinate(branch, 1)),
    title,
    logY,
  );
  const visible = branches
    .filter((branch) => y.scale !== "log" || branch.points.some((point) => point[1] > 0))
    .sort((a, b) => +a.endemic - +b.endemic || +b.stable - +a.stable);
  return {
    y,
    legend: visible.map((branch) => lineEntry(nameOf(branch), paintOf(branch))),
    draw: (frame) =>
      visible.flatMap((branch) =>
        drawCurve(
          trace(coordinate(branch, 0), coordinate(branch, 1), frame),
          paintOf(branch),
          branch.stable ? "stable" : "unstable",
        ),
      ),
  };
}

export function orbitContent(
  orbits: readonly Orbit[],
  metric: MetricColumn,
  model: Model,
  swept: AxisValues,
  title: Label,
  logY?: boolean,
): Content {
  const { classes, classOf } = cycleClasses(metric.values, model);
  const having = (k: number): Orbit[] => orbits.filter(({ cell }) => classOf(metric.values[cell]) === k);
  const groups = [
    ...classes.map((each, k) => ({ ...each, members: having(k) })),
    { name: label("No cycle"), color: INK.guide, members: having(-1) },
  ].filter(({ members }) => members.length);
  const dots = ({ cell, samples }: Orbit, frame: Frame): Point[] => {
    const all = trace(
      samples.map(() => swept.values[cell]),
      samples,
      frame,
    ).flat();
    return [...new Map(all.map((point) => [Math.round(4 * point[1]), point])).values()];
  };
  return {
    y: valueAxis(
      orbits.map(({ samples }) => samples),
      title,
      logY,
    ),
    legend: groups.map(({ name, color }) => markerEntry(name, dot(color))),
    draw: (frame) =>
      groups.map(({ color, members }) =>
        drawMarkers(
          dot(color, orbits.length > 4 * FEW ? 0.45 : 1.2),
          members.flatMap((orbit) => dots(orbit, frame)),
          "orbit",
        ),
      ),
  };
}

export function regimeContent(metric: MetricColumn, line: Line, title: Label): Content {
  const { axis, places } = regimeAxis(along(line, metric.values), title);
  const draw = (frame: Frame): Mark[] =>
    range(axis.entries?.length ?? 0).flatMap((place) => {
      const lines = trace(
        line.xs,
        places.map((each) => (each === place ? each : Number.NaN)),
        frame,
      );
      return line.dotted ? [drawMarkers(dot(CURVE.stroke), lines.flat())] : drawCurve(lines, { ...CURVE, width: 4 });
    });
  return { y: axis, legend: [], draw };
}

export function curveContent(metric: MetricColumn, line: Line, name: string, title: Label, logY?: boolean): Content {
  const ys = along(line, metric.values);
  const y = { ...valueAxis([ys], title, logY), landmark: traitsOf(metric).threshold };
  const threshold = thresholdsOf(metric, y.domain);
  const least = traitsOf(metric).isLoss ? leastCell(ys) : undefined;
  const best = least === undefined ? [] : [least];
  return {
    y,
    legend: best.map((i) => markerEntry(label("Best fit: ", valueLabel(name, line.xs[i])), BEST_FIT)),
    draw(frame) {
      const lines = trace(line.xs, ys, frame);
      return [
        rules("y", threshold, frame, GUIDE_LINE),
        ...drawCurve(lines, CURVE),
        drawMarkers(dot(CURVE.stroke), line.dotted ? lines.flat() : []),
        drawMarkers(
          BEST_FIT,
          trace(
            best.map((i) => line.xs[i]),
            best.map((i) => ys[i]),
            frame,
          ).flat(),
          "best-fit",
        ),
      ];
    },
  };
}

export function bandContent(
  { median, low, high, chance }: Statistics,
  line: Line,
  title: Label,
  logY?: boolean,
): Content {
  const [ys, band] = [along(line, median.values), { low: along(line, low), high: along(line, high) }];
  const y = { ...valueAxis([band.low, band.high], title, logY), landmark: traitsOf(median).threshold };
  const levels = [chance?.level ?? Number.NaN].filter((level) => y.domain[0] < level && level < y.domain[1]);
  return {
    y,
    legend: [lineEntry(label("Median"), CURVE), intervalEntry(CURVE.stroke)],
    ground: (frame) => [drawBand(line.xs, band, frame, CURVE.stroke)],
    draw: (frame) => [
      rules("y", levels, frame, GUIDE_LINE),
      ...drawCurve(trace(line.xs, ys, frame), CURVE),
      drawMarkers(dot(CURVE.stroke), line.dotted ? trace(line.xs, ys, frame).flat() : []),
    ],
  };
}

export function chanceContent(chance: MetricColumn, line: Line, title: Label): Content {
  const paint = { ...CURVE, stroke: CURVE_COLORS[1] };
  return {
    y: valueAxis([[0, 100]], title),
    legend: [],
    draw: (frame) => [
      rules("y", CHANCES, frame, { stroke: INK.guide, width: STROKE.hair }),
      ...drawCurve(trace(line.xs, along(line, chance.values), frame), paint),
    ],
  };
}
