import { range } from "d3-array";
import { traitsOf } from "../../../engine/metric.ts";
import { CURVE_COLORS } from "../../../figure/colormaps.ts";
import { type Axis, indexAxis, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers, type LegendEntry, lineEntry, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { dot, drawCurve, GUIDE_LINE, rules, thresholdsOf, trace } from "../../../figure/plots/curves.ts";
import { flagsOf } from "../../../figure/plots/flags.ts";
import { regimeAxis } from "../../../figure/plots/regimes.ts";
import type { Mark } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen, metricLabel, thresholdLabel, valuesLabel } from "../../../figure/text/labels.ts";
import { type Label, label } from "../../../figure/text/runs.ts";
import { userText } from "../../../figure/text/symbols.ts";
import type { Table } from "../../../run/design.ts";
import type { SweepResult } from "../study.ts";
import { shownColumns } from "./statistics.ts";

const INTERVAL = { stroke: CURVE_COLORS[0], width: STROKE.curve };

function rowLabel({ labels, columns }: Table, row: number): Label {
  if (labels?.[row]) return userText(labels[row]);
  return columns.length <= 2
    ? valuesLabel(columns.map(({ name, values }) => ({ name, value: values[row] })))
    : label(`Row ${row + 1}`);
}

/** A dot plot for each metric, with the table's rows from the top down. */
export function tablePlot(result: SweepResult, table: Table, options: FigureOptions): Plot {
  const rows = range(result.cells);
  const y: Axis = {
    ...indexAxis(
      rows.map((row) => rowLabel(table, row)),
      chosen(options.yLabel, []),
    ),
    domain: [rows.length - 0.5, -0.5],
  };
  const legend: LegendEntry[] = [];
  const blocks = shownColumns(result).map(({ metric, band }) => {
    const title = chosen(options.xLabel, metricLabel(result.model, metric));
    const threshold = thresholdsOf(metric);
    const { axis, places } = traitsOf(metric).categories
      ? regimeAxis(metric.values, title)
      : {
          axis: valueAxis([metric.values, band?.low ?? [], band?.high ?? [], threshold, [0]], title, options.logY),
          places: metric.values,
        };
    const flags = flagsOf(metric.status, INK.paper);
    legend.push(...threshold.map(() => lineEntry(thresholdLabel(metric), GUIDE_LINE)), ...flags.legend);
    if (band)
      legend.push(markerEntry(label("Median"), dot(CURVE_COLORS[0], 2.4)), lineEntry(label("95% interval"), INTERVAL));
    const draw = (frame: Frame): Mark[] => [
      ...flags.draw(frame.rect, ([, py]) => Math.floor(((py - frame.rect.y) / frame.rect.height) * rows.length)),
      rules("y", rows, frame, { stroke: INK.grid, width: STROKE.hair }),
      rules("x", threshold, frame, GUIDE_LINE, "threshold"),
      ...rows.flatMap((row) =>
        band ? drawCurve(trace([band.low[row], band.high[row]], [row, row], frame), INTERVAL, "interval") : [],
      ),
      drawMarkers(dot(CURVE_COLORS[0], 2.4), trace(places, rows, frame).flat(), "value"),
    ];
    return { panels: [{ axes: { x: { ...axis, name: metric.name }, y }, metric: metric.name, draw }] };
  });
  return { blocks, legend, aspect: 0.7, sharedY: true, height: Math.max(5, 1.6 * rows.length) };
}
