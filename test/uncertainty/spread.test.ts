import fc from "fast-check";
import { expect, test } from "vitest";
import { strata } from "../../src/analysis/statistics/sample.ts";
import { Spread } from "../../src/run/spread.ts";

function bySorting(values, p) {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const place = Math.max(0, Math.min(sorted.length - 1, p * sorted.length - 0.5));
  const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return low + (place % 1) * (high - low) + 0;
}

test("quantiles are those of a sort, whatever came before, with ties and gaps", () => {
  const value = fc.oneof(fc.double({ min: -9, max: 9, noNaN: true }), fc.constantFrom(0, -0, 1, Number.NaN));
  const sets = fc
    .integer({ min: 1, max: 90 })
    .chain((n) => fc.array(fc.array(value, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 4 }));
  fc.assert(
    fc.property(sets, (all) => {
      const spread = new Spread(all[0].length);
      for (const values of all) {
        spread.load(Float64Array.from([7, ...values]), 1);
        for (const p of [0.5, 0.025, 0.975, 0.95]) expect(spread.quantile(p)).toBe(bySorting(values, p));
        const known = values.filter((each) => !Number.isNaN(each));
        expect(spread.get("above", 1)).toBe(known.filter((each) => each > 1).length / known.length);
        expect(spread.get("missing")).toBe((values.length - known.length) / values.length);
      }
    }),
    { seed: 21, numRuns: 300 },
  );
});

test("each dimension has one sample in each stratum, and two fill a square evenly", () => {
  const [a, b] = [0, 1].map((dimension) => strata(dimension, 1000, 5));
  expect([...a.toSorted()]).toEqual(Array.from({ length: 1000 }, (_, k) => (k + 0.5) / 1000));
  // Random pairs would miss by about 0.013.
  const inside = a.filter((x, k) => x * x + b[k] * b[k] < 1).length / 1000;
  expect(Math.abs(inside - Math.PI / 4)).toBeLessThan(0.005);
});
