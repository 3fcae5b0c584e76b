import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { loadModel, REGIMES, STATUSES, sweep } from "../src/index.ts";

export const fixture = (name) => loadModel(readFileSync(new URL(`fixtures/models/${name}.epi`, import.meta.url)), name);

export const relativeError = (value, truth) => (value === truth ? 0 : Math.abs(value / truth - 1));

export function expectClose(value, truth, rtol) {
  expect(relativeError(value, truth), `${value} against ${truth}`).toBeLessThanOrEqual(rtol);
}

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** A sweep as plain rows, each with its metrics by name and their statuses. */
export async function rowsOf(model, options) {
  const result = await sweep(typeof model === "string" ? loadModel(model) : model, { vary: [], ...options });
  const rows = Array.from({ length: result.cells }, (_, cell) => ({
    ...Object.fromEntries(
      result.metrics.map(({ name, kind, values }) => [name, kind === "regime" ? REGIMES[values[cell]] : values[cell]]),
    ),
    statuses: result.metrics.map(({ status }) => STATUSES[status[cell]]),
  }));
  return Object.assign(rows, { warnings: result.warnings });
}
