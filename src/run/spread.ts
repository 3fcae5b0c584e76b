// The spread of one quantity over the samples: its quantiles, and the shares above a level and without a value.

import type { Metric } from "../engine/metric.ts";
import type { Uncertainty } from "./distribution.ts";
import { badSetting } from "./settings.ts";

export type Statistic = NonNullable<Metric["statistic"]>;

export const PROBABILITIES = { median: 0.5, low: 0.025, high: 0.975 } as const;
/** Samples place a median and its interval to no more digits than this. */
export const SAMPLED_DIGITS = 4;

export const statisticName = (statistic: Statistic, of: string): string => `${statistic}(${of})`;

/** The columns of a quantity, in their order. */
export const statisticsFor = (level?: number): Statistic[] =>
  level === undefined ? ["median", "low", "high", "missing"] : ["median", "low", "high", "above", "missing"];

/** For each quantity the level of its `above`, which by default is its threshold, if it has one. */
export function levelsOf(
  { above }: Uncertainty,
  quantities: readonly { readonly name: string; readonly threshold?: number }[],
): (number | undefined)[] {
  const names = quantities.map(({ name }) => name);
  const given = new Map(typeof above === "number" ? names.map((name) => [name, above]) : Object.entries(above ?? {}));
  for (const [name, level] of given) {
    if (!names.includes(name)) badSetting(`--above names ${name}, which is not asked for`, `use ${names.join(" or ")}`);
    if (!Number.isFinite(level)) badSetting(`--above needs a finite level, not ${level}`);
  }
  return quantities.map(({ name, threshold }) => given.get(name) ?? threshold);
}

/**
 * Takes one set of samples after another. Each set starts in the order that the last was left in, which for a
 * neighbouring cell is nearly the order sought, so that the processor foresees the comparisons. No result depends on it.
 */
export class Spread {
  private readonly order: Int32Array;
  private readonly sorted: Float64Array;
  /** The places that hold their final value, with nothing larger before them and nothing smaller after. */
  private readonly settled: number[] = [];
  /** The samples that have a value, which come first. */
  known = 0;

  constructor(readonly samples: number) {
    this.order = Int32Array.from({ length: samples }, (_, k) => k);
    this.sorted = new Float64Array(samples);
  }

  load(values: Float64Array, first: number): void {
    const { order, sorted } = this;
    let known = this.samples;
    for (let k = 0; k < known; ) {
      // Adding 0 leaves only one zero, so that equal values have equal bits.
      const value = values[first + order[k]] + 0;
      if (Number.isNaN(value)) [order[k], order[known - 1]] = [order[known - 1], order[k]];
      if (Number.isNaN(value)) known--;
      else sorted[k++] = value;
    }
    this.known = known;
    this.settled.length = 0;
  }

  /** NaN where no sample has a value, but for `missing`. */
  get(statistic: Statistic, level = 0): number {
    const { known, samples, sorted } = this;
    if (statistic === "missing") return (samples - known) / samples;
    if (statistic !== "above") return this.quantile(PROBABILITIES[statistic]);
    let count = 0;
    for (let k = 0; k < known; k++) count += Number(sorted[k] > level);
    return count / known;
  }

  /** The kth of n stands for the probability (k - 1/2)/n, the middle of its stratum: Hyndman and Fan's definition 5. */
  quantile(probability: number): number {
    if (!this.known) return Number.NaN;
    const place = Math.max(0, Math.min(this.known - 1, probability * this.known - 0.5));
    const [below, above] = [Math.floor(place), Math.ceil(place)];
    // The inner one first, which leaves few for the second search.
    if (probability < 0.5) this.select(above);
    const low = this.select(below);
    return low + (place - below) * (this.select(above) - low);
  }

  /** Hoare's Find, between the nearest places that are settled. */
  private select(place: number): number {
    const { order, sorted, settled } = this;
    let [left, right] = [0, this.known - 1];
    for (const other of settled) {
      if (other === place) return sorted[place];
      if (other < place) left = Math.max(left, other + 1);
      else right = Math.min(right, other - 1);
    }
    for (let round = 0; left < right; round++) {
      // The value in the place is the best guess, but over and over it can take quadratic time.
      const pivot = sorted[round < 2 || round % 2 ? place : (left + right) >> 1];
      let [i, j] = [left, right];
      while (i <= j) {
        while (sorted[i] < pivot) i++;
        while (pivot < sorted[j]) j--;
        if (i > j) break;
        const value = sorted[i];
        const sample = order[i];
        sorted[i] = sorted[j];
        order[i++] = order[j];
        sorted[j] = value;
        order[j--] = sample;
      }
      if (j < place) left = i;
      if (place < i) right = j;
    }
    settled.push(place);
    return sorted[place];
  }
}
