// From the optimum and its profiles to estimates, and to what the data cannot tell.

import { NORMAL_REACH } from "../../analysis/statistics/probability.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { exp, log } from "../../model/portable-math.ts";
import { listed } from "../../model/settable.ts";
import { FLAT, scatterAt } from "./curvature.ts";
import type { Found } from "./estimate.ts";
import type { Objective, Point } from "./objective.ts";
import type { FitPlan } from "./plan.ts";
import type { Side } from "./profile.ts";
import type { Estimate, FitResult, FittedSeries, Interval, Profile } from "./study.ts";

/** A direction with less curvature than this is a valley: two estimates along it correlate by over 0.999. */
const VALLEY = 1e-3;
/** Scatter is far beyond Poisson's from this many times its variance, and this many standard errors of that ratio. */
const OVERDISPERSED = 2;
const SURELY = 3;
/** An interval that spans this factor has not fixed even the order of magnitude. */
const WIDE = 100;

const short = (value: number): string => String(Number(value.toPrecision(4)));

function fittedOf({ data, observed }: FitPlan, objective: Objective, { best, curvature }: Found): FittedSeries[] {
  const { loss } = objective;
  const [scatter, dispersion] = [scatterAt(objective, best.value), objective.dispersionAt(best.u)];
  const back = (value: number): number => loss.scale?.from(value) ?? (loss.isSquares ? value : Math.max(0, value));
  const varianceAt = (at: number): number => scatter * loss.variance(best.means[at], dispersion);
  const edge = (at: number, sign: number): number =>
    back(
      best.means[at] +
        sign * NORMAL_REACH * Math.sqrt(varianceAt(at) + curvature.varianceOf((k) => best.slopes[k][at])),
    );
  return data.series.map(({ increase }, series) => {
    const column = (valueAt: (at: number) => number): (number | null)[] =>
      data.times.map((time, row) => {
        const value = valueAt(row * data.series.length + series);
        return Number.isFinite(value) && !(increase && time === 0) ? value : null;
      });
    return {
      values: column((at) => back(best.means[at])),
      low: column((at) => edge(at, -1)),
      high: column((at) => edge(at, 1)),
      residuals: column(
        (at) => ((loss.scale?.to(observed[at]) ?? observed[at]) - best.means[at]) / Math.sqrt(varianceAt(at)),
      ),
    };
  });
}

function scatterWarnings({ study }: FitPlan, { freedom }: Objective, fitted: readonly FittedSeries[]): Diagnostic[] {
  const ratio =
    fitted.flatMap(({ residuals }) => residuals).reduce((sum: number, z) => sum + (z ?? 0) * (z ?? 0), 0) / freedom;
  if (study.loss !== "poisson" || ratio < Math.max(OVERDISPERSED, 1 + SURELY * Math.sqrt(2 / freedom))) return [];
  const message = `the data have ${short(ratio)} times the variance of Poisson counts around the fit, so the intervals are too narrow`;
  return [{ code: "overdispersed", message, fix: "use --loss negative-binomial" }];
}

/** With the sides of a profile. An optimum that is as good but lies outside widens it. */
function intervalOf(sides: readonly Side[], rivals: readonly number[], valueAt: (place: number) => number): Interval {
  const [low, high] = sides.map(({ end }, k) =>
    end === undefined ? null : valueAt((k ? Math.max : Math.min)(end, ...rivals)),
  );
  return [low, high];
}

function profileOf(name: string, sides: readonly Side[], middle: number, valueAt: (place: number) => number): Profile {
  const stops = [...sides[0].stops.toReversed(), { place: middle, deviance: 0 }, ...sides[1].stops];
  return {
    name,
    values: stops.map(({ place }) => valueAt(place)),
    deviances: stops.map(({ deviance }) => Math.max(0, deviance)),
  };
}

function likelihoodOf(
  objective: Objective,
  { value, u }: Point,
  observed: readonly number[],
): Pick<FitResult, "value" | "aic"> {
  const { loss, places, coordinates } = objective;
  if (!loss.isSquares) {
    const isWhole = Number.isFinite(objective.dispersionAt(u));
    const whole = isWhole ? value : objective.observed.reduce((sum, count) => sum + loss.constant(count, 0), value);
    return { value: whole, aic: 2 * whole + 2 * coordinates.length };
  }
  // The density is that of the observations themselves, also where their logarithms are fitted.
  const stretch = loss.scale ? places.reduce((sum, at) => sum + 2 * log(observed[at]), 0) : 0;
  const lost = places.length * (1 + log(2 * Math.PI * objective.unitAt(value))) + stretch;
  return { value: 2 * value, aic: lost + 2 * (coordinates.length + 1) };
}

export function assess(
  plan: FitPlan,
  objective: Objective,
  found: Found,
  remarks: readonly Diagnostic[],
): Omit<FitResult, "distribution"> {
  const { study, model, coordinates } = plan;
  const { best, curvature, sides } = found;
  const warnings = [...plan.warnings, ...remarks];
  const warn = (code: string, message: string, fix?: string): number =>
    warnings.push({ code, message, ...(fix && { fix }) });
  const namesOf = (members: readonly number[]): string => listed(members.map((k) => coordinates[k].name));
  const all = [...coordinates.keys()];

  const isOnBound = (k: number): boolean => coordinates[k].range !== undefined && coordinates[k].isAtEnd(best.u[k]);
  const isWide = (k: number): boolean =>
    coordinates[k].isLog && (sides[k][1].end ?? best.u[k]) - (sides[k][0].end ?? best.u[k]) > log(WIDE);
  const isOpen = (k: number): boolean =>
    isWide(k) || sides[k].filter(({ end }) => end === undefined).length > Number(isOnBound(k));
  const valleys = curvature.directions.filter(
    ({ curvature: size, members }) => size < FLAT || (size < VALLEY && members.some(isOpen)),
  );
  const loose = new Set([...all.filter(isOpen), ...valleys.flatMap(({ members }) => members)]);
  const joined = all.filter((k) => valleys.some(({ members }) => members.length > 1 && members.includes(k)));
  const alone = [...loose].filter((k) => !joined.includes(k));
  if (joined.length)
    warn(
      "not-identifiable",
      `the data determine ${namesOf(joined)} only together: other values of them fit as well`,
      "fix one of them from another source, with --set",
    );
  if (alone.length)
    warn(
      "open-interval",
      `the data do not bound ${namesOf(alone)} on both sides, or only to within a factor of over ${WIDE}`,
      "widen the bounds, or fix the value from another source",
    );
  for (const k of all.filter(isOnBound))
    warn(
      "on-bound",
      `${coordinates[k].name} is on its bound, ${coordinates[k].valueAt(best.u[k])}, so the other estimates hold only if that is right`,
      `if it may lie beyond, give --estimate ${coordinates[k].name}=low:high`,
    );

  const isOutside = ({ u }: Point): boolean =>
    all.some((k) => u[k] < (sides[k][0].end ?? u[k]) || u[k] > (sides[k][1].end ?? u[k]));
  const rivals = found.others.filter(
    (other) => objective.deviance(other.value, best.value) < objective.cutoff && isOutside(other),
  );
  if (rivals.length) {
    const values = objective.valuesAt(rivals[0].u).map((value, k) => `${coordinates[k].name} = ${short(value)}`);
    warn(
      "rival-optimum",
      `another optimum fits about as well, at ${values.join(", ")}; the intervals reach to it`,
      "choose between them with bounds",
    );
  }
  if (!best.hasConverged)
    warn(
      "not-converged",
      "the search ended before it had settled, so there may be a better fit",
      "estimate fewer, or give bounds",
    );
  const fitted = fittedOf(plan, objective, found);
  warnings.push(...scatterWarnings(plan, objective, fitted));

  const estimates = coordinates.map((coordinate, k): [string, Estimate] => {
    const spread = Math.sqrt(curvature.varianceOf((other) => Number(other === k)));
    const se = loose.has(k) || isOnBound(k) ? null : spread * coordinate.slopeAt(best.u[k]);
    const interval = intervalOf(
      sides[k],
      rivals.map(({ u }) => u[k]),
      (u) => coordinate.valueAt(u),
    );
    return [coordinate.name, { value: coordinate.valueAt(best.u[k]), se, interval, identifiable: !loose.has(k) }];
  });
  const profiles = coordinates.map((coordinate, k) =>
    profileOf(coordinate.name, sides[k], best.u[k], (u) => coordinate.valueAt(u)),
  );
  const [r0, ofR0] = [exp(best.logR0), sides[all.length]];
  if (ofR0) profiles.push(profileOf("r0", ofR0, best.logR0, exp));
  const isFixed = best.r0Slopes.every((slope) => slope === 0);
  const interval: Interval = ofR0
    ? intervalOf(
        ofR0,
        rivals.map(({ logR0 }) => logR0),
        exp,
      )
    : isFixed
      ? [r0, r0]
      : [null, null];
  const dispersion = objective.dispersionAt(best.u);
  return {
    kind: "fit",
    study,
    model,
    loss: study.loss,
    ...likelihoodOf(objective, best, plan.observed),
    dispersion: Number.isFinite(dispersion) ? dispersion : null,
    estimates: Object.fromEntries(estimates),
    derived: Number.isFinite(r0) ? { r0: { value: r0, interval } } : {},
    profiles,
    cutoff: objective.cutoff,
    fitted,
    warnings,
  };
}
