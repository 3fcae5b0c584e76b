import { range } from "d3-array";
import type { SweepResult } from "../../sweep/result.ts";
import type { FigureOptions } from "../../sweep/study.ts";
import { drawMarkers, type LegendEntry, lineEntry, type Marker, markerEntry } from "../layout/legend.ts";
import type { Frame, Panel, Plot } from "../layout/panel.ts";
import type { Overlays } from "../overlays.ts";
import { dimensionsOf } from "../plan.ts";
import type { Mark, Point } from "../scene/marks.ts";
import { simplify } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { chosen, nameLabel, valueLabel, valuesLabel } from "../text/labels.ts";
import { distinctLabels } from "../text/numbers.ts";
import { joined, type Label, label } from "../text/runs.ts";
import { coloringOf } from "./coloring.ts";
import { type Contour, drawContours, LEVEL_LINE, THRESHOLD_LINE } from "./contours.ts";
import { flagsOf } from "./flags.ts";
import { isolines } from "./isolines.ts";
import { BEST_FIT, leastCell, r0Of, THRESHOLD } from "./landmarks.ts";
import { type CellAxis, cellAxis, type Plane } from "./plane.ts";
import { rasterOf } from "./raster.ts";

const MODEL_VALUES: Marker = { shape: "circle", radius: 2.1, fill: INK.paper, stroke: INK.text, width: STROKE.contour };

interface Facet {
  readonly plane: Plane;
  readonly fixed: readonly { name: string; value: number }[];
  readonly heading: Label;
  /** The R0 = 1 line, in cell numbers. */
  readonly threshold: readonly Point[][];
}

function facetsOf(
  { axes, cells }: SweepResult,
  extra: readonly number[],
  x: CellAxis,
  y: CellAxis,
  r0?: Float64Array,
): Facet[] {
  // Axes between the drawn ones have one value each, so a facet's cells are contiguous.
  return range(0, cells, x.offsets.length * y.offsets.length).map((origin) => {
    const plane = { origin, columns: x.offsets, rows: y.offsets };
    const places = extra.map((a) => ({ ...axes[a], i: placeOf(axes, a, origin) }));
    return {
      plane,
      fixed: places.map(({ name, values, i }) => ({ name, value: values[i] })),
      heading: joined(
        places.map(({ name, values, i }) => valueLabel(name, distinctLabels([...values])[i])),
        ", ",
      ),
      threshold: r0 ? isolines(r0, plane, 1) : [],
    };
  });
}

const strideOf = (axes: SweepResult["axes"], axis: number): number =>
  axes.slice(0, axis).reduce((product, { values }) => product * values.length, 1);

const placeOf = (axes: SweepResult["axes"], axis: number, cell: number): number =>
  Math.floor(cell / strideOf(axes, axis)) % axes[axis].values.length;

/** A heatmap for each metric, in facets where there are more than two axes. */
export function heatmapPlot(result: SweepResult, options: FigureOptions, overlays: Overlays): Plot {
  const { axes, model } = result;
  const dimensions = dimensionsOf(axes.map((axis) => axis.values.length));
  const [x, y] = [options.xLabel, options.yLabel].map((own, i) =>
    cellAxis(
      axes[dimensions[i]],
      strideOf(axes, dimensions[i]),
      chosen(own, nameLabel(model, axes[dimensions[i]].name)),
    ),
  );
  const [columns, rows] = [x.offsets.length, y.offsets.length];
  const r0 = r0Of(result, overlays);
  const facets = facetsOf(result, dimensions.slice(2), x, y, r0);
  const levels = options.contours ?? [];
  const base: Point[] = x.base === undefined || y.base === undefined ? [] : [[x.base, y.base]];
  const legend: LegendEntry[] = [];
  if (facets.some((facet) => facet.threshold.length)) legend.push(lineEntry(THRESHOLD, THRESHOLD_LINE));
  if (base.length) legend.push(markerEntry(label("Baseline values"), MODEL_VALUES));

  const blocks = result.metrics.map((metric) => {
    const coloring = coloringOf(metric, result, r0, options);
    const flags = flagsOf(metric.status, INK.missing);
    const best = metric.kind === "misfit" ? leastCell(metric.values) : undefined;
    legend.push(...coloring.legend, ...flags.legend);
    if (best !== undefined) {
      const values = dimensions.map((a) => ({ name: axes[a].name, value: axes[a].values[placeOf(axes, a, best)] }));
      legend.push(markerEntry(label("Best fit: ", valuesLabel(values)), BEST_FIT));
    }
    const varies = coloring.colors !== undefined && !coloring.colors.axis.entries;

    const draw = ({ plane, threshold }: Facet, frame: Frame): Mark[] => {
      const place = ([i, j]: Point): Point => [frame.x(x.at(i)), frame.y(y.at(j))];
      const [[left, bottom], [right, top]] = [place([-0.5, -0.5]), place([columns - 0.5, rows - 0.5])];
      const rect = { x: left, y: top, width: right - left, height: bottom - top };
      const cellAt = ([px, py]: Point): number =>
        plane.origin +
        x.offsets[Math.floor(((px - left) / rect.width) * columns)] +
        y.offsets[Math.floor(((bottom - py) / rect.height) * rows)];
      const tolerance = Math.min(0.02, (0.02 * rect.width) / columns, (0.02 * rect.height) / rows);
      const placed = (lines: readonly Point[][]): Point[][] =>
        lines.map((line) => simplify(line.map(place), tolerance));
      const contours: Contour[] = [
        { lines: placed(threshold), label: THRESHOLD, paint: THRESHOLD_LINE, role: "threshold" },
        ...distinctLabels(levels).flatMap((name, i) =>
          varies && !(metric.kind === "r0" && levels[i] === 1)
            ? [
                {
                  lines: placed(isolines(metric.values, plane, levels[i])),
                  label: name,
                  paint: LEVEL_LINE,
                  role: "contour",
                },
              ]
            : [],
        ),
      ];
      const own = base.map(([u, v]): Point => [frame.x(u), frame.y(v)]);
      const fits: Point[] = [];
      if (best !== undefined && best >= plane.origin && best < plane.origin + columns * rows) {
        const across = (best - plane.origin) % columns;
        fits.push(place([x.offsets.indexOf(across), y.offsets.indexOf(best - plane.origin - across)]));
      }
      return [
        rasterOf(plane, coloring.shade, coloring.palette, rect, frame.rect, frame.page.dpi),
        ...flags.draw(frame.rect, cellAt),
        ...drawContours(contours, frame.rect, [...own, ...fits], frame.page.em),
        drawMarkers(MODEL_VALUES, own, "baseline"),
        drawMarkers(BEST_FIT, fits, "best-fit"),
      ];
    };
    const panels = facets.map(
      (facet): Panel => ({
        axes: { x: x.axis, y: y.axis },
        heading: facets.length > 1 ? facet.heading : coloring.heading,
        metric: metric.name,
        fixed: facet.fixed,
        draw: (frame) => draw(facet, frame),
      }),
    );
    return { panels, colors: coloring.colors };
  });
  return { blocks, legend, aspect: 0.92 };
}
