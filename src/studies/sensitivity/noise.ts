// How large a change in a metric can be and still come from the computation alone.

import { DEFAULT_RTOL } from "../../engine/integration.ts";
import { type Metric, needsEquilibria, traitsOf } from "../../engine/metric.ts";
import { evaluate, settableValues } from "../../model/evaluate.ts";
import type { Work } from "../../run/work.ts";

/** The size of the terms that make up a quantity at the start, and so of what may cancel in it. */
function bulkOf({ model, job }: Work, name: string): number {
  const NUDGE = 1 / 1024;
  const start = settableValues(model, job.set);
  const expression = model.definitions.find((definition) => definition.name === name)?.expression;
  // The infected are followed relative to their own size, however small.
  const states = model.states.map((state) => state.name).filter((state) => !model.infected.includes(state));
  if (!expression) return states.includes(name) ? Math.abs(start.get(`${name}(0)`) as number) : 0;
  const own = evaluate(model, expression, start);
  const terms = states.map((state) => {
    const nudged = new Map(start).set(state, (1 + NUDGE) * (start.get(`${state}(0)`) as number));
    return Math.abs(evaluate(model, expression, nudged) - own) / NUDGE;
  });
  return terms.filter(Number.isFinite).reduce((sum, term) => sum + term, 0);
}

/** For values of about this `size`. */
export function noiseOf(work: Work, metric: Metric, size: number): number {
  const { rtol = DEFAULT_RTOL, atol, until = 1, solver } = work.job;
  const reading = traitsOf(metric).reads;
  const bulk = metric.of === undefined || reading === "peak-time" ? 0 : bulkOf(work, metric.of);
  if (needsEquilibria(metric)) return 1e-15 * (size + bulk);
  // A fixed step errs smoothly, so only rounding is noise.
  const relative = solver === "rk4" ? 1e-13 : rtol;
  const absolute = 1e-14 * bulk + (reading === "peak-time" ? 0 : (atol ?? 1e-7 * relative * bulk));
  return relative * size + absolute * (reading === "integral" ? until : 1);
}
