import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, loadModel } from "../../src/index.ts";
import { expectClose } from "../support.ts";

/** A model whose next-generation matrix is `K`, and whose Jacobian at rest has the eigenvalues of K - 1. */
function withGeneration(K) {
  const rates = K.map((row, i) => `I${i}' = S*(${row.map((_, j) => `k${i}_${j}*I${j}`).join(" + ")}) - I${i}`);
  const values = K.flatMap((row, i) => row.map((value, j) => `k${i}_${j} = ${value}`));
  return loadModel([`infected: ${K.map((_, i) => `I${i}`)}`, "S' = 1 - S", ...rates, ...values].join("\n"));
}

test("a matrix that keeps an unshifted iteration cycling is solved", async () => {
  const K = [
    [0, 0, 0, 0, 0],
    [0, 0, 0, 0, 1],
    [0, 0, 0, 1, 0],
    [1, 1, 0, 0, 1],
    [1, 0, 1, 0, 1],
  ];
  const { r0 } = await analyze(withGeneration(K));
  // The characteristic polynomial of the lower block is x⁴ - x³ - x - 1 = (x² + 1)(x² - x - 1).
  expectClose(r0, (1 + Math.sqrt(5)) / 2, 1e-13);
});

test("a matrix with entries from 1e-8 to 1e8 is balanced first", async () => {
  const { r0 } = await analyze(
    withGeneration([
      [1, 1e-8, 0],
      [1e8, 1, 1e-8],
      [0, 1e8, 1],
    ]),
  );
  expectClose(r0, 1 + Math.SQRT2, 1e-13);
});

test("a cyclic matrix has the roots of unity", async () => {
  const K = Array.from({ length: 7 }, (_, i) => Array.from({ length: 7 }, (_, j) => Number(j === (i + 1) % 7) * 0.5));
  const { r0, equilibria } = await analyze(withGeneration(K));
  expectClose(r0, 0.5, 1e-13);
  expect(equilibria[0].eigenvalues.filter(({ re, im }) => Math.abs(Math.hypot(re + 1, im) - 0.5) < 1e-13)).toHaveLength(
    7,
  );
});

test("a matrix that is not finite gives no R0, and no hang", async () => {
  const analysis = await analyze(loadModel("infected: I\nS' = 1 - S - S*sqrt(I)\nI' = S*sqrt(I) - I"));
  expect(analysis.r0).toBeNull();
  expect(analysis.warnings.map(({ code }) => code)).toContain("r0-undefined");
});

test("the eigenvalues' powers add up to the traces of the matrix's powers", async () => {
  const square = fc.integer({ min: 1, max: 6 }).chain((n) =>
    fc.array(fc.array(fc.constantFrom(0, 0, 1, 1, 2, 0.3), { minLength: n, maxLength: n }), {
      minLength: n,
      maxLength: n,
    }),
  );
  const property = fc.asyncProperty(square, async (K) => {
    fc.pre(K.flat().some(Boolean));
    const [{ eigenvalues }] = (await analyze(withGeneration(K))).equilibria;
    let power = K;
    for (let k = 1; k <= K.length; k++) {
      const sum = eigenvalues.reduce(
        (total, { re, im }) => total + Math.hypot(re + 1, im) ** k * Math.cos(k * Math.atan2(im, re + 1)),
        0,
      );
      const trace = power.reduce((total, row, i) => total + row[i], 0);
      expect(Math.abs(sum - trace)).toBeLessThan(1e-11 * (1 + trace + 2 ** k));
      power = power.map((row) => K.map((_, j) => row.reduce((total, entry, m) => total + entry * K[m][j], 0)));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
