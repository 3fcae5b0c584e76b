// Which equation to solve for which variable. Any choice is right; a good one keeps the degrees low.

import { type Polynomial, powerIn, type Variable } from "./polynomial.ts";

export interface Pivot {
  readonly equation: Polynomial;
  readonly variable: Variable;
  /** The equation in powers of the variable, lowest first. */
  readonly parts: readonly Polynomial[];
}

/** How many terms a rise of one in an equation's degree is worth. Degree decides the size of all later steps. */
const DEGREE_COST = 2;
/** More than any growth that is worth having. */
const KEEP_COST = 100;

/** The least harmful equation that is linear in a variable, after Markowitz's rule for sparse matrices. The `kept` variables go last. */
export function linearPivot(equations: readonly Polynomial[], kept: string): Pivot | undefined {
  let best: Pivot | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const equation of equations) {
    for (const variable of equation.variables) {
      const shape = linearShape(equation, variable);
      if (!shape) continue;
      // A divisor that can vanish opens a further case.
      let cost = shape.slopeTerms - 1 + (kept.includes(variable) ? KEEP_COST : 0);
      for (const other of equations) {
        if (other !== equation && other.variables.includes(variable)) cost += growth(other, variable, shape);
      }
      if (cost >= least) continue;
      least = cost;
      best = { equation, variable, parts: [] };
    }
  }
  return best && { ...best, parts: best.equation.inPowersOf(best.variable) };
}

/** Of `slope * variable + offset`. */
interface Shape {
  slopeTerms: number;
  slopeDegree: number;
  offsetTerms: number;
  offsetDegree: number;
}

function linearShape(equation: Polynomial, variable: Variable): Shape | undefined {
  const shape = { slopeTerms: 0, slopeDegree: 0, offsetTerms: 0, offsetDegree: 0 };
  for (const monomial of equation.terms.keys()) {
    const power = powerIn(monomial, variable);
    if (power > 1) return undefined;
    if (power) {
      shape.slopeTerms++;
      shape.slopeDegree = Math.max(shape.slopeDegree, monomial.length - 1);
    } else {
      shape.offsetTerms++;
      shape.offsetDegree = Math.max(shape.offsetDegree, monomial.length);
    }
  }
  return shape;
}

/** What substitution adds to an equation, if nothing cancels. */
function growth(equation: Polynomial, variable: Variable, shape: Shape): number {
  let highest = 0;
  let before = 0;
  for (const monomial of equation.terms.keys()) {
    highest = Math.max(highest, powerIn(monomial, variable));
    before = Math.max(before, monomial.length);
  }
  let terms = 0;
  let after = 0;
  for (const monomial of equation.terms.keys()) {
    const power = powerIn(monomial, variable);
    let count = 1;
    for (let k = 0; k < highest; k++) count *= k < power ? shape.offsetTerms : shape.slopeTerms;
    terms += count;
    const degree = monomial.length + power * (shape.offsetDegree - 1) + (highest - power) * shape.slopeDegree;
    after = Math.max(after, degree);
  }
  return terms - equation.size + DEGREE_COST * (after - before);
}

/** Where none is linear: the equation of lowest degree in a variable that another equation has too. */
export function nonlinearPivot(equations: readonly Polynomial[]): Pivot | undefined {
  const pivots = equations.flatMap((equation) =>
    [...equation.variables]
      .filter((variable) => equations.some((other) => other !== equation && other.variables.includes(variable)))
      .map((variable) => ({ equation, variable, parts: equation.inPowersOf(variable) })),
  );
  const topSize = ({ parts }: Pivot): number => parts[parts.length - 1].size;
  return pivots.sort(
    (a, b) => a.parts.length - b.parts.length || topSize(a) - topSize(b) || a.equation.size - b.equation.size,
  )[0];
}
