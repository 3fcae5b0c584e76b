// One side of a profile: the best fit for each value of an estimate or of R0, outwards until it is clearly worse.

import { curvatureAt } from "./curvature.ts";
import { descend, type Hold, type Optimum } from "./descent.ts";
import type { Objective, Point } from "./objective.ts";
import type { Search } from "./predictor.ts";

export interface Stop {
  /** The coordinate, or the logarithm of R0. */
  readonly place: number;
  readonly deviance: number;
  readonly point: Optimum;
}

export interface Side {
  readonly stops: readonly Stop[];
  /** Where the deviance crosses the cutoff. Undefined where a bound comes first. */
  readonly end?: number;
}

/** In units of log-likelihood, for each descent; and in the root of the deviance, for the end. */
const TOLERANCE = 1e-6;
const AT_END = 1e-3;
/** The rise of that root that a step aims at, and how far past the cutoff the profile is followed. */
const RISE = 0.6;
const BEYOND = 1.15;
/** The most by which a step is longer than the last, and its greatest length. */
const GROWTH = 3;
const LONGEST = 2;
const MOST_STOPS = 60;
/** Against the curvature of the loss. Any spring gives a point of the profile; a stiff one gives it where it is asked for. */
const STIFFNESS = 30;
/** In factors of e, R0 is followed no further. */
const FURTHEST = 20;

const rootOf = ({ deviance }: Stop): number => Math.sqrt(Math.max(0, deviance));

/** A valley with less curvature than this is too narrow for a descent to be sure of its floor. */
const TOO_FLAT = 1e-8;

/** Whether a point may be worse only because the descent has lost the valley, and not because a bound has ended that. */
function* mayBeLost(objective: Objective, point: Optimum, index: number | undefined): Search<boolean> {
  const { estimates } = objective;
  if (!point.hasConverged) return true;
  if (index === undefined || estimates.some((each, k) => each.range && each.isAtEnd(point.u[k]))) return false;
  const { directions } = curvatureAt(objective, yield* objective.at(point.u), estimates.length);
  return directions.some(({ curvature, members }) => curvature < TOO_FLAT && members.includes(index));
}

/** `index` is undefined for R0. `spread` is a guess at the standard error of the place. */
export function* sideOf(
  objective: Objective,
  best: Optimum,
  index: number | undefined,
  sign: number,
  spread: number,
): Search<Side> {
  const { coordinates } = objective;
  const placeOf = (point: Point): number => (index === undefined ? point.logR0 : point.u[index]);
  const origin: Stop = { place: placeOf(best), deviance: 0, point: best };
  const goal = Math.sqrt(objective.cutoff);

  /** Starts from the line through two stops. */
  function* stopAt(place: number, near: Stop, other: Stop, stride: number): Search<Stop> {
    const share = near.place === other.place ? 0 : (place - near.place) / (other.place - near.place);
    const guess = (weight: number): number[] =>
      near.point.u.map((u, k) => coordinates[k].clamp(k === index ? place : u + weight * (other.point.u[k] - u)));
    const stiffness = (STIFFNESS * objective.unitAt(best.value)) / (stride * stride);
    const hold: Hold = index === undefined ? { logR0: place, stiffness } : { index };
    let point = yield* descend(objective, guess(share), TOLERANCE, hold);
    if (!Number.isFinite(point.value)) point = yield* descend(objective, guess(0), TOLERANCE, hold);
    return { place: placeOf(point), deviance: objective.deviance(point.value, best.value), point };
  }

  const stops = [origin];
  let stride = Math.min(RISE * spread, 1 / GROWTH) || AT_END;
  while (rootOf(stops[stops.length - 1]) < BEYOND * goal && stops.length < MOST_STOPS) {
    const [before, last] = [stops.at(-2) ?? origin, stops[stops.length - 1]];
    const next = yield* stopAt(last.place + sign * stride, last, before, stride);
    const moved = sign * (next.place - last.place);
    const rise = rootOf(next) - rootOf(last);
    // A far longer step than intended may have left the valley, or the values that the model allows.
    if (!(rise < GROWTH * RISE) && stride > AT_END * AT_END * spread) {
      stride /= GROWTH;
      continue;
    }
    if (
      !(moved > AT_END * stride && Number.isFinite(next.deviance)) ||
      (index === undefined && Math.abs(next.place - origin.place) > FURTHEST)
    )
      break;
    stops.push(next);
    stride = Math.min(LONGEST, moved * Math.min(GROWTH, RISE / Math.max(rise, 0)));
  }

  const outside = stops.findIndex((stop) => rootOf(stop) >= goal);
  if (outside < 0 || (yield* mayBeLost(objective, stops[outside].point, index))) return { stops: stops.slice(1) };
  let [inner, outer] = [stops[outside - 1], stops[outside]];
  const width = Math.abs(outer.place - inner.place);
  const crossing = (): number =>
    inner.place + ((outer.place - inner.place) * (goal - rootOf(inner))) / (rootOf(outer) - rootOf(inner));
  for (let round = 0; round < MOST_STOPS && Math.min(goal - rootOf(inner), rootOf(outer) - goal) > AT_END; round++) {
    const stop = yield* stopAt(crossing(), inner, outer, width / GROWTH);
    if (!((stop.place - inner.place) * (outer.place - stop.place) > 0)) break;
    if (rootOf(stop) < goal) inner = stop;
    else outer = stop;
  }
  return { stops: stops.slice(1), end: crossing() };
}
