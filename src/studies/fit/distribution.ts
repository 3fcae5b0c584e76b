// The distribution of the estimates, from their profiles and the curvature at the optimum: see docs/uncertainty.md.

import { drawJoint } from "../../analysis/statistics/joint.ts";
import { NORMAL_REACH, normalQuantile } from "../../analysis/statistics/probability.ts";
import { strata } from "../../analysis/statistics/sample.ts";
import type { Joint, Marginal } from "../../run/distribution.ts";
import type { Coordinate } from "./coordinate.ts";
import type { Found } from "./estimate.ts";
import type { Objective } from "./objective.ts";
import type { Predictor } from "./predictor.ts";
import type { Side } from "./profile.ts";
import type { FitResult } from "./study.ts";

/** No sample in a million has a larger score. */
const FURTHEST = 6;
const TRIALS = 64;
/** Samples miss a curved valley if their median deviance is this many times that of χ², and this much more. */
const ASTRAY = 2;
/** The warnings of a fit that are about its intervals. */
const DOUBTS = ["open-interval", "on-bound", "rival-optimum", "not-converged", "overdispersed"];

/** Outwards from the optimum, pairs of a place and the root of its deviance, scaled to be 1.96 where the interval ends. */
function scoresAlong({ stops, end }: Side, coordinate: Coordinate, best: number, cutoff: number): [number, number][] {
  const scored = stops.map(({ place, deviance }): [number, number] => [
    place,
    NORMAL_REACH * Math.sqrt(Math.max(0, deviance) / cutoff),
  ]);
  const pairs: [number, number][] = [[best, 0]];
  if (end !== undefined) scored.push([end, NORMAL_REACH]);
  for (const [place, score] of scored.sort(([a], [b]) => Math.abs(a - best) - Math.abs(b - best)))
    pairs.push([place, Math.max(score, pairs[pairs.length - 1][1])]);
  const [last, reached] = pairs[pairs.length - 1];
  if (end === undefined) return pairs;
  // Past its last stop the profile goes on as it has on average, as far as a bound.
  const place = coordinate.clamp(best + ((last - best) * FURTHEST) / reached);
  return reached < FURTHEST ? [...pairs, [place, (reached * (place - best)) / (last - best)]] : pairs;
}

function marginalOf(coordinate: Coordinate, best: number, sides: readonly Side[], cutoff: number): Marginal {
  const [down, up] = sides.map((side) => scoresAlong(side, coordinate, best, cutoff));
  const pairs = [
    ...down
      .slice(1)
      .reverse()
      .map(([place, score]) => [place, -score]),
    ...up,
  ];
  return {
    name: coordinate.name,
    scores: pairs.map(([, score]) => score),
    values: pairs.map(([place]) => coordinate.valueAt(place)),
  };
}

function goAstray(joint: Omit<Joint, "doubts">, { best }: Found, objective: Objective, predictor: Predictor): boolean {
  const { estimates, cutoff } = objective;
  const columns = drawJoint(
    joint,
    estimates.map((_, k) => strata(k, TRIALS, 1).map(normalQuantile)),
  );
  const points = Array.from({ length: TRIALS }, (_, row) =>
    best.u.map((u, k) => (k < columns.length ? estimates[k].placeOf(columns[k][row]) : u)),
  );
  const search = objective.values(points);
  const values = search.next(predictor.predict(search.next().value as number[][])).value as number[];
  const median = objective.deviance(values.sort((a, b) => a - b)[TRIALS / 2], best.value);
  return !((median * NORMAL_REACH ** 2) / cutoff <= ASTRAY * (estimates.length + 1));
}

/** Null where nothing ends a profile: along a valley, or upwards without a bound. */
export function distributionOf(
  { warnings }: Pick<FitResult, "warnings">,
  found: Found,
  objective: Objective,
  predictor: Predictor,
): Joint | null {
  const { best, curvature, sides } = found;
  const { estimates, cutoff } = objective;
  const isEndless = ({ range }: Coordinate, k: number): boolean => !range && sides[k][1].end === undefined;
  if (warnings.some(({ code }) => code === "not-identifiable") || estimates.some(isEndless)) return null;
  const spreads = estimates.map((_, i) => Math.sqrt(curvature.varianceOf((k) => Number(k === i))));
  // The sum of two standardised estimates has the variance 2 + 2r.
  const between = (i: number, j: number): number =>
    spreads[i] && spreads[j] ? curvature.varianceOf((k) => (k === i || k === j ? 1 / spreads[k] : 0)) / 2 - 1 : 0;
  const joint = {
    marginals: estimates.map((coordinate, k) => marginalOf(coordinate, best.u[k], sides[k], cutoff)),
    correlation: spreads.map((_, i) => spreads.map((_, j) => (i === j ? 1 : Math.max(-1, Math.min(1, between(i, j)))))),
  };
  const doubts = warnings.filter(({ code }) => DOUBTS.includes(code)).map(({ message }) => message);
  if (goAstray(joint, found, objective, predictor))
    doubts.push(
      "good values lie along a curve that the samples do not follow, so bands are wider than the data require",
    );
  return { ...joint, doubts };
}
