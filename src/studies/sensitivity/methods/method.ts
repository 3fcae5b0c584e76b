import type { Diagnostic } from "../../../model/diagnostic.ts";
import { withCommas } from "../../../model/limits.ts";
import type { Interval } from "../result.ts";

/** What a method finds for one metric. An input's entry is absent where all its indices are undefined. */
export interface Estimate<T> {
  readonly indices: readonly (T | undefined)[];
  readonly warnings: readonly Diagnostic[];
}

/** One metric in every run, NaN where it has no value. */
export interface Response {
  readonly name: string;
  readonly values: Float64Array;
}

export const noIndices = (code: string, message: string, fix?: string): Estimate<never> => ({
  indices: [],
  warnings: [{ code, message, fix }],
});

export const tooFew = ({ name }: Response, usable: number, needed: number): Estimate<never> =>
  noIndices(
    "too-few-samples",
    `${name} has no indices: they take at least ${needed} samples with values, and there are ${usable}`,
    "raise --samples, or choose ranges in which the metric has a value",
  );

/** A warning if an interval reaches further than `wanted` to each side. Widths fall with the root of the samples. */
export function wideIntervals(
  { name }: Response,
  intervals: readonly (Interval | null | undefined)[],
  wanted: number,
  samples: number,
): Diagnostic[] {
  const reach = Math.max(0, ...intervals.map((interval) => (interval ? (interval[1] - interval[0]) / 2 : 0)));
  if (reach <= wanted) return [];
  let enough = 1;
  while (enough < 1.2 * samples * (reach / wanted) * (reach / wanted)) enough *= 2;
  const message = `the intervals for ${name} are wide, up to ±${Number(reach.toPrecision(2))}: ${withCommas(samples)} samples are too few`;
  return [
    {
      code: "wide-intervals",
      message,
      fix: `--samples ${enough} should bring them within ±${Number(wanted.toPrecision(2))}`,
    },
  ];
}
