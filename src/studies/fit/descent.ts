// The method of Levenberg and Marquardt inside bounds, and the search for the best of its optima.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { keyOf, streamOf } from "../../analysis/statistics/random.ts";
import type { Objective, Point } from "./objective.ts";
import { type Search, together } from "./predictor.ts";

/** What a profile holds fixed: a coordinate, or by a spring of this stiffness, the logarithm of R0. */
export type Hold =
  { readonly index: number } | { readonly index?: undefined; readonly logR0: number; readonly stiffness: number };

export interface Optimum extends Point {
  readonly hasConverged: boolean;
}

/** In units of log-likelihood: a step that promises less than this ends a descent. */
export const PRECISE = 1e-10;
const MOST_STEPS = 200;
/** In units of each coordinate's own curvature. */
const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-12;
const MOST_DAMPING = 1e8;
/** A factor of e², or twice a range: further than this the quadratic model means nothing. */
const LONGEST_STEP = 2;

type Quadratic = Pick<Point, "value" | "gradient" | "information">;

function withSpring(point: Point, hold?: Hold): Quadratic {
  if (!hold || hold.index !== undefined) return point;
  const { r0Slopes } = point;
  const stretch = point.logR0 - hold.logR0;
  return {
    value: point.value + 0.5 * hold.stiffness * stretch * stretch,
    gradient: point.gradient.map((slope, i) => slope + hold.stiffness * stretch * r0Slopes[i]),
    information: point.information.map((row, i) =>
      row.map((entry, j) => entry + hold.stiffness * r0Slopes[i] * r0Slopes[j]),
    ),
  };
}

/** The damped step of the `free` coordinates, and what it promises. */
function stepOf(
  { gradient, information }: Quadratic,
  free: readonly number[],
  damping: number,
): { step: number[]; gain: number } {
  const step = gradient.map(() => 0);
  if (!free.length) return { step, gain: 0 };
  const sizes = free.map((i) => Math.sqrt(information[i][i]));
  const matrix = free.map((i, a) =>
    free.map((j, b) => (a === b ? 1 + damping : information[i][j] / (sizes[a] * sizes[b]))),
  );
  const factors = new CholeskyDecomposition(
    matrix.map((row, a) => row.map((_, b) => matrix[Math.max(a, b)][Math.min(a, b)])),
  );
  if (!factors.isPositiveDefinite()) return stepOf({ value: 0, gradient, information }, free, 10 * damping);
  const solved = factors.solve(Matrix.columnVector(free.map((i, a) => -gradient[i] / sizes[a])));
  for (const [a, i] of free.entries()) step[i] = solved.get(a, 0) / sizes[a];
  return { step, gain: -0.5 * step.reduce((sum, move, i) => sum + (move && move * gradient[i]), 0) };
}

export function* descend(
  objective: Objective,
  start: readonly number[],
  tolerance: number,
  hold?: Hold,
): Search<Optimum> {
  const { coordinates } = objective;
  let point = yield* objective.at(start, hold?.index);
  let damping = hold ? LEAST_DAMPING : FIRST_DAMPING;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const here = withSpring(point, hold);
    const { u } = point;
    if (
      !Number.isFinite(
        here.value + here.information.flat().reduce((a, b) => a + b) + here.gradient.reduce((a, b) => a + b),
      )
    )
      break;
    const isBlocked = (i: number): boolean =>
      here.gradient[i] > 0 ? u[i] <= coordinates[i].low : u[i] >= coordinates[i].high;
    const free = [...u.keys()].filter((i) => i !== hold?.index && here.information[i][i] > 0 && !isBlocked(i));
    const { step, gain } = stepOf(here, free, damping);
    const enough = tolerance * objective.unitAt(point.value);
    if (gain <= enough || damping > MOST_DAMPING) return { ...point, hasConverged: true };
    const share = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
    const trial = yield* objective.at(
      u.map((each, i) => coordinates[i].clamp(each + share * step[i])),
      hold?.index,
    );
    const won = here.value - withSpring(trial, hold).value;
    if (won > 0) point = trial;
    if (won > 0.5 * share * gain) damping = Math.max(LEAST_DAMPING, damping / 10);
    else if (!(won > 0.1 * share * gain)) damping = Math.max(10 * damping, Math.sqrt(damping * FIRST_DAMPING));
  }
  return { ...point, hasConverged: false };
}

/** For each estimate: points that are tried, and of the best of those, how many are followed down. */
const TRIED = 64;
const FOLLOWED = 4;
const MOST_FOLLOWED = 32;
/** Enough to rank optima. */
const ROUGH = 1e-3;

/** The optima that the model's own values and many other starts lead to, the best first. */
export function* optimaOf(objective: Objective, estimates: number, seed: number): Search<Optimum[]> {
  const { coordinates } = objective;
  const streams = coordinates.map((_, k) => streamOf(keyOf(seed, k)));
  const own = coordinates.map((coordinate) => coordinate.own);
  const tried = Array.from({ length: TRIED * estimates }, (_, n) =>
    coordinates.map((coordinate, k) => (k < estimates ? coordinate.startAt(streams[k](n)) : own[k])),
  );
  const values = yield* objective.values(tried);
  const best = [...tried.keys()].filter((n) => Number.isFinite(values[n])).sort((a, b) => values[a] - values[b]);
  // The very best tend to share a valley, so every other one is taken from further down the list.
  const count = Math.min(MOST_FOLLOWED, FOLLOWED * estimates);
  const ranks = Array.from({ length: count }, (_, k) => (k % 2 ? Math.floor((k * best.length) / (2 * count)) : k / 2));
  const starts = [own, ...[...new Set(ranks)].flatMap((rank) => (rank < best.length ? [tried[best[rank]]] : []))];
  const found = yield* together(starts.map((start) => descend(objective, start, ROUGH)));
  const [first, ...others] = found.filter(({ value }) => Number.isFinite(value)).sort((a, b) => a.value - b.value);
  return first ? [yield* descend(objective, first.u, PRECISE), ...others] : [];
}
