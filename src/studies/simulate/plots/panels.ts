// What a figure will hold, which is known before the run.

import type { PanelCount } from "../../../figure/layout/grid.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { badOption, undrawable } from "../../../figure/refuse.ts";
import { arrayOf, eachOf, gathered } from "../../../model/elements.ts";
import type { Model } from "../../../model/model.ts";
import { axisCounts, dimensionsOf } from "../../../run/axes.ts";
import type { SimulationStudy } from "../study.ts";

const MAX_CURVES = 500;
/** Up to here each curve has its own look and legend entry; more need one axis, and get a colour bar. */
export const NAMED_CURVES = 14;

export interface Quantity {
  readonly of: string;
  /** Drawn as its rise between observations. */
  readonly increase: boolean;
}

/** What a time course draws: the names asked for, else what was observed, else every column, with an array as its sum. */
export function quantitiesOf(study: SimulationStudy, model: Model, { only }: FigureOptions): Quantity[] {
  const observed = study.data?.series ?? [];
  if (!only && observed.length) return [...observed];
  return (
    only?.flatMap((name) => eachOf(model, name)) ?? [...new Set([...gathered(model.states), ...study.show])]
  ).flatMap((of): Quantity[] => {
    const series = observed.filter((each) => each.of === of);
    return series.length ? series : [{ of, increase: false }];
  });
}

function checkNames(option: string, names: readonly string[], study: SimulationStudy, model: Model): void {
  const known = new Set([...gathered(model.states), ...study.show]);
  const elements = new Set(model.states.map((state) => state.name));
  if (option === "--only") for (const series of study.data?.series ?? []) known.add(series.of);
  if (!names.length) badOption(`${option} names nothing`);
  for (const [i, name] of names.entries()) {
    if (names.indexOf(name) < i) badOption(`${option} names '${name}' twice`);
    if (known.has(name) || elements.has(name)) continue;
    const defined = model.definitions.some(
      (definition) => name === definition.name || name === arrayOf(definition.name),
    );
    badOption(
      `${option} names '${name}', which is not in this simulation`,
      defined ? `add --show ${name}` : `use some of ${[...known].join(", ")}`,
    );
  }
}

export function countPanels(study: SimulationStudy, model: Model, options: FigureOptions): PanelCount {
  const { only, phase, panels } = options;
  const counts = axisCounts(study);
  const curves = counts.reduce((product, count) => product * count, 1);
  const [limit, axes] =
    dimensionsOf(counts).length > 1 ? [NAMED_CURVES, "several names vary"] : [MAX_CURVES, "one name varies"];
  if (curves > limit)
    undrawable(`${curves} curves cannot be drawn: the limit is ${limit} where ${axes}`, "vary fewer values");
  const drawn = only?.flatMap((name) => eachOf(model, name));
  if (drawn) checkNames("--only", drawn, study, model);
  const count = { blocks: 1, facets: 1, bars: curves > NAMED_CURVES };
  if (!phase) return panels || curves > 1 ? { ...count, blocks: quantitiesOf(study, model, options).length } : count;
  if (study.uncertain?.length) badOption("--phase cannot go with --uncertain: the medians of two states are no orbit");
  if (phase.length < 2 || phase.length > 3)
    badOption(`--phase takes two or three states, not ${phase.length}`, "as in --phase S,I");
  checkNames("--phase", phase, study, model);
  if (only || panels) badOption(`--phase cannot go with --${only ? "only" : "panels"}, which is for time courses`);
  return count;
}
