import type { Field, NamedColumns } from "../../io/result-table.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { MetricColumn } from "../../run/collect.ts";
import type { Input } from "../../run/distribution.ts";
import type { Method, SensitivityStudy } from "./study.ts";

/** At 95%. */
export type Interval = readonly [low: number, high: number];

/** What each method gives for one input and one metric. An undefined index is null. */
export interface Indices {
  readonly local: { readonly derivative: number | null; readonly elasticity: number | null };
  readonly prcc: { readonly prcc: number | null; readonly interval: Interval | null; readonly p: number | null };
  readonly sobol: {
    readonly first: number | null;
    readonly firstInterval: Interval | null;
    readonly total: number | null;
    readonly totalInterval: Interval | null;
  };
  readonly morris: {
    readonly mu: number | null;
    readonly muStar: number | null;
    readonly muStarInterval: Interval | null;
    readonly sigma: number | null;
  };
}

/** Each method's indices, all undefined, in the order of their columns. */
export const UNDEFINED: Indices = {
  local: { derivative: null, elasticity: null },
  prcc: { prcc: null, interval: null, p: null },
  sobol: { first: null, firstInterval: null, total: null, totalInterval: null },
  morris: { mu: null, muStar: null, muStarInterval: null, sigma: null },
};

export const isInterval = (key: string): boolean => /interval$/i.test(key);

/** A row for each metric and input, with two columns for an interval. */
export function indexTable({ method, results }: Assessment): NamedColumns {
  const keys = Object.keys(UNDEFINED[method]);
  const names = keys.flatMap((key, k) => (isInterval(key) ? [`${keys[k - 1]}Low`, `${keys[k - 1]}High`] : [key]));
  const fields = (indices: Indices[Method]): (number | null)[] =>
    Object.entries(indices).flatMap(([key, value]) => value ?? (isInterval(key) ? [null, null] : [null]));
  const rows = Object.entries(results).flatMap(([metric, byInput]) =>
    Object.entries(byInput).map(([input, indices]) => ({ metric, input, values: fields(indices) })),
  );
  const labels = (name: string, words: readonly string[]): Field => ({ name, words, valueAt: (row) => row });
  return {
    rows: rows.length,
    fields: [
      labels(
        "metric",
        rows.map(({ metric }) => metric),
      ),
      labels(
        "parameter",
        rows.map(({ input }) => input),
      ),
      ...names.map((name, k): Field => ({ name, optional: true, valueAt: (row) => rows[row].values[k] ?? Number.NaN })),
    ],
  };
}

/** The index by which inputs are ranked. */
function weightOf(indices: Indices[Method]): number | null {
  if ("elasticity" in indices) return indices.elasticity;
  if ("prcc" in indices) return indices.prcc;
  return "total" in indices ? indices.total : indices.muStar;
}

/** One metric's inputs, the weightiest first and the undefined last. */
export function ranked<T extends Indices[Method]>(byInput: Readonly<Record<string, T>>): [string, T][] {
  const size = (indices: T): number => (weightOf(indices) === null ? -1 : Math.abs(weightOf(indices) as number));
  return Object.entries(byInput).sort(([, a], [, b]) => size(b) - size(a));
}

/** How a metric is distributed over the samples that have a value. */
export interface Summary {
  readonly count: number;
  readonly mean: number;
  readonly sd: number;
  /** By probability: "0", "0.025", "0.05", "0.25", "0.5", "0.75", "0.95", "0.975" and "1". */
  readonly quantiles: Readonly<Record<string, number>>;
  /** For `r0`: the probability that it exceeds 1. */
  readonly aboveOne?: number;
}

/** The part of a result that is plain JSON. */
export interface Assessment<M extends Method = Method> {
  readonly method: M;
  /** With the distribution that each was drawn from, unless the method is `local`, and the model's own value. */
  readonly inputs: readonly (Input & { readonly value: number })[];
  /** How many times the model was run. */
  readonly runs: number;
  /** By metric, then by input. */
  readonly results: Readonly<Record<string, Readonly<Record<string, Indices[M]>>>>;
  /** For `local`: each metric at the model's own values. */
  readonly values?: Readonly<Record<string, number | null>>;
  /** For the other methods, by metric. Null where no sample has a value. */
  readonly distributions?: Readonly<Record<string, Summary | null>>;
  readonly warnings: readonly Diagnostic[];
}

/** Every run of the model, in order. */
export interface Samples {
  readonly metrics: readonly MetricColumn[];
  /** One input's values, drawn again from the seed. */
  valuesOf(input: string): Float64Array;
}

export interface SensitivityResult<M extends Method = Method> extends Assessment<M> {
  readonly kind: "sensitivity";
  readonly study: SensitivityStudy<M>;
  readonly model: Model;
  readonly samples: Samples;
}
