import fc from "fast-check";
import { expect, test } from "vitest";
import * as portable from "../../src/model/portable-math.ts";

/** Math's own functions are off by up to one unit in the last place, and its tanh and log10 by two. */
function expectClose(actual: number, expected: number): void {
  if (!Number.isFinite(expected) || expected === 0) expect(actual).toBe(expected);
  else
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(
      2 * Math.max(Number.EPSILON * Math.abs(expected), Number.MIN_VALUE),
    );
}

const evenly = (size: number): fc.Arbitrary<number> => fc.noBias(fc.integer()).map((n) => (n / 2 ** 31) * size);
const anyNumber = fc.oneof(fc.double(), evenly(3), evenly(745));

test.each(["exp", "log", "log10", "sin", "cos", "tanh"] as const)("%s agrees with Math", (name) => {
  const ours = { ...portable }[name];
  fc.assert(
    fc.property(anyNumber, (x) => expectClose(ours(x), Math[name](x))),
    { seed: 3, numRuns: 4000 },
  );
});

test("pow agrees with Math", () => {
  const exponent = fc.oneof(anyNumber, fc.integer({ min: -70, max: 70 }));
  fc.assert(
    fc.property(anyNumber, exponent, (x, y) => expectClose(portable.pow(x, y), x ** y)),
    { seed: 4, numRuns: 10_000 },
  );
});

test("powers of ten and their logarithms are exact", () => {
  for (let k = -300; k <= 300; k++) {
    expect(portable.pow(10, k)).toBe(Number(`1e${k}`));
    expect(portable.log10(Number(`1e${k}`))).toBe(k);
  }
});

test("small whole powers are exact", () => {
  for (let base = -12; base <= 12; base++) {
    for (let n = 0; n <= 14; n++) expect(portable.pow(base, n)).toBe(Number(BigInt(base) ** BigInt(n)));
  }
  expect(portable.pow(2, -1074)).toBe(Number.MIN_VALUE);
  expect(portable.pow(0.1, 2)).toBe(0.1 * 0.1);
});
