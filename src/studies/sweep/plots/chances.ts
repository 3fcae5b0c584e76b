// A plane over samples: for each metric its median, and beside that its chance of being above a level, or else its spread.

import { range } from "d3-array";
import { reads } from "../../../engine/metric.ts";
import { extentOf } from "../../../figure/layout/axis.ts";
import type { ColorScale } from "../../../figure/layout/colorbar.ts";
import { areaEntry, drawMarkers, lineEntry } from "../../../figure/layout/legend.ts";
import type { Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { type Coloring, coloringOf } from "../../../figure/plots/coloring.ts";
import { colorScale, MISSING } from "../../../figure/plots/colors.ts";
import type { Contour } from "../../../figure/plots/contours.ts";
import { dot } from "../../../figure/plots/curves.ts";
import { flagsOf } from "../../../figure/plots/flags.ts";
import { isolines } from "../../../figure/plots/isolines.ts";
import type { Mark, Point, Rect } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { levelLabel, metricLabel, metricSymbol } from "../../../figure/text/labels.ts";
import { label } from "../../../figure/text/runs.ts";
import type { Model } from "../../../model/model.ts";
import type { MetricColumn } from "../../../run/collect.ts";
import type { SweepResult } from "../study.ts";
import { type Facet, facetingOf } from "./facets.ts";
import { type Layer, layersPlot, levelContours, THRESHOLD_LINE } from "./heatmap.ts";
import type { Overlays } from "./overlays.ts";
import { CHANCES, type Statistics, statisticsOf } from "./statistics.ts";

const EDGE = { stroke: INK.text, width: STROKE.axis };
/** In points. */
const STIPPLE = { spacing: 3.2, radius: 0.36 };

function stipple({ x, y, width, height }: Rect, covers: (point: Point) => boolean): Mark {
  const { spacing, radius } = STIPPLE;
  const points = range(spacing / 3, height - radius, spacing / 2).flatMap((down, row) =>
    range(row % 2 ? spacing / 4 : (3 * spacing) / 4, width - radius, spacing).map(
      (across): Point => [x + across, y + down],
    ),
  );
  return drawMarkers(dot(INK.text, radius), points.filter(covers), "band");
}

/** The line on which a median is at its level, within the band where that level is inside the 95% interval. */
function bandOf(
  { median, low, high, chance }: Statistics,
  facets: readonly Facet[],
): Pick<Layer, "contoursOf" | "cover" | "legend"> {
  const level = chance?.level;
  if (!chance || level === undefined) return { contoursOf: () => [], legend: [] };
  const line = levelLabel(chance, "=");
  const isInside = (cell: number): boolean => low[cell] <= level && level < high[cell];
  const isCrossed = facets.some((facet) => isolines(median.values, facet, level).length);
  const swatch = (box: Rect): Mark[] => [stipple(box, () => true)];
  return {
    contoursOf: (facet) => [
      ...[low, high].map((values) => ({
        lines: isolines(values, facet, level),
        label: [],
        paint: EDGE,
        role: "band-edge",
      })),
      {
        lines: isolines(median.values, facet, level),
        label: [],
        paint: THRESHOLD_LINE,
        cased: true,
        role: "threshold",
      },
    ],
    cover: (rect, cellAt) => stipple(rect, (point) => isInside(cellAt(point))),
    legend: [
      ...(isCrossed ? [lineEntry(label("Median ", line), THRESHOLD_LINE)] : []),
      ...(low.some((_, cell) => isInside(cell)) ? [areaEntry(label("95% band of ", line), INK.paper, swatch)] : []),
    ],
  };
}

function plainLayer(metric: MetricColumn, colors: ColorScale, contoursOf: Layer["contoursOf"]): Layer {
  const { values } = metric;
  const coloring: Coloring = {
    palette: colors.palette,
    shade: (cell) => (Number.isNaN(values[cell]) ? MISSING : colors.shade(values[cell])),
    isBlank: () => false,
    colors,
    heading: [],
    legend: [],
  };
  return { metric, coloring, flags: flagsOf(metric.status, INK.missing), legend: [], contoursOf };
}

function besideOf({ median, low, high, chance }: Statistics, model: Model): Layer {
  if (!chance) {
    const values = high.map((value, cell) => value - low[cell]);
    const title = label("Width of the 95% interval of ", metricSymbol(median));
    const colors = colorScale(extentOf([values, [0]]), title, { colorMap: "ylgnbu" });
    return plainLayer({ ...median, name: median.name.replace("median", "width"), values }, colors, () => []);
  }
  const colors = colorScale(extentOf([[0, 100]]), metricLabel(model, chance), {
    colorMap: "purple-orange",
    contours: CHANCES,
  });
  return plainLayer(chance, colors, (facet) =>
    CHANCES.map(
      (percent): Contour => ({
        lines: isolines(chance.values, facet, percent),
        label: label(`${percent}%`),
        paint: percent === 50 ? THRESHOLD_LINE : EDGE,
        cased: true,
        role: "contour",
      }),
    ),
  );
}

export function chancePlot(result: SweepResult, options: FigureOptions, overlays: Overlays): Plot {
  const faceting = facetingOf(result, options);
  const all = statisticsOf(result);
  const r0 = all.find(({ median }) => reads("r0")(median)) ?? overlays.ofR0;
  const layers = all.flatMap((each): Layer[] => {
    const { median } = each;
    const coloring = coloringOf(median, result.model, { r0: r0?.median.values }, options);
    const band = bandOf(each.chance ? each : (r0 ?? each), faceting.facets);
    const contoursOf = (facet: Facet): Contour[] => [
      ...band.contoursOf(facet),
      ...levelContours(median, coloring, facet, options.contours),
    ];
    return [
      { ...band, metric: median, coloring, flags: flagsOf(median.status, INK.missing), contoursOf },
      besideOf(each, result.model),
    ];
  });
  return { ...layersPlot(result, faceting, layers), paired: true };
}
