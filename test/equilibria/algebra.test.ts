import fc from "fast-check";
import { expect, test } from "vitest";
import { Coefficient } from "../../src/engine/equilibrium/algebra/coefficient.ts";
import { Polynomial } from "../../src/engine/equilibrium/algebra/polynomial.ts";
import { analyze, loadModel } from "../../src/index.ts";
import { expectClose } from "../support.ts";
import { engineFor } from "./methods.ts";

const polynomial = fc
  .array(fc.tuple(fc.constantFrom("", "a", "b", "aa", "ab", "bc", "abc"), fc.integer({ min: -99, max: 99 })), {
    maxLength: 5,
  })
  .map((terms) =>
    terms.reduce(
      (sum, [monomial, value]) => sum.plus(Polynomial.term(monomial, Coefficient.of(value / 10))),
      Polynomial.zero,
    ),
  );

test("decimals cancel as they are written", () => {
  const sum = (...values) => values.map(Coefficient.of).reduce((a, b) => a.plus(b));
  expect([sum(0.1, 0.2, -0.3).isZero, sum(0.1, 0.2, -0.30000000000000004).isZero]).toEqual([true, false]);
});

test("a product divides by its factor, and no longer once a constant is added", () => {
  const property = fc.property(polynomial, polynomial, (p, q) => {
    fc.pre(q.variables !== "");
    expect(p.times(q).over(q).minus(p).size).toBe(0);
    expect(p.times(q).plus(Polynomial.one).over(q)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("every positive root of a rate is an equilibrium, and they alternate in stability", async () => {
  const roots = fc.uniqueArray(fc.integer({ min: -6, max: 10 }), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(roots, async (exponents) => {
    const levels = exponents.map((k) => Number((2 ** (k / 1.5)).toPrecision(5))).sort((a, b) => b - a);
    const rate = `${levels.length % 2 ? "" : "-"}${levels.map((level) => `(1 - I/${level})`).join("*")}`;
    const model = loadModel(`infected: I\nS' = 1 - S\nI' = new(S*I*(2 + ${rate})) - 2*I\nS(0) = 1`);
    const { engine, cells } = await engineFor(model, {});
    engine.run(cells);
    expect(engine.effort.cells.at(-1)).toBe(0);
    const [, ...endemic] = (await analyze(model)).equilibria;
    expect(endemic.map(({ stability }) => stability)).toEqual(levels.map((_, k) => (k % 2 ? "unstable" : "stable")));
    for (const [k, level] of levels.entries()) expectClose(endemic[k].state.I, level, 1e-8);
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});
