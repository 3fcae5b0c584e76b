import { traitsOf } from "../../engine/metric.ts";
import { REGIMES } from "../../engine/status.ts";
import { isInfected } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import type { MetricColumn } from "../../run/collect.ts";
import { extentOf } from "../layout/axis.ts";
import { type ColorScale, lightnessOf } from "../layout/colorbar.ts";
import { areaEntry, type LegendEntry } from "../layout/legend.ts";
import type { FigureOptions } from "../options.ts";
import { INK } from "../style.ts";
import { chosen, metricLabel } from "../text/labels.ts";
import { type Label, label } from "../text/runs.ts";
import { colorScale, DISEASE_FREE, MISSING, OUTBREAK, paletteOf, withOutbreak } from "./colors.ts";
import { cycleClasses, hasFewCycles } from "./cycles.ts";
import { ROUNDING } from "./isolines.ts";
import { REGIME_COLORS, regimeEntries } from "./regimes.ts";

export interface Coloring {
  readonly palette: Uint8Array;
  /** Takes a cell's index. */
  shade(cell: number): number;
  /** Whether a cell is plain or pale enough for text to lie on it. */
  isBlank(cell: number): boolean;
  readonly colors?: ColorScale;
  /** Names the metric where there is no colour bar to do so. */
  readonly heading: Label;
  readonly legend: readonly LegendEntry[];
}

/** Which cells of an endemic level are disease-free, if any are. */
function diseaseFreeCells(
  metric: MetricColumn,
  model: Model,
  r0?: Float64Array,
): ((cell: number) => boolean) | undefined {
  if (traitsOf(metric).reads !== "level") return undefined;
  const { of, values } = metric;
  // Zero alone does not prove it: one strain is absent where another has won.
  const infected = of === undefined || isInfected(model, of);
  const isFree = (cell: number): boolean => values[cell] === 0 && (r0 ? r0[cell] <= 1 + ROUNDING : infected);
  for (let cell = 0; cell < values.length; cell++) if (isFree(cell)) return isFree;
  return undefined;
}

/** How one metric's cells are coloured. */
export function coloringOf(
  metric: MetricColumn,
  model: Model,
  { r0, regime }: { readonly r0?: Float64Array; readonly regime?: Float64Array },
  options: FigureOptions,
): Coloring {
  const [{ values }, traits] = [metric, traitsOf(metric)];
  const title = chosen(options.colorLabel, label(metricLabel(model, metric), metric.statistic ? ", median" : ""));
  if (traits.categories) {
    const shade = (cell: number): number => (Number.isNaN(values[cell]) ? MISSING : values[cell]);
    const isBlank = (cell: number): boolean => REGIMES[values[cell]] === "disease-free";
    return { palette: paletteOf(REGIME_COLORS), shade, isBlank, heading: [], legend: regimeEntries(values) };
  }
  if (traits.reads === "cycle" && hasFewCycles(values, model)) {
    const { classes, classOf } = cycleClasses(values, model);
    return {
      palette: paletteOf(classes.map(({ color }) => color)),
      shade: (cell) => (Number.isNaN(values[cell]) ? MISSING : classOf(values[cell])),
      isBlank: () => false,
      heading: title,
      legend: classes.map(({ name, color }) => areaEntry(name, color)),
    };
  }
  const isFree = diseaseFreeCells(metric, model, r0);
  // An epidemic that burns out has the level of the disease-free state, which is not what became of it.
  const outbreak = REGIMES.indexOf("outbreak");
  const burnsOut =
    traits.reads === "level" && regime?.includes(outbreak) ? (cell: number) => regime[cell] === outbreak : undefined;
  const extent = extentOf([burnsOut ? values.filter((_, cell) => !burnsOut(cell)) : values]);
  const allFree =
    isFree &&
    extent.max === 0 &&
    values.every((value, cell) => Number.isNaN(value) || isFree(cell) || burnsOut?.(cell));
  // On a log scale the zeros have their own colour, and need no pointed end.
  const shown =
    isFree && options.logColor && extent.min === 0 && extent.max > 0 ? { ...extent, min: extent.minPositive } : extent;
  const colors = allFree || extent.min > extent.max ? undefined : colorScale(shown, title, options, traits);
  const palette = colors?.palette ?? paletteOf([]);
  // Among several contours, only a label on its own line says which it means.
  const isPale = (value: number): boolean =>
    traits.threshold !== undefined &&
    !options.contours?.length &&
    !Number.isNaN(value) &&
    colors !== undefined &&
    lightnessOf(colors, value) > 68;
  return {
    palette: burnsOut ? withOutbreak(palette) : palette,
    shade: (cell) =>
      burnsOut?.(cell)
        ? OUTBREAK
        : isFree?.(cell)
          ? DISEASE_FREE
          : colors && !Number.isNaN(values[cell])
            ? colors.shade(values[cell])
            : MISSING,
    isBlank: (cell) => (isFree?.(cell) ?? false) || isPale(values[cell]),
    colors,
    heading: colors ? [] : title,
    legend: [
      ...(isFree ? [areaEntry(label("Disease-free"), INK.diseaseFree)] : []),
      ...(burnsOut ? [areaEntry(label("Outbreak that burns out: see its peak and final size"), INK.outbreak)] : []),
    ],
  };
}
