// The whole search: the optimum, and then its profiles, which may find a better one.

import { type Curvature, curvatureAt } from "./curvature.ts";
import { descend, type Optimum, optimaOf, PRECISE } from "./descent.ts";
import type { Objective } from "./objective.ts";
import { type Search, together } from "./predictor.ts";
import { type Side, sideOf } from "./profile.ts";

export interface Found {
  readonly best: Optimum;
  readonly others: readonly Optimum[];
  readonly curvature: Curvature;
  /** Down and up for each estimate, and then for R0 if it has a value and depends on them. */
  readonly sides: readonly (readonly Side[])[];
}

/** A point of a profile that is better by this deviance shows that the optimum was none. */
const BETTER = 1e-3;
const MOST_RESTARTS = 5;

/** Undefined where the model has no run at any start. */
export function* estimate(objective: Objective, count: number, seed: number): Search<Found | undefined> {
  const [first, ...others] = yield* optimaOf(objective, count, seed);
  if (!first) return undefined;
  for (let best = first, round = 0; ; round++) {
    const curvature = curvatureAt(objective, best, count);
    const { r0Slopes } = best;
    const hasR0 = Number.isFinite(best.logR0) && r0Slopes.every(Number.isFinite) && r0Slopes.some(Boolean);
    const both = [...Array.from({ length: count }, (_, k) => k), ...(hasR0 ? [undefined] : [])].map((index) => {
      const spread = Math.sqrt(curvature.varianceOf((k) => (index === undefined ? r0Slopes[k] : Number(k === index))));
      return together([-1, 1].map((sign) => sideOf(objective, best, index, sign, spread || 1)));
    });
    const sides = yield* together(both);
    const [lowest] = sides
      .flatMap((pair) => pair.flatMap(({ stops }) => stops))
      .sort((a, b) => a.deviance - b.deviance);
    if (!(lowest?.deviance < -BETTER)) return { best, others, curvature, sides };
    if (round === MOST_RESTARTS) return { best: { ...best, hasConverged: false }, others, curvature, sides };
    others.push(best);
    best = yield* descend(objective, lowest.point.u, PRECISE);
  }
}
