import { InputError } from "../model/diagnostic.ts";
import { withCommas } from "../model/limits.ts";

/** Each is stated in docs/limits.md. */
const LIMITS = {
  cells: [1e10, "cells in a study"],
  axis: [1e7, "values on one axis"],
  kept: [5e7, "values (cells times metrics) held in memory"],
  strata: [2e8, "values (samples times inputs) in a Latin hypercube"],
  samples: [1e6, "samples of what is uncertain"],
  inputs: [1000, "inputs in a sensitivity analysis"],
  times: [1e7, "output times"],
  traced: [1e8, "values in a simulation (curves times output times times columns)"],
  steps: [1e7, "steps of a fixed or longest size"],
  workers: [1024, "workers"],
} as const;

export function checkLimit(which: keyof typeof LIMITS, count: number, fix: string): void {
  const [limit, what] = LIMITS[which];
  if (count <= limit) return;
  const message = `this takes ${withCommas(Math.ceil(count))} ${what}, and the limit is ${withCommas(limit)}`;
  throw new InputError({ code: "limit", message, fix });
}
