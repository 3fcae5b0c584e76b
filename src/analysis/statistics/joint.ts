// Draws from a fit, by a Gaussian copula: each estimate follows its own profile, and they move together as at the optimum.

import { exp, log } from "../../model/portable-math.ts";
import type { Joint, Marginal } from "../../run/distribution.ts";

/** Lower triangular. A pivot that rounding has taken to zero or below leaves its column empty. */
function cholesky(matrix: Joint["correlation"]): number[][] {
  const factor = matrix.map(() => matrix.map(() => 0));
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = factor[j].slice(0, j).reduce((left, entry, k) => left - entry * row[k], matrix[i][j]);
      row[j] = i === j ? Math.sqrt(Math.max(0, rest)) : factor[j][j] && rest / factor[j][j];
    }
  }
  return factor;
}

/** Along straight lines, in the logarithm where the values are positive. Beyond the table it stays at its ends. */
export function valueAtScore({ scores, values }: Omit<Marginal, "name">, score: number): number {
  const after = scores.findIndex((each) => each > score);
  if (after <= 0) return values[after < 0 ? values.length - 1 : 0];
  const [a, b] = [values[after - 1], values[after]];
  const share = (score - scores[after - 1]) / (scores[after] - scores[after - 1]);
  return Math.min(b, values[0] > 0 ? a * exp(share * log(b / a)) : a + share * (b - a));
}

/** From a column of independent standard normal numbers for each estimate, to a column of its values. */
export function drawJoint(
  { marginals, correlation }: Omit<Joint, "doubts">,
  normals: readonly Float64Array[],
): Float64Array[] {
  return cholesky(correlation).map((weights, k) =>
    normals[k].map((_, row) =>
      valueAtScore(
        marginals[k],
        weights.reduce((score, weight, j) => score + weight * normals[j][row], 0),
      ),
    ),
  );
}
