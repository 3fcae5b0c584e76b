import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { loadModel, run, sensitivity, toCsv } from "../../src/index.ts";
import { codes, expectClose } from "../support.ts";

const uniform = (name, from, to) => ({ name, distribution: "uniform", from, to });
const CUBE = ["a", "b", "c"].map((name) => uniform(name, 0, 1));

/** The indices of a plain function of a, b and c. */
async function of(formula, options, more = "") {
  const model = loadModel(`y' = ${formula}\nidle = a + b + c\na = 0.5; b = 0.5; c = 0.5\n${more}`);
  const result = await sensitivity(model, {
    vary: CUBE,
    metrics: ["final:y"],
    until: 1,
    solver: "rk4",
    step: 1,
    ...options,
  });
  return { ...result, ...result.results["final:y"], summary: result.distributions["final:y"] };
}

const ISHIGAMI = ["sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)", CUBE.map(({ name }) => uniform(name, -Math.PI, Math.PI))];
const covers = ([low, high], value) => low <= value + 1e-12 && value <= high + 1e-12;

describe("over many seeds, 95% intervals cover the truth at least 90% of the time", () => {
  const SEEDS = [...Array(200).keys()];
  const expectCoverage = (results, key, truth) => {
    for (const [name, value] of Object.entries(truth))
      expect(
        results.filter((each) => covers(each[name][key], value)).length / SEEDS.length,
        `${name} ${key}`,
      ).toBeGreaterThanOrEqual(0.9);
  };
  const overSeeds = async (formula, options) => {
    const results = [];
    for (const seed of SEEDS) results.push(await of(formula, { ...options, seed }));
    return results;
  };

  test.each([100, 1024])("Sobol indices of Ishigami's function, from %i base samples", async (samples) => {
    const [va, vb, vac] = [(1 + Math.PI ** 4 / 50) ** 2 / 2, 49 / 8, (8 * Math.PI ** 8) / 22_500];
    const all = va + vb + vac;
    const results = await overSeeds(ISHIGAMI[0], { method: "sobol", vary: ISHIGAMI[1], samples });
    expectCoverage(results, "firstInterval", { a: va / all, b: vb / all, c: 0 });
    expectCoverage(results, "totalInterval", { a: (va + vac) / all, b: vb / all, c: vac / all });
    expect(new Set(results.map(({ a }) => a.first)).size).toBe(SEEDS.length);
  });

  test("PRCC of a sum of normal inputs, whose rank correlations are 6/pi asin(r/2)", async () => {
    const [a, b] = [1, 2].map((slope) => (6 / Math.PI) * Math.asin(slope / Math.sqrt(6) / 2));
    const vary = CUBE.map(({ name }) => ({ name, distribution: "normal", mean: 0, sd: 1 }));
    const results = await overSeeds("a - 2*b + c", { method: "prcc", vary, samples: 1000 });
    expectCoverage(results, "interval", { a: a / Math.sqrt(1 - a * a - b * b), b: -b / Math.sqrt(1 - 2 * a * a) });
  });

  test("an idle input's PRCC, whose p-values are also uniform", async () => {
    const results = await overSeeds("a + b^2", { method: "prcc", samples: 50 });
    expectCoverage(results, "interval", { c: 0 });
    expect(Math.abs(results.filter(({ c }) => c.p < 0.5).length - 100)).toBeLessThan(21);
  });
});

test("PRCC is the correlation of residual ranks, with ties and without the invalid samples", async () => {
  const result = await of("max(0.8, a + b*c)", { method: "prcc", samples: 300 }, "require: a + c < 1.6");
  const { values } = result.samples.metrics[0];
  const kept = [...values.keys()].filter((k) => !Number.isNaN(values[k]));
  const ranks = (all) => kept.map((k) => kept.reduce((sum, j) => sum + (1 + Math.sign(all[k] - all[j])) / 2, 0));
  const [a, b, c] = ["a", "b", "c"].map((name) => ranks(result.samples.valuesOf(name)));
  const others = new Matrix(kept.map((_, k) => [1, b[k], c[k]]));
  const [x, y] = [a, ranks(values)]
    .map((list) => Matrix.columnVector(list))
    .map((column) => column.clone().sub(others.mmul(solve(others, column))));
  expectClose(result.a.prcc, x.dot(y) / x.norm() / y.norm(), 1e-10);
  expect(result.summary.count).toBe(kept.length);
  expect(result.warnings.at(-1).message).toContain(`${300 - kept.length} of 300 runs (${300 - kept.length} invalid)`);
});

test("Morris effects are per whole range, and tell a linear input from one that interacts", async () => {
  const { a, b, c } = await of("-3*a + 4*b*(c - 0.5)", { method: "morris", vary: CUBE.with(0, uniform("a", 1, 3)) });
  for (const [found, expected] of [
    [a.mu, -6],
    [a.muStar, 6],
    [a.sigma, 0],
    [b.mu, 0],
    [b.muStar, 1],
    [b.sigma, 4 / Math.sqrt(12)],
    [c.mu, 2],
  ])
    expect(found).toBeCloseTo(expected, 2);
  expect((await of(ISHIGAMI[0], { method: "morris", vary: ISHIGAMI[1] })).b.muStar).toBeGreaterThan(5);
});

describe.each(["prcc", "sobol", "morris"])("%s", (method) => {
  const isNull = (indices) => Object.values(indices).every((value) => value === null);

  test("gives the quantiles of R0 and the probability that it exceeds 1", async () => {
    const vary = [uniform("beta", 0.05, 0.25), uniform("I(0)", 0.001, 0.002)];
    const { distributions } = await sensitivity(loadModel("sir"), {
      method,
      vary,
      set: { gamma: 0.09, mu: 0.01 },
      samples: 4096,
    });
    expect(distributions.r0.aboveOne).toBeCloseTo(0.75, 3);
    for (const [p, value] of Object.entries(distributions.r0.quantiles))
      expect(value).toBeCloseTo(0.5 + 2 * Number(p), 2);
    expect(distributions.endemic.aboveOne).toBeUndefined();
  });

  test("gives the same bytes on any number of workers and from its study, and others for another seed", async () => {
    const on = (options) => sensitivity(loadModel("seaqir"), { method, samples: 512, ...options });
    const first = await on({});
    expect(first.study.seed).toBe(1);
    for (const again of [await on({ workers: 1 }), await on({ workers: 3 }), await run(first.study)])
      expect(toCsv(again)).toBe(toCsv(first));
    expect(toCsv(await on({ seed: 2 }))).not.toBe(toCsv(first));
  });

  test.each([
    ["exactly", "y' = 7\nq = y + 0*a*b*c"],
    ["but for rounding", "y' = 0\nq = (a + b + c)*(1/(a + b + c))"],
    ["but for cancellation", "y' = -a*y\nz' = a*y\ny(0) = 1e8\nq = y + z - 1e8 + 0*b*c"],
    ["to the solver's tolerance", "y' = (1 + a + b + c)*(1 - y)\nq = y"],
  ])("finds an output constant %s", async (_, text) => {
    const result = await sensitivity(loadModel(`${text}\na = 1; b = 1; c = 1`), {
      method,
      vary: CUBE,
      metrics: ["final:q"],
      until: 40,
      samples: 128,
    });
    expect(Object.values(result.results["final:q"]).every(isNull)).toBe(true);
    expect(result.warnings.at(-1).message).toContain("constant");
  });

  test("gives a constant input no indices, and a tiny output the same as a large one", async () => {
    const options = { method, samples: 256, vary: CUBE.with(2, uniform("c", 0.5, 0.5)) };
    const [large, tiny] = [await of("a + 2*b + c", options), await of("1e-200*(a + 2*b + c)", options)];
    expect(isNull(large.c)).toBe(true);
    expect(codes(large)).toContain("constant-input");
    expectClose(Object.values(tiny.a)[0], Object.values(large.a)[0] * (method === "morris" ? 1e-200 : 1), 1e-9);
  });

  test("says so where no sample has a value", async () => {
    const result = await of("a + b + c", { method, samples: 64 }, "require: a > 2");
    expect([isNull(result.a), result.summary]).toEqual([true, null]);
    expect(codes(result).slice(-2)).toEqual(["missing-samples", "too-few-samples"]);
  });

  test("suggests a sample size that is then enough", async () => {
    const few = await of("a*b + c^2*a", { method, samples: 32 });
    const samples = Number(/--samples (\d+)/.exec(few.warnings.find(({ code }) => code === "wide-intervals").fix)[1]);
    expect(codes(await of("a*b + c^2*a", { method, samples }))).not.toContain("wide-intervals");
  });
});

test("Sobol rows with a missing run go whole, so that the indices are those of the valid box", async () => {
  const result = await of("a + b + c", { method: "sobol" }, "require: a < 0.5");
  for (const [name, share] of Object.entries({ a: 1 / 9, b: 4 / 9, c: 4 / 9 })) {
    expect(result[name].first).toBeCloseTo(share, 2);
    expect(result[name].total).toBeCloseTo(share, 2);
  }
  expect(result.warnings.at(-1).message).toContain("12,288 of 16,384 base samples");
});

test("PRCC warns of a response that is not monotone, and only of that", async () => {
  const turning = await of("(a - 0.5)^2 + b/5 + c/9", { method: "prcc", samples: 1000 });
  expect(turning.warnings.map(({ message }) => message)).toEqual([expect.stringContaining("not monotone in a,")]);
  for (let seed = 0; seed < 30; seed++)
    expect(codes(await of("a*b", { method: "prcc", samples: 1000, seed }))).toEqual([]);
});

test("where one input fixes the ranks, the others have no PRCC", async () => {
  const result = await of("exp(-a)", { method: "prcc", samples: 100 });
  expect([result.a, result.b.prcc]).toEqual([{ prcc: -1, interval: [-1, -1], p: 0 }, null]);
  expect(codes(result)).toEqual(["collinear"]);
});

test("by default every parameter varies by 25% within its declared range, and the result says so", async () => {
  const model = loadModel("y' = a*b + c + d\na = 0.9 in [0, 1]; b = -4; c = 0; d = 8 in [0, 1]");
  const result = await sensitivity(model, { method: "prcc", metrics: ["final:y"], until: 1, samples: 1000 });
  expect(result.inputs.map(({ from, to }) => [from, to])).toEqual([
    [0.675, 1],
    [-5, -3],
    [0, 0],
    [6, 10],
  ]);
  expect(result.warnings[0].message).toContain("25%");
});

test.each([
  [{ vary: [uniform("beta", 2, 1)] }, /from low to high/],
  [{ vary: [{ name: "beta", distribution: "log-uniform", from: 0, to: 1 }] }, /start above 0/],
  [{ vary: [{ name: "beta", distribution: "triangular", from: 0, mode: 2, to: 1 }] }, /mode between/],
  [{ vary: [{ name: "beta", distribution: "log-normal", meanlog: 900, sdlog: 1 }] }, /not finite/],
  [{ vary: [{ name: "beta" }, { name: "β" }] }, /varied twice/],
  [{ metrics: ["regime"] }, /category/],
  [{ samples: 1e9 }, /the limit is/],
  [{ seed: 0.5 }, /whole number/],
])("%o is refused", async (options, message) => {
  await expect(sensitivity(loadModel("sir"), { method: "prcc", ...options })).rejects.toThrow(message);
});
