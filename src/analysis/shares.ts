// Who causes how much of R0.

import { LuDecomposition, Matrix, solve } from "ml-matrix";
import { subscriptsOf } from "../model/elements.ts";

/** The shift of inverse iteration lies this share above R0. Each step then gains about as many digits. */
const SHIFT = 1e-9;
const STEPS = 4;

/** Where F has rank one, R0 is the trace of V⁻¹F, and entry j of that diagonal holds F's column j alone. */
const byTrace = (F: Matrix, V: Matrix): number[] => solve(V, F).diagonal();

/**
 * R0 times its elasticity to the infections that each compartment causes. With the eigenvectors F u = R0 V u and
 * wᵀF = R0 wᵀV, that is (wᵀF)_j u_j / wᵀV u (Caswell, Matrix Population Models, section 9.2).
 */
function byElasticity(F: Matrix, V: Matrix, r0: number): number[] {
  const shifted = Matrix.mul(V, r0 * (1 + SHIFT)).sub(F);
  const eigenvector = (matrix: Matrix, infections: Matrix): Matrix => {
    const lu = new LuDecomposition(matrix);
    let vector = Matrix.ones(F.rows, 1);
    for (let step = 0; step < STEPS; step++) {
      vector = lu.solve(infections.mmul(vector));
      vector.div(vector.norm("frobenius"));
    }
    return vector;
  };
  const [u, w] = [eigenvector(shifted, F), eigenvector(shifted.transpose(), F.transpose()).transpose()];
  const scale = w.mmul(V.mmul(u)).get(0, 0);
  return w
    .mmul(F)
    .to1DArray()
    .map((weight, j) => (weight * u.get(j, 0)) / scale);
}

/** Null where they do not add up to R0. Without groups, only a plain sum over the routes of infection is given. */
export function sharesOf(
  F: number[][],
  V: number[][],
  names: readonly string[],
  r0: number,
): Record<string, number> | null {
  let shares: number[];
  try {
    shares = (names.some((name) => subscriptsOf(name).length) ? byElasticity : byTrace)(
      new Matrix(F),
      new Matrix(V),
      r0,
    );
  } catch {
    // V is singular only in a compartment that infects nobody, which the kernel leaves out of R0.
    return null;
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (!(r0 > 0 && Math.abs(total - r0) <= 1e-10 * r0)) return null;
  return Object.fromEntries(names.map((name, k) => [name, shares[k] + 0]));
}

/** The shares of all the compartments with the same subscripts, added up. */
export function byGroup(shares: Readonly<Record<string, number>>): { group: string; share: number }[] {
  const groups = new Map<string, number>();
  for (const [name, share] of Object.entries(shares)) {
    const group = subscriptsOf(name).join() || name;
    groups.set(group, (groups.get(group) ?? 0) + share);
  }
  return [...groups].map(([group, share]) => ({ group, share }));
}
