// What a fit minimises, with its gradient and Fisher's information, in the coordinates of the estimates.

import { studentReach } from "../../analysis/statistics/probability.ts";
import { exp, log } from "../../model/portable-math.ts";
import { Coordinate } from "./coordinate.ts";
import { LOSS, type Loss } from "./losses.ts";
import type { FitPlan } from "./plan.ts";
import type { Prediction, Search } from "./predictor.ts";

/** The objective at one point. It is infinite where the model has no run. */
export interface Point {
  readonly u: readonly number[];
  readonly value: number;
  readonly gradient: readonly number[];
  readonly information: readonly (readonly number[])[];
  /** On the loss's scale, for every time and series, and their slopes along each estimate. */
  readonly means: Float64Array;
  readonly slopes: readonly Float64Array[];
  /** The logarithm of R0, and its gradient. */
  readonly logR0: number;
  readonly r0Slopes: readonly number[];
}

/** The 95% point of χ² with one degree of freedom. */
const CHI_SQUARED = 3.841458820694124;
/** From counts that are nearly all zero, to Poisson's scatter to eight digits. */
const DISPERSIONS = { from: 1e-3, to: 1e8 };
/** Of the logarithm of the dispersion, for its two derivatives. */
const NUDGE = 1e-3;
/** A residual below this share of the data is the solver's own. */
const EXACT = 1e-8;

/** Where the model bends by more than this over a nudge, as it does if it rests on a small difference, the nudge shrinks. */
const MOST_BEND = 1e-3;
const LEAST_SHRINK = 1e-3;
/** A change by less than this share of the values is too near the solver's error to show a bend. */
const FAINT = 1e-4;

/** The second difference over the first. */
function bendOf(before: Float64Array, middle: Float64Array, after: Float64Array): number {
  let [second, first, size] = [0, 0, 0];
  for (let at = 0; at < middle.length; at++) {
    second += Math.abs(before[at] + after[at] - 2 * middle[at]);
    first += Math.abs(after[at] - before[at]);
    size += Math.abs(middle[at]);
  }
  return first > FAINT * size ? second / first : 0;
}

export class Objective {
  /** Those of the estimates, and then that of the dispersion if the loss has one. */
  readonly coordinates: readonly Coordinate[];
  readonly loss: Loss;
  /** Indices into a prediction, and what was observed there, on the loss's scale. */
  readonly places: readonly number[];
  readonly observed: readonly number[];
  readonly freedom: number;
  /** The deviance at the end of a 95% interval. Where the scatter is estimated too, it is that of Student's t. */
  readonly cutoff: number;
  readonly estimates: readonly Coordinate[];
  private readonly floor: number;

  constructor({ study, coordinates, observed }: FitPlan) {
    const loss = LOSS[study.loss];
    this.loss = loss;
    this.estimates = coordinates;
    this.coordinates =
      study.loss === "negative-binomial" ? [...coordinates, new Coordinate("", 10, DISPERSIONS)] : coordinates;
    this.places = [...observed.keys()].filter((at) => !Number.isNaN(observed[at]));
    this.observed = this.places.map((at) => loss.scale?.to(observed[at]) ?? observed[at]);
    this.freedom = this.places.length - coordinates.length;
    const reach = studentReach(this.freedom);
    this.cutoff = study.loss === "poisson" ? CHI_SQUARED : this.places.length * log(1 + (reach * reach) / this.freedom);
    const size = loss.scale ? this.places.length : this.observed.reduce((sum, value) => sum + value * value, 0);
    this.floor = Math.max(Number.MIN_VALUE, EXACT * EXACT * size);
  }

  dispersionAt(u: readonly number[]): number {
    return exp(u[this.estimates.length] ?? Number.POSITIVE_INFINITY);
  }

  valuesAt(u: readonly number[]): number[] {
    return this.estimates.map((coordinate, k) => coordinate.valueAt(u[k]));
  }

  /** What a loss of one unit of log-likelihood adds to the objective, near this value of it. */
  unitAt(value: number): number {
    return this.loss.isSquares ? (2 * value + this.floor) / this.places.length : 1;
  }

  deviance(value: number, least: number): number {
    return this.loss.isSquares
      ? this.places.length * log(this.unitAt(value) / this.unitAt(least))
      : 2 * (value - least);
  }

  /** Without the derivatives. */
  *values(points: readonly (readonly number[])[]): Search<number[]> {
    const predictions = yield points.map((u) => this.valuesAt(u));
    return predictions.map((each, k) => this.valueOf(this.scaled(each), this.dispersionAt(points[k])));
  }

  /** The derivatives are central differences, but for a side that lies beyond a bound or has no run. */
  *at(u: readonly number[], held?: number, shrink = 1): Search<Point> {
    const middle = this.valuesAt(u);
    const free = [...this.estimates.keys()].filter((k) => k !== held);
    const sides = free.flatMap((k) => {
      const coordinate = this.estimates[k];
      return [-1, 1].map((sign) => ({ k, u: coordinate.clamp(u[k] + sign * shrink * coordinate.nudgeAt(u[k])) }));
    });
    const [own, ...beside] = yield [
      middle,
      ...sides.map((side) => middle.with(side.k, this.estimates[side.k].valueAt(side.u))),
    ];
    const means = this.scaled(own);
    const slopes = this.coordinates.map(() => new Float64Array(means.length));
    const r0Slopes = this.coordinates.map(() => 0);
    for (const [n, k] of free.entries()) {
      const [a, b] = [2 * n, 2 * n + 1].map((side) =>
        Number.isNaN(beside[side].means[0])
          ? { u: u[k], means, r0: own.r0 }
          : { u: sides[side].u, means: this.scaled(beside[side]), r0: beside[side].r0 },
      );
      if (a.u === b.u) continue;
      if (shrink > LEAST_SHRINK && a.u < u[k] && u[k] < b.u && bendOf(a.means, means, b.means) > MOST_BEND)
        return yield* this.at(u, held, shrink / 30);
      for (let at = 0; at < means.length; at++) slopes[k][at] = (b.means[at] - a.means[at]) / (b.u - a.u);
      r0Slopes[k] = (b.r0 - a.r0) / own.r0 / (b.u - a.u);
    }
    return { u, means, slopes, logR0: log(own.r0), r0Slopes, ...this.expansion(u, means, slopes) };
  }

  private scaled({ means }: Prediction): Float64Array {
    return this.loss.scale ? means.map(this.loss.scale.to) : means;
  }

  /** With its constants where they depend on the dispersion. */
  private valueOf(means: Float64Array, dispersion: number): number {
    const { loss, places, observed } = this;
    let sum = 0;
    for (let n = 0; n < places.length; n++) {
      sum += loss.term(observed[n], means[places[n]], dispersion);
      if (Number.isFinite(dispersion)) sum += loss.constant(observed[n], dispersion);
    }
    return Number.isNaN(sum) ? Number.POSITIVE_INFINITY : sum;
  }

  private expansion(
    u: readonly number[],
    means: Float64Array,
    slopes: readonly Float64Array[],
  ): Pick<Point, "value" | "gradient" | "information"> {
    const { loss, places, observed } = this;
    const count = this.estimates.length;
    const dispersion = this.dispersionAt(u);
    const value = this.valueOf(means, dispersion);
    const gradient = u.map(() => 0);
    const information = u.map(() => u.map(() => 0));
    for (const [n, at] of places.entries()) {
      const weight = 1 / loss.variance(means[at], dispersion);
      for (let i = 0; i < count; i++) {
        gradient[i] += weight * slopes[i][at] * (means[at] - observed[n]);
        for (let j = 0; j < count; j++) information[i][j] += weight * slopes[i][at] * slopes[j][at];
      }
    }
    // The dispersion is orthogonal to the mean. Where its loss is not convex, a step is one factor of e.
    if (u.length > count) {
      const [less, more] = [-NUDGE, NUDGE].map((nudge) => this.valueOf(means, exp(u[count] + nudge)));
      gradient[count] = (more - less) / (2 * NUDGE);
      information[count][count] = Math.max((more + less - 2 * value) / (NUDGE * NUDGE), Math.abs(gradient[count]));
    }
    return { value, gradient, information };
  }
}
