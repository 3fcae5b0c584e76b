import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, loadModel, run, simulate, sweep, toCsv } from "../../src/index.ts";
import { gridCells, valuesOf } from "../../src/run/axes.ts";

test("round values stay round", () => {
  expect([...valuesOf({ from: 0, to: 0.7, count: 8 })]).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  expect([...valuesOf({ from: 1e4, to: 1e-3, count: 8, log: true })]).toEqual([1e4, 1e3, 100, 10, 1, 0.1, 0.01, 0.001]);
  expect([...valuesOf({ from: -0.3, to: 0.1, count: 5 })]).toEqual([-0.3, -0.2, -0.1, 0, 0.1]);
});

test("an axis includes both ends and never turns back", () => {
  const end = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const property = fc.property(end, end, fc.integer({ min: 2, max: 300 }), fc.boolean(), (from, to, count, log) => {
    const values = valuesOf({ from, to, count, log });
    expect([values[0], values.at(-1)]).toEqual([from, to]);
    expect(values.every((value, k) => k === 0 || (value - values[k - 1]) * (to - from) >= 0)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any stretch of a grid has the first axis changing fastest", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 }),
    fc.nat(),
    (counts, start) => {
      const all = counts.reduce(
        (cells, count) => [...Array(count).keys()].flatMap((k) => cells.map((cell) => [...cell, k])),
        [[]],
      );
      const first = start % all.length;
      const { columns } = gridCells(
        counts.map((count) => ({ values: Float64Array.from(Array(count).keys()) })),
        first,
        all.length - first,
      );
      expect(all.slice(first).map((_, cell) => columns.map((column) => column[cell]))).toEqual(all.slice(first));
    },
  );
  fc.assert(property, { seed: 2 });
});

const sir = loadModel("sir");

test("a result's study runs again to the same text, through JSON", async () => {
  for (const result of [
    await sweep(sir, { vary: [{ name: "β", values: [0.2, 0.7] }] }),
    await simulate(sir, { until: 30, set: { "I(0)": 2 } }),
  ]) {
    expect(toCsv(await run(JSON.parse(JSON.stringify(result.study))))).toBe(toCsv(result));
  }
});

test.each([
  [{ metric: ["r0"] }, /"metric" is not a setting/],
  [{ vary: [{ name: "beta", from: 0, to: 1 }] }, /axes.0.count/],
  [{ vary: [{ name: "beta", from: 0, to: 1, count: 1 }] }, /both its ends/],
  [
    {
      vary: [
        { name: "beta", values: [1] },
        { name: "β", values: [2] },
      ],
    },
    /varied twice/,
  ],
  [{ set: { beta: Number.NaN } }, /finite/],
  [{ metrics: ["peak"] }, /end time/],
  [{ metrics: ["peak"], until: 10, solver: "rk4" }, /--step/],
  [{ metrics: ["misfit"] }, /observations/],
  [{ workers: 0 }, /at least 1/],
])("%j is refused with its cause", async (options, says) => {
  const error = await sweep(sir, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(says);
});
