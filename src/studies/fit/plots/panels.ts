// What a figure will hold, which is known before the run.

import { fittingGrid, type PanelCount, roomFor } from "../../../figure/layout/grid.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { badOption, refuse, undrawable } from "../../../figure/refuse.ts";
import { arrayOf } from "../../../model/elements.ts";
import type { Model } from "../../../model/model.ts";
import { greekLetter } from "../../../model/names.ts";
import type { FitStudy } from "../study.ts";

export const R0 = "r0";

export interface Picked {
  /** Indices into the data's series. */
  readonly series: readonly number[];
  /** Of the profiles. That of R0 is among them wherever the result might have it. */
  readonly names: readonly string[];
}

const answersTo = (name: string, word: string): boolean =>
  [name, arrayOf(name), greekLetter(name), name === R0 && "R0"].includes(word);

export function picked({ data, estimate }: FitStudy, model: Model, { only }: FigureOptions): Picked {
  const observed = data?.series.map(({ of }) => of) ?? [];
  const profiled = [...new Set([...estimate.map(({ name }) => name), ...(model.infected.length ? [R0] : [])])];
  const words = only ?? ["fit", "profiles"];
  const known = [...new Set(["fit", "profiles", ...observed, ...profiled])];
  if (!words.length) badOption("--only names nothing");
  for (const word of words) {
    if (known.some((name) => answersTo(name, word))) continue;
    badOption(`--only names '${word}', which is neither observed nor estimated`, `use some of ${known.join(", ")}`);
  }
  const isAsked = (name: string, group: string): boolean =>
    words.some((word) => word === group || answersTo(name, word));
  return {
    series: [...observed.keys()].filter((k) => isAsked(observed[k], "fit")),
    names: profiled.filter((name) => isAsked(name, "profiles")),
  };
}

export function countPanels(study: FitStudy, model: Model, options: FigureOptions): PanelCount {
  const { series, names } = picked(study, model, options);
  const count = { blocks: 2 * series.length + names.length, facets: 1, bars: false };
  if (!count.blocks) undrawable("there is neither a series nor a profile to draw", "give --data and --estimate");
  // Where one series is too much, choosing will not help, and the layout has the better advice.
  if (count.blocks > 2 && !fittingGrid(count, roomFor(count, options))) {
    refuse(
      "figure-too-small",
      `the ${count.blocks} panels of this fit cannot be read on one page`,
      "choose some with --only fit, --only profiles or --only and their names, or give a larger --size",
    );
  }
  return count;
}
