// First-order indices by the estimator of Saltelli and others (2010), and total ones by Jansen's (1999).

import { studentReach } from "../../../analysis/statistics/probability.ts";
import type { Diagnostic } from "../../../model/diagnostic.ts";
import { withCommas } from "../../../model/limits.ts";
import type { Radial } from "../design/radial.ts";
import type { Indices, Interval } from "../result.ts";
import { intervalAround, momentsOf, unitOf } from "../statistics/moments.ts";
import { ROUNDING } from "../statistics/ranks.ts";
import { type Estimate, noIndices, type Response, tooFew, wideIntervals } from "./method.ts";

const FEWEST_ROWS = 4;
/** With the variance resting on fewer samples than this, the intervals are guesses too. */
const FEWEST_CARRIERS = 20;

export const changeOf = (from: number, to: number): number =>
  Math.abs(to - from) <= ROUNDING * Math.abs(from) ? 0 : to - from;

/** The first run of each row in which every run has a value. The estimators pair runs, so a row stays or goes whole. */
function wholeRows({ rows, width }: Radial, values: Float64Array): Int32Array {
  const starts = new Int32Array(rows);
  let count = 0;
  for (let start = 0; start < rows * width; start += width) {
    let isWhole = true;
    for (let run = start; run < start + width; run++) if (Number.isNaN(values[run])) isWhole = false;
    if (isWhole) starts[count++] = start;
  }
  return starts.subarray(0, count);
}

export function sobolIndices(design: Radial, response: Response): Estimate<Indices["sobol"]> {
  const { name, values } = response;
  const starts = wholeRows(design, values);
  const count = starts.length;
  if (count < FEWEST_ROWS) return tooFew(response, count, FEWEST_ROWS);
  const unit = unitOf(values);
  const [a, b] = [0, design.width - 1].map((place) =>
    new Float64Array(count).map((_, k) => values[starts[k] + place] / unit),
  );
  const mean = (momentsOf(a).mean + momentsOf(b).mean) / 2;
  const squares = a.map((value, k) => ((value - mean) * (value - mean) + (b[k] - mean) * (b[k] - mean)) / 2);
  const { mean: variance, sd } = momentsOf(squares);
  if (!(Math.sqrt(variance) > ROUNDING * Math.abs(mean)))
    return noIndices("constant-output", `${name} is constant over the base samples whose runs all have values`);

  // The delta method for a ratio of means, as if the rows were independent. They are more even, so it errs wide.
  const reach = studentReach(count - 1) / Math.sqrt(count) / variance;
  const share = (terms: Float64Array, least?: number): [number, Interval] => {
    const index = momentsOf(terms).mean / variance;
    for (let k = 0; k < count; k++) terms[k] -= index * squares[k];
    return [index + 0, intervalAround(index + 0, reach * momentsOf(terms).sd, least)];
  };
  const [alone, together] = [new Float64Array(count), new Float64Array(count)];
  const indices = design.points.map((_, input) => {
    for (let k = 0; k < count; k++) {
      const change = changeOf(a[k], values[starts[k] + 1 + input] / unit);
      alone[k] = (b[k] - mean) * change;
      together[k] = (change * change) / 2;
    }
    const [[first, firstInterval], [total, totalInterval]] = [share(alone), share(together, 0)];
    return { first, firstInterval, total, totalInterval };
  });

  const warnings: Diagnostic[] = [];
  if (count < design.rows) {
    warnings.push({
      code: "rows-dropped",
      message: `the indices of ${name} leave out, with all their runs, ${withCommas(design.rows - count)} of ${withCommas(design.rows)} base samples, and are biased towards where it has values`,
      fix: "Sobol indices take the inputs to be independent, so choose ranges in which every combination is valid",
    });
  }
  const carriers = count / (1 + (sd / variance) * (sd / variance));
  if (carriers < FEWEST_CARRIERS && count > 5 * FEWEST_CARRIERS) {
    const message = `about ${Math.ceil(carriers)} samples carry the variance of ${name}, so even its intervals are uncertain`;
    warnings.push({ code: "heavy-tail", message, fix: "raise --samples tenfold, or narrow the ranges" });
  }
  const intervals = indices.flatMap((each) => [each.firstInterval, each.totalInterval]);
  return { indices, warnings: [...warnings, ...wideIntervals(response, intervals, 0.05, design.rows)] };
}
