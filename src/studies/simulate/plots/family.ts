// How the curves of one simulation are told apart.

import { extentOf } from "../../../figure/layout/axis.ts";
import { type ColorScale, colorOf } from "../../../figure/layout/colorbar.ts";
import { type LegendEntry, lineEntry } from "../../../figure/layout/legend.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import type { Band } from "../../../figure/plots/bands.ts";
import { colorScale } from "../../../figure/plots/colors.ts";
import { curvePaint } from "../../../figure/plots/curves.ts";
import { refuse } from "../../../figure/refuse.ts";
import type { Paint } from "../../../figure/scene/marks.ts";
import { STROKE } from "../../../figure/style.ts";
import { chosen, nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { distinctLabels } from "../../../figure/text/numbers.ts";
import { joined, label } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import { subscriptsOf } from "../../../model/elements.ts";
import type { Model } from "../../../model/model.ts";
import { dimensionsOf } from "../../../run/axes.ts";
import { type Statistic, statisticName } from "../../../run/spread.ts";
import type { Simulation } from "../study.ts";
import { NAMED_CURVES } from "./panels.ts";

export interface Family {
  /** One for each curve. */
  readonly paints: readonly Paint[];
  readonly legend: readonly LegendEntry[];
  readonly colors?: ColorScale;
}

const TROUBLE: Readonly<Record<string, string>> = {
  negative: "a compartment goes negative",
  partial: "some samples have no value",
  failed: "computation failed",
  invalid: "invalid parameters",
};

export function familyOf({ axes, curves, model }: Simulation, options: FigureOptions): Family {
  const dimensions = dimensionsOf(axes.map((axis) => axis.values.length));
  const notes = Object.entries(TROUBLE).flatMap(([status, words]) => {
    const count = curves.filter((curve) => curve.status === status).length;
    return count
      ? [{ label: label(curves.length > 1 ? `In ${count} of ${curves.length} runs: ` : "In this run: ", words) }]
      : [];
  });
  if (curves.length > NAMED_CURVES) {
    const { name, scale, values } = axes[dimensions[0]];
    const title = chosen(options.colorLabel, nameLabel(model, name));
    const colors = colorScale(extentOf([values]), title, {
      ...options,
      contours: [],
      logColor: options.logColor || scale === "log",
    });
    return {
      paints: curves.map(({ at }) => ({ stroke: colorOf(colors, at[dimensions[0]]), width: STROKE.contour })),
      legend: notes,
      colors,
    };
  }
  const paints = curves.map((_, i) => curvePaint(i));
  const names = dimensions.map((a) =>
    distinctLabels(curves.map(({ at }) => at[a])).map((value) => valueLabel(axes[a].name, value)),
  );
  const entries = curves.map(({ status }, i) =>
    lineEntry(
      label(
        joined(
          names.map((each) => each[i]),
          ", ",
        ),
        TROUBLE[status] ? ` (${TROUBLE[status]})` : "",
      ),
      paints[i],
    ),
  );
  return { paints, legend: curves.length > 1 ? entries : notes };
}

/** More groups than there are distinct colours get a colour bar, if they are numbered. */
const NAMED_GROUPS = 8;

/** For some elements of one array. */
export function groupsOf(model: Model, elements: readonly string[], options: FigureOptions): Family {
  const numbers = elements.map((element) => Number(subscriptsOf(element).join()));
  if (elements.length <= NAMED_GROUPS || numbers.some(Number.isNaN)) {
    const paints = elements.map((_, k) => curvePaint(k));
    return { paints, legend: elements.map((element, k) => lineEntry(symbol(element), paints[k])) };
  }
  const index = [...model.indices].find(([, members]) => numbers.every((number) => members.includes(number)));
  const title = chosen(options.colorLabel, label("Group, ", symbol(index?.[0] ?? "i")));
  const colors = colorScale(extentOf([numbers]), title, { ...options, contours: [] });
  return {
    paints: numbers.map((number) => ({ stroke: colorOf(colors, number), width: STROKE.contour })),
    legend: [],
    colors,
  };
}

/** One quantity's values along every curve. With samples, a statistic of them. */
export function columnsOf(
  { names, curves, study }: Simulation,
  name: string,
  statistic: Statistic = "median",
): Float64Array[] {
  const column = names.indexOf(study.uncertain?.length ? statisticName(statistic, name) : name);
  if (column < 0) refuse("figure-option", `the simulation has no column '${name}' to draw`, `add --show ${name}`);
  return curves.map((curve) => curve.columns[column]);
}

/** None without samples. */
export function bandsOf(simulation: Simulation, name: string): Band[] {
  if (!simulation.study.uncertain?.length) return [];
  const highs = columnsOf(simulation, name, "high");
  return columnsOf(simulation, name, "low").map((low, curve) => ({ low, high: highs[curve] }));
}
