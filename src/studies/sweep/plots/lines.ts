import { bisectCenter, range } from "d3-array";
import { traitsOf } from "../../../engine/metric.ts";
import { CURVE_COLORS } from "../../../figure/colormaps.ts";
import { type Axis, isConstant, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers, type LegendEntry, lineEntry, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { dot, drawCurve, GUIDE_LINE, rules, thresholdsOf, trace } from "../../../figure/plots/curves.ts";
import { cycleClasses } from "../../../figure/plots/cycles.ts";
import { flagsOf } from "../../../figure/plots/flags.ts";
import { ROUNDING } from "../../../figure/plots/isolines.ts";
import { regimeAxis } from "../../../figure/plots/regimes.ts";
import type { Mark, Paint, Point } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen, metricLabel, nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { numberLabel } from "../../../figure/text/numbers.ts";
import { joined, type Label, label } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import type { Model } from "../../../model/model.ts";
import type { AxisValues } from "../../../run/axes.ts";
import type { MetricColumn } from "../../../run/collect.ts";
import type { SweepResult } from "../study.ts";
import { type Branch, branchesOf } from "./branches.ts";
import { BEST_FIT, leastCell, r0Of, THRESHOLD } from "./landmarks.ts";
import type { Orbit } from "./orbits.ts";
import type { Overlays } from "./overlays.ts";

const CURVE: Paint = { stroke: CURVE_COLORS[0], width: STROKE.curve };
const BASELINE: Paint = { stroke: INK.text, width: STROKE.axis, dash: [0.8, 1.4] };
/** Up to here every computed value gets a dot. */
const FEW = 25;

/** What one panel draws of its metric. */
interface Content {
  readonly y: Axis;
  readonly legend: readonly LegendEntry[];
  draw(frame: Frame): Mark[];
}

/** The swept values, rising, and the cell of each. */
interface Line {
  readonly xs: Float64Array;
  readonly cells: readonly number[];
  readonly dotted: boolean;
}

const along = ({ cells }: Line, values: Float64Array): Float64Array => Float64Array.from(cells, (cell) => values[cell]);

function parameterAxis({ name, scale, values }: AxisValues, { xs }: Line, title: Label): Axis {
  const [low, high] = [xs[0], xs[xs.length - 1]];
  if (scale === "list" || isConstant(low, high))
    return { ...valueAxis([xs], title, low > 0 && high >= 100 * low), name };
  const { domain } = xs.length <= FEW ? valueAxis([xs], title, scale === "log") : { domain: [low, high] as const };
  return { name, label: title, scale, domain: values[0] === low ? domain : [domain[1], domain[0]] };
}

function crossingsOf(xs: Float64Array, r0: Float64Array): number[] {
  const above = (i: number): boolean => r0[i] > 1 + ROUNDING;
  return range(1, xs.length)
    .filter((i) => above(i) !== above(i - 1) && Number.isFinite(r0[i] + r0[i - 1]))
    .map((i) => xs[i - 1] + (xs[i] - xs[i - 1]) * Math.max(0, Math.min(1, (1 - r0[i - 1]) / (r0[i] - r0[i - 1]))));
}

function branchContent(branches: readonly Branch[], title: Label, logY?: boolean): Content {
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

function orbitContent(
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

function regimeContent(metric: MetricColumn, line: Line, title: Label): Content {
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

function curveContent(metric: MetricColumn, line: Line, name: string, title: Label, logY?: boolean): Content {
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

/** Each metric against the sweep's one axis. */
export function linePlot(result: SweepResult, options: FigureOptions, overlays: Overlays): Plot {
  const swept = result.axes.find((axis) => axis.values.length > 1) ?? result.axes[0];
  const cells = range(result.cells).sort((a, b) => swept.values[a] - swept.values[b]);
  const xs = Float64Array.from(cells, (cell) => swept.values[cell]);
  const line = { xs, cells, dotted: xs.length <= FEW };
  const x = parameterAxis(swept, line, chosen(options.xLabel, nameLabel(result.model, swept.name)));
  const r0 = r0Of(result, overlays);
  const crossings = r0 ? crossingsOf(xs, along(line, r0)) : [];
  const base = swept.base >= xs[0] && swept.base <= xs[xs.length - 1] ? [swept.base] : [];
  const legend: LegendEntry[] = [];

  const panels = result.metrics.map((metric): Panel => {
    const orbits = overlays.orbits?.get(metric.name);
    const sampled = label(metric.of ? symbol(metric.of) : "Infected", " at the start of each period");
    const title = chosen(options.yLabel, orbits ? sampled : metricLabel(result.model, metric));
    const points = overlays.branches?.get(metric.name);
    const crossing = (from: number, to: number): number | undefined =>
      crossings.find((at) => at >= from && at <= to && from < to);
    const content = points
      ? branchContent(branchesOf(points, crossing), title, options.logY)
      : orbits
        ? orbitContent(orbits, metric, result.model, swept, title, options.logY)
        : traitsOf(metric).categories
          ? regimeContent(metric, line, title)
          : curveContent(metric, line, swept.name, title, options.logY);
    const flags = flagsOf(metric.status, INK.paper, points ? "unstable" : orbits && "no-cycle");
    legend.push(...content.legend, ...flags.legend);
    const draw = (frame: Frame): Mark[] => {
      const sign = Math.sign(x.domain[1] - x.domain[0]);
      const places = xs.map((value) => sign * frame.x(value));
      return [
        ...flags.draw(frame.rect, ([px]) => cells[bisectCenter(places, sign * px)]),
        rules("x", crossings, frame, GUIDE_LINE, "threshold"),
        rules("x", base, frame, BASELINE, "baseline"),
        ...content.draw(frame),
      ];
    };
    return { axes: { x, y: { ...content.y, name: metric.name } }, metric: metric.name, draw };
  });
  if (crossings.length) {
    // Between few values the crossing is too rough to be quoted.
    const quoted = !line.dotted && crossings.length <= 3;
    const width = Math.abs(x.domain[1] - x.domain[0]);
    // Enough to place it within a hundredth of the axis.
    const digits = (at: number): number => Math.max(3, Math.min(15, 3 + Math.round(Math.log10(Math.abs(at) / width))));
    const values = joined(
      crossings.map((at) => numberLabel(at, digits(at))),
      ", ",
    );
    legend.push(
      lineEntry(quoted ? label(THRESHOLD, " at ", valueLabel(swept.name, values, "≈")) : THRESHOLD, GUIDE_LINE),
    );
  }
  if (base.length) legend.push(lineEntry(label("Baseline: ", valueLabel(swept.name, swept.base)), BASELINE));
  return { blocks: panels.map((panel) => ({ panels: [panel] })), legend, aspect: 0.7 };
}
