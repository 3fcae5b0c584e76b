import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { Joint } from "../../run/distribution.ts";
import type { StudyBase } from "../study.ts";

export const LOSSES = ["squares", "log-squares", "poisson", "negative-binomial"] as const;
export type LossName = (typeof LOSSES)[number];

/** Without bounds it has its declared range, or else is positive. */
export interface Unknown {
  readonly name: string;
  readonly from?: number;
  readonly to?: number;
}

export interface FitStudy extends StudyBase {
  readonly kind: "fit";
  readonly estimate: readonly Unknown[];
  readonly loss: LossName;
  /** Of the starts. */
  readonly seed?: number;
}

/** At 95%, by profile likelihood. An open end is null. */
export type Interval = readonly [low: number | null, high: number | null];

export interface Estimate {
  readonly value: number;
  /** From the curvature at the optimum. Null where that says nothing. */
  readonly se: number | null;
  readonly interval: Interval;
  readonly identifiable: boolean;
}

/** The best fit for each of some values of one estimate, or of `r0`. */
export interface Profile {
  readonly name: string;
  /** Rising. */
  readonly values: readonly number[];
  /** Twice the log-likelihood that is lost against the optimum. */
  readonly deviances: readonly number[];
}

/** One series of the data, with an entry for each of their times. Null where the model has no value to set against it. */
export interface FittedSeries {
  readonly values: readonly (number | null)[];
  /** Where 95% of observations should lie. */
  readonly low: readonly (number | null)[];
  readonly high: readonly (number | null)[];
  /** Observed less fitted, in standard deviations. Null also where nothing was observed. */
  readonly residuals: readonly (number | null)[];
}

export interface FitResult {
  readonly kind: "fit";
  readonly study: FitStudy;
  readonly model: Model;
  readonly loss: LossName;
  /** The sum of squares, or the negative log-likelihood with its constants. */
  readonly value: number;
  readonly aic: number;
  /** k in variance = mean + mean²/k. */
  readonly dispersion: number | null;
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly derived: { readonly r0?: { readonly value: number; readonly interval: Interval } };
  readonly profiles: readonly Profile[];
  /** The deviance at the ends of an interval. */
  readonly cutoff: number;
  /** In the order of the data's series. */
  readonly fitted: readonly FittedSeries[];
  /** Of the estimates, for `uncertain`. Null where the data leave some of them undetermined. */
  readonly distribution: Joint | null;
  readonly warnings: readonly Diagnostic[];
}
