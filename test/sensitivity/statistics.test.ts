import fc from "fast-check";
import { expect, test } from "vitest";
import { quantileFunction } from "../../src/analysis/statistics/distributions.ts";
import { normalQuantile, studentReach, studentTails } from "../../src/analysis/statistics/probability.ts";
import { Hypercube } from "../../src/studies/sensitivity/design/hypercube.ts";
import { Radial } from "../../src/studies/sensitivity/design/radial.ts";
import { rankCorrelations, regress } from "../../src/studies/sensitivity/statistics/correlation.ts";
import { orderOf, ranksOf } from "../../src/studies/sensitivity/statistics/ranks.ts";
import { expectClose } from "../support.ts";

const UNIT = { distribution: "uniform", from: 0, to: 1 };

function column(layout, input, first = 0, count = layout.cells) {
  const values = new Float64Array(count);
  layout.fill(input, first, values);
  return [...values];
}

test("normal quantiles and Student's tails agree with SciPy", () => {
  for (const [p, z] of [
    [1e-10, -6.361340902404056],
    [0.02, -2.053748910631823],
    [0.03, -1.880793608151251],
    [0.3, -0.5244005127080409],
    [0.9999, 3.719016485455709],
  ])
    expectClose(normalQuantile(p), z, 2e-9);
  for (const [t, freedom, p] of [
    [0.5, 1, 0.7048327646991336],
    [12.7, 1, 0.05002432768934415],
    [2, 5, 0.10193947882985828],
    [0.1, 30, 0.9210096117902711],
    [3, 97, 0.003431190320558046],
    [1.5, 1e6, 0.1336147182367928],
    [1.8, 1e6, 0.07186093949968334],
    [20, 1e4, 2.764652586540701e-87],
  ])
    expectClose(studentTails(t, freedom), p, 1e-8);
  expectClose(studentReach(1), Math.tan(0.475 * Math.PI), 1e-9);
});

test.each([
  [{ distribution: "uniform", from: 2, to: 5 }, 3.5, 0.75],
  [{ distribution: "log-uniform", from: 1, to: Math.E }, Math.E - 1, (Math.E ** 2 - 1) / 2 - (Math.E - 1) ** 2],
  [{ distribution: "normal", mean: 3, sd: 2 }, 3, 4],
  [{ distribution: "log-normal", meanlog: 1, sdlog: 0.3 }, Math.exp(1.045), Math.expm1(0.09) * Math.exp(2.09)],
  [{ distribution: "triangular", from: 1, mode: 2, to: 6 }, 3, 21 / 18],
  [{ distribution: "triangular", from: 0, mode: 0, to: 3 }, 1, 0.5],
])("%o has its textbook mean and variance", (distribution, mean, variance) => {
  const at = quantileFunction(distribution);
  const values = Array.from({ length: 50_000 }, (_, k) => at((k + 0.5) / 50_000));
  expectClose(values.reduce((sum, value) => sum + value) / values.length, mean, 1e-5);
  expectClose(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length, variance, 3e-4);
});

test("a Latin hypercube has one sample in each stratum, whose number is its rank", () => {
  const design = new Hypercube([UNIT, UNIT], 257, 9);
  for (const input of [0, 1]) {
    expect(column(design, input).map((value) => Math.floor(257 * value))).toEqual([...design.strata(input)]);
    expect([...design.strata(input).toSorted()]).toEqual([...Array(257).keys()]);
  }
  expect(design.strata(0)).not.toEqual(design.strata(1));
});

test("the scrambled sequence is a net: every dimension is stratified, and the first two together", () => {
  const { points } = new Radial(Array(150).fill(UNIT), 256, 4, "sobol");
  const boxes = (box) => new Set(Array.from({ length: 256 }, (_, row) => box(row))).size;
  for (const { a, b } of points) for (const at of [a, b]) expect(boxes((row) => Math.floor(256 * at(row)))).toBe(256);
  const [{ a, b }] = points;
  for (const across of [2, 16, 64])
    expect(boxes((row) => `${Math.floor(across * a(row))} ${Math.floor((256 / across) * b(row))}`)).toBe(256);
});

test("any stretch of a design is that of the whole", () => {
  const designs = [
    new Hypercube([UNIT, UNIT], 200, 1),
    new Radial([UNIT, UNIT], 50, 1, "sobol"),
    new Radial([UNIT, UNIT], 70, 1, "morris"),
  ];
  fc.assert(
    fc.property(fc.constantFrom(...designs), fc.nat(1), fc.nat(100), fc.nat(100), (design, input, first, count) => {
      expect(column(design, input, first, count)).toEqual(column(design, input).slice(first, first + count));
    }),
    { seed: 1 },
  );
});

test("any doubles are put in order, and equal ones share their mean rank", () => {
  const close = fc.nat(40).map((k) => 1 + k * 1e-9);
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.float({ noNaN: true, noDefaultInfinity: true }), close), { maxLength: 120, size: "max" }),
      (list) => {
        const values = Float64Array.from(list);
        const count = (holds) => list.filter(holds).length;
        const expected = list.map(
          (value) => count((other) => other < value) + (count((other) => other === value) - 1) / 2,
        );
        expect([...ranksOf(values, orderOf(values))]).toEqual(expected);
      },
    ),
    { seed: 2 },
  );
});

test("collinear inputs have no partial correlation, and leave the others theirs", () => {
  const design = new Hypercube([UNIT, UNIT, UNIT], 700, 3);
  const [a, b] = [design.strata(0), design.strata(1)];
  const sums = Float64Array.from(a, (rank, k) => rank + b[k] + design.strata(2)[k]);
  const response = ranksOf(sums, orderOf(sums));
  const { partial, rank } = regress(rankCorrelations([a, a.map((each) => 699 - each), b, response]));
  expect([partial[0], partial[1], rank]).toEqual([null, null, 2]);
  expectClose(partial[2], regress(rankCorrelations([a, b, response])).partial[1], 1e-10);
});
