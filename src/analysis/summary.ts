// An analysis of a model with arrays, cut down to what a reader can take in.

import { arrayOf, gathered, subscriptsOf, totalOf } from "../model/elements.ts";
import type { Model } from "../model/model.ts";
import type { Analysis, Equilibrium } from "./analyze.ts";
import type { Complex } from "./routh.ts";

/** Beyond this many rows a list or a matrix is no use on a page. Elements have longer names, and say less each. */
export const largestShown = ({ arrays }: Model): number => (arrays.length ? 8 : 16);
/** Of a longer list. */
const LEADING = 6;
const MOST_GROUPS = 24;

export interface ParameterRange {
  readonly name: string;
  readonly count: number;
  readonly least: number;
  readonly greatest: number;
}

/** Each parameter, with an array as one. */
export function parameterRanges({ parameters }: Pick<Analysis, "parameters">): ParameterRange[] {
  const ranges = new Map<string, ParameterRange>();
  for (const [element, value] of Object.entries(parameters)) {
    const name = arrayOf(element);
    const { count = 0, least = value, greatest = value } = ranges.get(name) ?? {};
    ranges.set(name, { name, count: count + 1, least: Math.min(least, value), greatest: Math.max(greatest, value) });
  }
  return [...ranges.values()];
}

/** The places of the terms of infection to show: of an array, those into its first element, up to a few. */
export function firstInfections({ newInfections }: Analysis): number[] {
  const first = new Map<string, number>();
  for (const [k, { into }] of newInfections.entries()) if (!first.has(arrayOf(into))) first.set(arrayOf(into), k);
  return [...newInfections.keys()].filter((k) => {
    const { into } = newInfections[k];
    const start = first.get(arrayOf(into)) as number;
    return into === arrayOf(into) || (into === newInfections[start].into && k < start + 3);
  });
}

/** Each state, with an array as its sum. NaN for a counter. */
export const totalsOf = (model: Model, { state }: Equilibrium): [name: string, total: number][] =>
  gathered(model.states).map((name) => [name, totalOf(model, name, (element) => state[element] ?? Number.NaN)]);

/** For each set of arrays with the same subscripts, a table with a row for each group. None has many rows. */
export function groupTables(
  { arrays }: Model,
  { state }: Equilibrium,
): { names: string[]; rows: [string, number[]][] }[] {
  const alike = new Map<string, Model["arrays"][number][]>();
  for (const array of arrays.filter(({ kind, elements }) => kind === "state" && elements.length <= MOST_GROUPS)) {
    const key = array.elements.map(subscriptsOf).join(" ");
    if (state[array.elements[0]] !== null) alike.set(key, [...(alike.get(key) ?? []), array]);
  }
  return [...alike.values()].map((some) => ({
    names: some.map(({ name }) => name),
    rows: some[0].elements.map((element, k) => [
      subscriptsOf(element).join(),
      some.map(({ elements }) => state[elements[k]] ?? Number.NaN),
    ]),
  }));
}

/** For a model with arrays and many of them, those with the largest real parts. No complex pair is parted. */
export function leadingEigenvalues(model: Model, { eigenvalues }: Equilibrium): readonly Complex[] {
  if (!model.arrays.length || eigenvalues.length <= largestShown(model)) return eigenvalues;
  return eigenvalues.slice(0, eigenvalues[LEADING - 1].im > 0 ? LEADING + 1 : LEADING);
}

/** The parts of R0 to list: by group where there are groups, and of very many only the largest. */
export function partsOfR0({
  shares,
  groups,
}: NonNullable<Analysis["nextGeneration"]>): [name: string, share: number][] {
  if (!groups) return Object.entries(shares ?? {});
  const parts = groups.map(({ group, share }): [string, number] => [group, share]);
  if (parts.length <= MOST_GROUPS) return parts;
  const largest = parts.toSorted((a, b) => b[1] - a[1]);
  const rest = largest.splice(2 * LEADING);
  return [...largest, [`${rest.length} others`, rest.reduce((sum, [, share]) => sum + share, 0)]];
}
