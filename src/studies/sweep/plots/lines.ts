import { bisectCenter, range } from "d3-array";
import { traitsOf } from "../../../engine/metric.ts";
import { type Axis, isConstant, valueAxis } from "../../../figure/layout/axis.ts";
import { type LegendEntry, lineEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { GUIDE_LINE, rules } from "../../../figure/plots/curves.ts";
import { flagsOf } from "../../../figure/plots/flags.ts";
import { ROUNDING } from "../../../figure/plots/isolines.ts";
import type { Mark, Paint } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen, metricLabel, nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { numberLabel } from "../../../figure/text/numbers.ts";
import { joined, type Label, label } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import type { AxisValues } from "../../../run/axes.ts";
import type { SweepResult } from "../study.ts";
import { branchesOf } from "./branches.ts";
import {
  along,
  bandContent,
  branchContent,
  type Content,
  chanceContent,
  curveContent,
  FEW,
  type Line,
  orbitContent,
  regimeContent,
} from "./contents.ts";
import { r0Of, THRESHOLD } from "./landmarks.ts";
import type { Overlays } from "./overlays.ts";
import { shownColumns } from "./statistics.ts";

const BASELINE: Paint = { stroke: INK.text, width: STROKE.axis, dash: [0.8, 1.4] };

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

  const panels = shownColumns(result).map(({ metric, band }): Panel => {
    const orbits = overlays.orbits?.get(metric.name);
    const sampled = label(metric.of ? symbol(metric.of) : "Infected", " at the start of each period");
    const title = chosen(options.yLabel, orbits ? sampled : metricLabel(result.model, metric));
    const points = overlays.branches?.get(metric.name);
    const crossing = (from: number, to: number): number | undefined =>
      crossings.find((at) => at >= from && at <= to && from < to);
    const contentOf = (): Content => {
      if (band) return bandContent(band, line, title, options.logY);
      if (metric.statistic) return chanceContent(metric, line, metricLabel(result.model, metric));
      if (points) return branchContent(branchesOf(points, crossing), title, options.logY);
      if (orbits) return orbitContent(orbits, metric, result.model, swept, title, options.logY);
      if (traitsOf(metric).categories) return regimeContent(metric, line, title);
      return curveContent(metric, line, swept.name, title, options.logY);
    };
    const content = contentOf();
    const flags = flagsOf(metric.status, INK.paper, points ? "unstable" : orbits && "no-cycle");
    legend.push(...content.legend, ...flags.legend);
    const draw = (frame: Frame): Mark[] => {
      const sign = Math.sign(x.domain[1] - x.domain[0]);
      const places = xs.map((value) => sign * frame.x(value));
      return [
        ...(content.ground?.(frame) ?? []),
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
    const name = label(result.study.uncertain?.length ? "Median " : "", THRESHOLD);
    legend.push(lineEntry(quoted ? label(name, " at ", valueLabel(swept.name, values, "≈")) : name, GUIDE_LINE));
  }
  if (base.length) legend.push(lineEntry(label("Baseline: ", valueLabel(swept.name, swept.base)), BASELINE));
  return { blocks: panels.map((panel) => ({ panels: [panel] })), legend, aspect: 0.7 };
}
