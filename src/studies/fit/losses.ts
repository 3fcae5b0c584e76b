// How far a model's value is from an observation. Each loss is a negative log-likelihood, up to what the optimum does not change.

import { exp, log } from "../../model/portable-math.ts";
import type { LossName } from "./study.ts";

export interface Loss {
  /** Its variance is not known, and is estimated from the sum of squares. */
  readonly isSquares: boolean;
  /** What it cannot take, as in "a negative count". */
  refuses(observed: number): string | undefined;
  /** The scale on which an observation scatters evenly, if that is not its own. */
  readonly scale?: { to(value: number): number; from(scaled: number): number };
  /** Zero where the mean is the observation. Both are on that scale. */
  term(observed: number, mean: number, dispersion: number): number;
  /** In units of the unknown variance, where there is one. */
  variance(mean: number, dispersion: number): number;
  /** What `term` leaves out of the negative log-likelihood. */
  constant(observed: number, dispersion: number): number;
}

/** A mean that is not above zero counts as this, which is far worse than any that is. */
const LEAST = 1e-100;
const positive = (mean: number): number => Math.max(mean, LEAST);

/** log Γ(x) less (x - 1/2) log x - x + log(2π)/2, by Stirling's series from 15 on. */
function stirlingRest(x: number): number {
  if (x < 15) return stirlingRest(x + 1) + (x + 0.5) * log(1 + 1 / x) - 1;
  const square = 1 / (x * x);
  return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x;
}

/** log(1 + x) without the rounding of the sum (Kahan). */
const log1p = (x: number): number => (1 + x === 1 ? x : (log(1 + x) * x) / (1 + x - 1));

/** Of a Poisson count at its own mean. */
const atOwnMean = (count: number): number => (count ? 0.5 * log(2 * Math.PI * count) + stirlingRest(count) : 0);
const gain = (count: number, mean: number): number => (count ? count * log(count / positive(mean)) : 0);
const refusesCount = (count: number): string | undefined => (count < 0 ? "a negative count" : undefined);

const SQUARES: Loss = {
  isSquares: true,
  refuses: () => undefined,
  term: (observed, mean) => 0.5 * (observed - mean) * (observed - mean),
  variance: () => 1,
  constant: () => 0,
};

export const LOSS: Readonly<Record<LossName, Loss>> = {
  squares: SQUARES,
  "log-squares": {
    ...SQUARES,
    refuses: (observed) => (observed > 0 ? undefined : "a value that is not above 0"),
    scale: { to: (value) => log(positive(value)), from: exp },
  },
  poisson: {
    isSquares: false,
    refuses: refusesCount,
    term: (count, mean) => gain(count, mean) + positive(mean) - count,
    variance: positive,
    constant: atOwnMean,
  },
  "negative-binomial": {
    isSquares: false,
    refuses: refusesCount,
    term: (count, mean, k) => gain(count, mean) - (count + k) * log1p((count - positive(mean)) / (positive(mean) + k)),
    variance: (mean, k) => positive(mean) * (1 + positive(mean) / k),
    constant: (count, k) => atOwnMean(count) + 0.5 * log1p(count / k) + stirlingRest(k) - stirlingRest(k + count),
  },
};
