import { expect, test } from "vitest";
import { loadModel, simulate } from "../../src/index.ts";

/** Nonlinear, coupled and with t in it. Its solution is x = exp(sin t), y = 1/(2 + sin t). */
const model = loadModel(
  "x' = x*cos(t) + (1/y - 2 - log(x))\ny' = -y^2*cos(t) + (exp(1/y - 2) - x)/4\nx(0) = 1\ny(0) = 0.5",
);

/** A loose tolerance rejects no step, so every step has the longest size allowed. */
const fixed = (solver, step) => (solver === "rk4" ? { solver, step } : { solver, maxStep: step, rtol: 0.1, atol: 1 });

async function error(options, at) {
  const { curves, times } = await simulate(model, { ...options, at });
  const [x, y] = curves[0].columns;
  return Math.max(...times.map((t, k) => Math.hypot(x[k] - Math.exp(Math.sin(t)), y[k] - 1 / (2 + Math.sin(t)))));
}

test.each([
  ["rk4", 4],
  ["dopri5", 5],
  ["auto", 5],
  ["stiff", 5],
])("%s converges with order %i", async (solver, order) => {
  const [coarse, fine] = await Promise.all(
    [1 / 64, 1 / 128].map((step) => error(fixed(solver, step), [0.5, 1, 1.5, 2])),
  );
  expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.25);
});

test.each([
  ["rk4", 4],
  ["dopri5", 5],
  ["auto", 5],
  ["stiff", 5],
])("between its steps, %s has order %i", async (solver, order) => {
  const at = Array.from({ length: 1000 }, (_, k) => (k + 1) / 500);
  const [coarse, fine] = await Promise.all([1 / 64, 1 / 128].map((step) => error(fixed(solver, step), at)));
  expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.25);
});

test.each(["auto", "dopri5", "stiff"])("the error of %s follows the tolerance", async (solver) => {
  for (const rtol of [1e-4, 1e-7, 1e-10, 1e-13])
    expect(await error({ solver, rtol }, [0.3, 1, 2])).toBeLessThan(30 * rtol);
});
