import { reads, traitsOf } from "../../../engine/metric.ts";
import { extentOf } from "../../../figure/layout/axis.ts";
import { lightnessOf } from "../../../figure/layout/colorbar.ts";
import { drawMarkers, type LegendEntry, lineEntry, type Marker, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { type Coloring, coloringOf } from "../../../figure/plots/coloring.ts";
import { type Contour, drawContours } from "../../../figure/plots/contours.ts";
import { thresholdsOf } from "../../../figure/plots/curves.ts";
import { type Flags, flagsOf } from "../../../figure/plots/flags.ts";
import { isolines } from "../../../figure/plots/isolines.ts";
import { rasterOf } from "../../../figure/plots/raster.ts";
import type { Mark, Point, Rect } from "../../../figure/scene/marks.ts";
import { simplify } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { thresholdLabel, valuesLabel } from "../../../figure/text/labels.ts";
import { distinctLabels } from "../../../figure/text/numbers.ts";
import { label } from "../../../figure/text/runs.ts";
import type { MetricColumn } from "../../../run/collect.ts";
import type { SweepResult } from "../study.ts";
import { type Facet, type Faceting, facetingOf } from "./facets.ts";
import { BEST_FIT, leastCell, r0Of, THRESHOLD } from "./landmarks.ts";
import type { Overlays } from "./overlays.ts";

export const THRESHOLD_LINE = { stroke: INK.text, width: STROKE.contour };
const OWN_THRESHOLD_LINE = { ...THRESHOLD_LINE, dash: [3, 2] };
const BASELINE: Marker = { shape: "circle", radius: 2.1, fill: INK.paper, ...THRESHOLD_LINE };

/** What all the facets of one metric share. */
export interface Layer {
  readonly metric: MetricColumn;
  readonly coloring: Coloring;
  readonly flags: Flags;
  /** The cell of least misfit. */
  readonly best?: number;
  /** Its own entries, beyond those of its colours and flags. */
  readonly legend: readonly LegendEntry[];
  contoursOf(facet: Facet): Contour[];
  /** Marks over the colours. `cellAt` gives the cell under a point. */
  cover?(rect: Rect, cellAt: (point: Point) => number): Mark;
}

/** The line of R0 is drawn on every panel, and that of any other threshold on its own, if the values cross it. */
function ownThresholds(metric: MetricColumn): number[] {
  if (reads("r0")(metric) || !thresholdsOf(metric).length) return [];
  const { min, max } = extentOf([metric.values]);
  return thresholdsOf(metric, [min, max]);
}

/** The contours asked for, in cell numbers. Each lies on one colour, so it is black or white to suit that. */
export function levelContours(
  metric: MetricColumn,
  { colors }: Coloring,
  facet: Facet,
  levels: readonly number[] = [],
): Contour[] {
  if (!colors?.levels.length) return [];
  const others = [...new Set(levels)].filter((level) => level !== traitsOf(metric).threshold);
  const own = (metric.statistic ? [] : ownThresholds(metric)).map((level) => ({
    lines: isolines(metric.values, facet, level),
    label: thresholdLabel(metric),
    paint: OWN_THRESHOLD_LINE,
    role: "contour",
  }));
  const asked = distinctLabels(others).map((name, i) => ({
    lines: isolines(metric.values, facet, others[i]),
    label: name,
    paint: { stroke: lightnessOf(colors, others[i]) > 55 ? INK.text : INK.paper, width: STROKE.axis },
    role: "contour",
  }));
  return [...own, ...asked];
}

function drawFacet({ x, y }: Faceting, facet: Facet, layer: Layer, frame: Frame): Mark[] {
  const { coloring, flags, best = -1 } = layer;
  const [columns, rows] = [x.offsets.length, y.offsets.length];
  const place = ([i, j]: Point): Point => [frame.x(x.at(i)), frame.y(y.at(j))];
  const [[left, bottom], [right, top]] = [place([-0.5, -0.5]), place([columns - 0.5, rows - 0.5])];
  const rect = { x: left, y: top, width: right - left, height: bottom - top };
  const [cellWidth, cellHeight] = [rect.width / columns, rect.height / rows];
  const cellAt = ([px, py]: Point): number =>
    facet.origin + x.offsets[Math.floor((px - left) / cellWidth)] + y.offsets[Math.floor((bottom - py) / cellHeight)];
  const tolerance = 0.02 * Math.min(1, cellWidth, cellHeight);
  const placed = layer.contoursOf(facet).map((each) => ({
    ...each,
    lines: each.lines.map((line) => simplify(line.map(place), tolerance)),
  }));
  const baseline: Point[] = x.base === undefined || y.base === undefined ? [] : [[frame.x(x.base), frame.y(y.base)]];
  const across = (best - facet.origin) % columns;
  const bestCell: Point = [x.offsets.indexOf(across), y.offsets.indexOf(best - facet.origin - across)];
  const fits = bestCell.includes(-1) ? [] : [place(bestCell)];
  const isBlank = (point: Point): boolean => coloring.isBlank(cellAt(point));
  return [
    rasterOf(facet, coloring.shade, coloring.palette, rect, frame.rect, frame.page.dpi),
    ...(layer.cover ? [layer.cover(frame.rect, cellAt)] : []),
    ...flags.draw(frame.rect, cellAt),
    ...drawContours(placed, frame, [...baseline, ...fits], isBlank),
    drawMarkers(BASELINE, baseline, "baseline"),
    drawMarkers(BEST_FIT, fits, "best-fit"),
  ];
}

/** A heatmap for each metric, in facets where there are more than two axes. */
export function heatmapPlot(result: SweepResult, options: FigureOptions, overlays: Overlays): Plot {
  const faceting = facetingOf(result, options);
  const r0 = r0Of(result, overlays);
  const thresholds = new Map(faceting.facets.map((facet) => [facet, r0 ? isolines(r0, facet, 1) : []]));
  const layers = result.metrics.map((metric): Layer => {
    const coloring = coloringOf(metric, result.model, { r0, regime: overlays.regime }, options);
    return {
      metric,
      coloring,
      flags: flagsOf(metric.status, INK.missing),
      best: traitsOf(metric).isLoss ? leastCell(metric.values) : undefined,
      legend: ownThresholds(metric).map(() => lineEntry(thresholdLabel(metric), OWN_THRESHOLD_LINE)),
      contoursOf: (facet) => [
        { lines: thresholds.get(facet) ?? [], label: THRESHOLD, paint: THRESHOLD_LINE, cased: true, role: "threshold" },
        ...levelContours(metric, coloring, facet, options.contours),
      ],
    };
  });
  const isCrossed = [...thresholds.values()].some(({ length }) => length);
  return layersPlot(result, faceting, layers, isCrossed ? [lineEntry(THRESHOLD, THRESHOLD_LINE)] : []);
}

/** `shared` are the legend's entries for what every layer draws. */
export function layersPlot(
  result: SweepResult,
  faceting: Faceting,
  layers: readonly Layer[],
  shared: readonly LegendEntry[] = [],
): Plot {
  const { x, y, facets } = faceting;
  const blocks = layers.map((layer) => ({
    colors: layer.coloring.colors,
    panels: facets.map(
      (facet): Panel => ({
        axes: { x: x.axis, y: y.axis },
        heading: facets.length > 1 ? facet.heading : layer.coloring.heading,
        metric: layer.metric.name,
        fixed: facet.fixed,
        draw: (frame) => drawFacet(faceting, facet, layer, frame),
      }),
    ),
  }));
  const baseline = result.axes
    .filter(({ name }) => name === x.axis.name || name === y.axis.name)
    .map(({ name, base }) => ({ name, value: base }));
  const legend = [
    ...layers.flatMap(({ coloring, flags }) => [...coloring.legend, ...flags.legend]),
    ...shared,
    ...layers.flatMap((layer) => layer.legend),
    ...(x.base === undefined || y.base === undefined
      ? []
      : [markerEntry(label("Baseline: ", valuesLabel(baseline)), BASELINE)]),
    ...layers.flatMap(({ best }) =>
      best === undefined ? [] : [markerEntry(label("Best fit: ", valuesLabel(faceting.valuesAt(best))), BEST_FIT)],
    ),
  ];
  return { blocks, legend, aspect: 0.92 };
}
