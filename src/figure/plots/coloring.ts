import type { MetricColumn, SweepResult } from "../../sweep/result.ts";
import type { FigureOptions } from "../../sweep/study.ts";
import { extentOf } from "../layout/axis.ts";
import type { ColorScale } from "../layout/colorbar.ts";
import { areaEntry, type LegendEntry } from "../layout/legend.ts";
import { INK } from "../style.ts";
import { chosen, metricLabel } from "../text/labels.ts";
import { type Label, label } from "../text/runs.ts";
import { colorScale, DISEASE_FREE, MISSING, paletteOf } from "./colors.ts";
import { REGIME_COLORS, regimeEntries } from "./regimes.ts";

export interface Coloring {
  readonly palette: Uint8Array;
  /** Takes a cell's index. */
  shade(cell: number): number;
  readonly colors?: ColorScale;
  /** Names the metric where there is no colour bar to do so. */
  readonly heading: Label;
  readonly legend: readonly LegendEntry[];
}

/** How one metric's cells are coloured. */
export function coloringOf(
  metric: MetricColumn,
  { model }: SweepResult,
  r0: Float64Array | undefined,
  options: FigureOptions,
): Coloring {
  const { kind, of, values } = metric;
  const title = chosen(options.colorLabel, metricLabel(model, metric));
  if (kind === "regime") {
    const shade = (cell: number): number => (Number.isNaN(values[cell]) ? MISSING : values[cell]);
    return { palette: paletteOf(REGIME_COLORS), shade, heading: [], legend: regimeEntries(values) };
  }
  // A level of exactly zero is the disease-free state, unless the compartment can also be empty beside an infection.
  const infected = of === undefined || model.infected.includes(of);
  const isFree = (cell: number): boolean => kind === "endemic" && values[cell] === 0 && (r0 ? r0[cell] <= 1 : infected);
  let anyFree = false;
  for (
    let cell = kind === "endemic" ? values.indexOf(0) : -1;
    cell >= 0 && !anyFree;
    cell = values.indexOf(0, cell + 1)
  )
    anyFree = isFree(cell);
  const extent = extentOf([values]);
  const blank =
    extent.min > extent.max || (anyFree && extent.min === 0 && extent.max === 0 && (!r0 || extentOf([r0]).max <= 1));
  // On a log scale the zeros have their own colour, and need no pointed end.
  const shown =
    anyFree && extent.min === 0 && options.logColor && extent.max > 0 ? { ...extent, min: extent.minPositive } : extent;
  const colors = blank ? undefined : colorScale(shown, title, options, kind);
  return {
    palette: colors?.palette ?? paletteOf([]),
    shade: (cell) =>
      isFree(cell) ? DISEASE_FREE : colors && !Number.isNaN(values[cell]) ? colors.shade(values[cell]) : MISSING,
    colors,
    heading: colors ? [] : title,
    legend: anyFree ? [areaEntry(label("Disease-free"), INK.diseaseFree)] : [],
  };
}
