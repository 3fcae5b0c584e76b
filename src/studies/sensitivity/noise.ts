// How large a change in a metric can be and still come from the computation alone.

import { DEFAULT_RTOL } from "../../engine/integration.ts";
import { type Metric, needsEquilibria, traitsOf } from "../../engine/metric.ts";
import { periodicNoise } from "../../engine/periodic/number.ts";
import { totalOf } from "../../model/elements.ts";
import { evaluate, settableValues } from "../../model/evaluate.ts";
import { keysBehind } from "../../model/settable.ts";
import type { Work } from "../../run/work.ts";

/** The size of the terms that make up a quantity at the start, and so of what may cancel in it. */
function bulkOf({ model, job }: Work, name: string, start: ReadonlyMap<string, number>): number {
  const NUDGE = 1 / 1024;
  const sizeOf = (state: string): number => start.get(`${state}(0)`) as number;
  const expression = model.definitions.find((definition) => definition.name === name)?.expression;
  // The infected are followed relative to their own size, however small.
  const isLarge = (state: string): boolean => start.has(`${state}(0)`) && !model.infected.includes(state);
  if (!expression) return isLarge(name) ? Math.abs(sizeOf(name)) : 0;
  const own = evaluate(model, expression, job.set);
  const terms = [...keysBehind(model, [name])].filter(isLarge).map((state) => {
    const nudged = new Map(job.set).set(state, (1 + NUDGE) * sizeOf(state));
    return Math.abs(evaluate(model, expression, nudged) - own) / NUDGE;
  });
  return terms.filter(Number.isFinite).reduce((sum, term) => sum + term, 0);
}

function totalBulk(work: Work, name: string): number {
  const start = settableValues(work.model, work.job.set);
  return totalOf(work.model, name, (element) => bulkOf(work, element, start));
}

/** For values of about this `size`. */
export function noiseOf(work: Work, metric: Metric, size: number): number {
  const { rtol = DEFAULT_RTOL, atol, until = 1, solver } = work.job;
  const { reads: reading, convert } = traitsOf(metric);
  const isTime = reading === "peak-time" || reading === "cycle";
  const bulk = metric.of === undefined || isTime ? 0 : totalBulk(work, metric.of);
  if (reading === "r0" && work.model.period) return periodicNoise(rtol) * size;
  if (needsEquilibria(metric)) return 1e-15 * (size + bulk);
  // A fixed step errs smoothly, so only rounding is noise.
  const relative = solver === "rk4" ? 1e-13 : rtol;
  const absolute = 1e-14 * bulk + (isTime ? 0 : (atol ?? 1e-7 * relative * bulk));
  return relative * size + absolute * (reading === "integral" && !convert ? until : 1);
}
