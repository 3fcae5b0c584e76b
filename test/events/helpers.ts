import { expect } from "vitest";
import { loadModel, STATUSES, sweep } from "../../src/index.ts";

/** The metrics of one cell, with the worst status and the codes of the warnings. */
export async function cellOf(text, metrics, options = {}) {
  const model = loadModel(`${text}\nunused = 0`);
  const result = await sweep(model, { vary: [{ name: "unused", values: [0] }], metrics, workers: 1, ...options });
  const warnings = result.warnings.filter(({ code }) => code !== "unused-parameter" && code !== "no-effect");
  return {
    values: result.metrics.map(({ values }) => values[0]),
    status: STATUSES[Math.max(...result.metrics.map(({ status }) => status[0]))],
    warnings,
  };
}

export function expectNear(values, truths, tolerance) {
  expect(values).toHaveLength(truths.length);
  for (const [k, truth] of truths.entries())
    expect(Math.abs(values[k] - truth), `${values[k]} for ${truth}`).toBeLessThanOrEqual(
      tolerance * Math.abs(truth || 1),
    );
}
