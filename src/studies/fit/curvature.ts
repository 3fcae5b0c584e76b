// What Fisher's information says at an optimum: the covariance of the estimates, and which of them move together.

import { EigenvalueDecomposition } from "ml-matrix";
import type { Objective, Point } from "./objective.ts";

/** Of the information with 1 on its diagonal. Below this, an eigenvalue is the error of the derivatives. */
export const FLAT = 1e-9;
/** An estimate with a smaller share of a direction than this takes no part in it. */
const INVOLVED = 0.05;

export interface Direction {
  readonly curvature: number;
  /** Indices of the estimates that change along it. */
  readonly members: readonly number[];
}

export interface Curvature {
  readonly directions: readonly Direction[];
  /** Of something with this gradient, leaving out the flat directions. */
  varianceOf(gradient: (k: number) => number): number;
}

export function curvatureAt(objective: Objective, { information, value }: Point, estimates: number): Curvature {
  const all = Array.from({ length: estimates }, (_, k) => k);
  const sizes = all.map((k) => Math.sqrt(information[k][k]) || 1);
  const scaled = all.map((i) =>
    all.map((j) => information[Math.max(i, j)][Math.min(i, j)] / (sizes[i] * sizes[j]) || 0),
  );
  const { realEigenvalues: curvatures, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(scaled, {
    assumeSymmetric: true,
  });
  const scatter = scatterAt(objective, value);
  const along = (gradient: (k: number) => number, n: number): number =>
    all.reduce((sum, k) => sum + (vectors.get(k, n) * gradient(k)) / sizes[k], 0);
  return {
    directions: all.map((n) => ({
      curvature: curvatures[n],
      members: all.filter((k) => Math.abs(vectors.get(k, n)) > INVOLVED),
    })),
    varianceOf: (gradient) =>
      all.reduce(
        (sum, n) =>
          sum + (curvatures[n] > FLAT ? (scatter * along(gradient, n) * along(gradient, n)) / curvatures[n] : 0),
        0,
      ),
  };
}

/** The variance that a loss of squares leaves unknown, without bias. Otherwise 1. */
export const scatterAt = (objective: Objective, value: number): number =>
  objective.loss.isSquares ? (objective.unitAt(value) * objective.places.length) / objective.freedom : 1;
