// The decisions that both drawing and the check before a run depend on.
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { countOf } from "../sweep/axes.ts";
import type { FigureOptions, SensitivityStudy, SimulationStudy, SweepStudy } from "../sweep/study.ts";

/** Up to here each curve has its own look and legend entry; more need one axis, and get a colour bar. */
export const NAMED_CURVES = 14;

export function refuse(code: string, message: string, fix?: string): never {
  throw new InputError({ code, message, fix });
}

export const axisCounts = (study: SweepStudy | SimulationStudy): number[] => study.axes.map(countOf);

/** The indices of the axes that a figure spreads out. One with a single value is a fixed value. */
export const dimensionsOf = (counts: readonly number[]): number[] => [...counts.keys()].filter((i) => counts[i] > 1);

export const inputNames = ({ vary }: SensitivityStudy, model: Model): string[] =>
  (vary ?? model.parameters).map(({ name }) => name);

/** How many inputs get a scatter panel for each metric. */
export function scatterCount(study: SensitivityStudy, model: Model, { only }: FigureOptions): number {
  return only?.length ?? Math.min(inputNames(study, model).length, study.metrics.length > 1 ? 3 : 6);
}

export interface Quantity {
  readonly of: string;
  /** Drawn as its rise between observations. */
  readonly increase: boolean;
}

/** What a time course draws: the names asked for, else what was observed, else every column. */
export function quantitiesOf(study: SimulationStudy, model: Model, { only }: FigureOptions): Quantity[] {
  const observed = study.data?.series ?? [];
  if (!only && observed.length) return [...observed];
  return (only ?? [...model.states.map((state) => state.name), ...study.show]).flatMap((of): Quantity[] => {
    const series = observed.filter((each) => each.of === of);
    return series.length ? series : [{ of, increase: false }];
  });
}
