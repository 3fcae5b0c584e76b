import { R0 } from "../engine/metric.ts";
import { Problem } from "../engine/problem.ts";
import { reviewEquilibria } from "../engine/review.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import type { AxisValues } from "../run/axes.ts";
import type { ResultBase } from "./study.ts";

/** Undefined where the model has no R0. */
export function warningsOfR0(problem: Problem): Diagnostic[] | undefined {
  try {
    return reviewEquilibria(problem, [R0]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Undefined where R0 and equilibria mean nothing for this result. */
export function steadyProblem({
  model,
  study,
  axes,
}: ResultBase & { readonly axes: readonly AxisValues[] }): Problem | undefined {
  const problem = new Problem(
    model,
    new Map(Object.entries(study.set)),
    axes.map(({ name }) => name),
  );
  return warningsOfR0(problem) && problem;
}
