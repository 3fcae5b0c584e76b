import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analysisLatex } from "../../src/analysis/latex.ts";
import { analysisReport } from "../../src/analysis/report.ts";
import { analyze, drawFigure, InputError, loadModel, sensitivity, simulate } from "../../src/index.ts";
import { readAxis, readSet } from "../../src/io/option-values.ts";
import { settableValues } from "../../src/model/evaluate.ts";
import { latexSides } from "../../src/model/latex.ts";
import { splitList } from "../../src/studies/options/values.ts";
import { refusal } from "../model/helpers.ts";
import { codes, expectClose, rowsOf } from "../support.ts";

const valuesOf = (text) => Object.fromEntries(loadModel(text).parameters.map(({ name, value }) => [name, value]));

/** Contacts in proportion to activity, so that R0 is the sum of b*k²*S/g over the groups. */
const PROPORTIONATE = `index: i, j = 1..3
infected: I
S[i]' = -b*k[i]*S[i]*sum(j, k[j]*I[j])
I[i]' = b*k[i]*S[i]*sum(j, k[j]*I[j]) - g[i]*I[i]
k[i] = [1, 2, 3]; g[i] = 0.5; b = 0.1
S[i](0) = 1 - I[i](0); I[1](0) = 0.01`;

const STAGES = `index: k = 1..n
infected: I
S' = -b*S*sum(k, I[k])
I[1]' = b*S*sum(k, I[k]) - n*g*I[1]
I[k]' = n*g*(I[k-1] - I[k])
n = 2; b = 0.5; g = 0.2; S(0) = 1; I[1](0) = 1e-3`;

describe("elements", () => {
  test("a line for fewer elements wins, wherever it stands", () => {
    const text = "index: i, j = 1..2\nx' = sum(i, j, C[i,j])\nC[2,2] = 9\nC[i,j] = 10*i + j\nC[i,i] = 0";
    expect(valuesOf(text)).toEqual({ "C[1,1]": 0, "C[1,2]": 12, "C[2,1]": 21, "C[2,2]": 9 });
  });

  test("lists go by the indices of the left side, and may be computed with", () => {
    const text =
      "index: a = young, old\nindex: k = 0..2\nx' = 0\np[k,a] = [[1, 2], [3, 4], [5, 6]]/10\nq[a] = if(a == old, 1, 0)";
    expect(valuesOf(text)).toMatchObject({ "p[0,old]": 0.2, "p[2,young]": 0.5, "q[young]": 0, "q[old]": 1 });
  });

  test("a second index may cover the rest of a chain, and a size may be a subscript", async () => {
    const model = loadModel(
      "index: k = 1..n\nindex: m = 2..n\nn = 3\nx[1]' = 1\nx[m]' = x[m-1]\ny' = x[n]' + x[n](0)\nx[n](0) = 2",
    );
    const { names, curves } = await simulate(model, { at: [2] });
    expect(names).toEqual(["x[1]", "x[2]", "x[3]", "y"]);
    for (const [k, value] of [2, 2, 2 + 4 / 3, 4 + 4 / 3].entries()) expectClose(curves[0].columns[k][0], value, 1e-9);
  });

  test("sum, read and index are still free as names", () => {
    expect(valuesOf("x' = sum*read*index; sum = 1; read = 2; index = 3")).toEqual({ sum: 1, read: 2, index: 3 });
  });

  test("a requirement with a free index holds for each member", async () => {
    const rows = await rowsOf(`${PROPORTIONATE}\nrequire: k[i] < 4`, {
      vary: [{ name: "k[2]", values: [3, 5] }],
      metrics: ["r0"],
    });
    expect(rows.map(({ statuses }) => statuses[0])).toEqual(["ok", "invalid"]);
  });

  test("typeset equations keep their indices", () => {
    const text = "index: i, j = 1..9\nbeta_h[i] = 1\nS[i]' = if(i > 1, S[i-1], 0) - sum(j, beta_h[j]*S[j])*S[i]";
    const [[left, right]] = loadModel(text).written.map(latexSides);
    expect(left).toBe("\\frac{dS_{i}}{dt}");
    expect(right).toContain("S_{i - 1}");
    expect(right).toContain("\\left(\\sum_{j} \\beta_{h,j} S_{j}\\right) S_{i}");
  });
});

test.each([
  ["x[i]' = x[i-1]", "out-of-range", /x\[0\] is out of range: x runs over 1\.\.20/],
  ["x[i]' = x[i/2]", "out-of-range", /x\[0\.5\]/],
  ["x[i]' = x[j]", "free-index", /j is left free/],
  ["x' = i", "free-index", /i is left free/],
  ["x[i]' = x", "missing-subscript", /is an array/],
  ["x[i]' = x[i,j]", "subscript-count", /1 subscript, not 2/],
  ["x[i]' = 1; x(0) = 1", "subscript-count", /is an array/],
  ["x[i]' = 1; x[21]' = 1", "out-of-range", /x\[21\]/],
  ["x[i]' = 1; x[21](0) = 1", "out-of-range", /x\[21\]/],
  ["x[1]' = 1; x[3]' = 1", "missing-element", /x\[2\], x\[4\].* have no equation/],
  ["x[i]' = 1; x[j]' = 2", "duplicate-name", /defined twice/],
  ["x[1,v]' = 1; x[i,b]' = 2; x[i,v]' = 3", "duplicate-name", /x\[1,b\] is defined twice/],
  ["x[i+1]' = 1", "bad-subscript", /an index or one member/],
  ["x[i]' = x[t]", "bad-subscript", /only numbers/],
  ["x[i]' = sum(i, x[i])", "bad-sum", /already in use/],
  ["x[i]' = sum(x[i])", "bad-sum", /takes an index/],
  ["x[v]' = 2*v", "not-a-number", /stands for a name/],
  ["x[i]' = p[i]; p[i] = [1, 2]", "wrong-size", /20 members, but this list has 2/],
  ["x[v]' = p[v]; p[v] = [[1, 2], [3, 4]]", "wrong-size", /deeper/],
  ["x[i]' = y[i]; y[i] = y[i] + x[i]", "circular-definition", /y\[1\]/],
  ["x[i]' = 1; x[i](0) = t", "not-constant", /time/],
  ["x[i]' = y[i]", "unknown-name", /"y"/],
])("%s is one error, on its line", (line, code, message) => {
  const errors = refusal(() => loadModel(`index: i, j = 1..20\nindex: v = a, b\n${line}`));
  expect(errors).toEqual([expect.objectContaining({ code, message: expect.stringMatching(message) })]);
  expect(errors[0].span.line).toBe(3);
});

test.each([
  ["index: i = 1..2.5\nx[i]' = 1", "bad-index"],
  ["index: i = 3..1\nx[i]' = 1", "bad-index"],
  ["index: i = 1..n\nn = m; m = n\nx[i]' = 1", "bad-subscript"],
  ["index: i = 1..1e9\nx[i]' = 1", "limit"],
  ["index: i = 1..2001\nx[i]' = 1", "limit"],
  ["index: i = 1..1500\nx[i]' = 1; y[i]' = 1", "limit"],
  ["index: i, j, k = 1..9000\nx' = 1; p[i,j,k] = 1", "limit"],
  ["index: i, j, k = 1..9000\nx' = sum(i, j, k, 1)", "limit"],
  ["index: x = 1..2\nx' = 1", "duplicate-name"],
])("%j is refused", (text, code) => {
  expect(refusal(() => loadModel(text)).at(-1).code).toBe(code);
});

test("any text with indices gives a model or an error that has a place", () => {
  const pieces =
    "x y p i j v a 1 2 0 n [ ] [ ] ( ) , , ' (0) = = + - * == sum( if( read( \"f\" .. ; \n \n x[i] x[i]'= p[v]= index:".split(
      " ",
    );
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14 }), (parts) => {
    try {
      loadModel(`index: i, j = 1..n\nindex: v = a, b\nn = 2\ny[i]' = 1\n${parts.join("")}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics.every(({ span }) => span)).toBe(true);
    }
  });
  fc.assert(property, { seed: 17, numRuns: 3000 });
});

test("a mistake in an array's line is one warning, and an unused array is one too", async () => {
  const { warnings } = await analyze(loadModel(`${PROPORTIONATE.replace("' = -b", "' = b")}\nu[i] = 1`));
  expect(warnings.filter(({ code }) => code === "missing-minus")).toHaveLength(1);
  expect(warnings.filter(({ code }) => code === "unused-parameter")).toHaveLength(1);
});

describe("options", () => {
  const model = loadModel(PROPORTIONATE);
  const base = settableValues(model, new Map());
  const r0 = async (options) => (await rowsOf(model, { metrics: ["r0"], ...options }))[0].r0;

  test("a comma in square brackets does not separate", () => {
    expect(splitList(["r0,final:S[old,a] peak:I[1, 2]"])).toEqual(["r0", "final:S[old,a]", "peak:I[1, 2]"]);
  });

  test("multiples of an array are values of its factor where its elements differ", () => {
    expect(readAxis(model, "k=0.5x:2x:4", base)).toEqual({ name: "scale:k", from: 0.5, to: 2, count: 4 });
    expect(readAxis(model, "g=0.5x,2x", base)).toEqual({ name: "g", values: [0.25, 1] });
    expect(readAxis(model, "k=1,2", base).name).toBe("k");
    expect(refusal(() => readAxis(model, "k=0:2x", base))[0].message).toMatch(/all multiples or all numbers/);
    expect(Object.fromEntries(readSet(model, ["k=2x", "k[1]=7"], "--set"))).toEqual({
      "k[1]": 7,
      "k[2]": 4,
      "k[3]": 6,
    });
  });

  test.each([
    [{}, 2.8],
    [{ set: { k: 2 } }, 2.4],
    [{ set: { k: 2, "k[1]": 0 } }, 1.6],
    [{ set: { "k[1]": 0 }, vary: [{ name: "k", values: [2] }] }, 2.4],
    [{ set: { "k[1]": 0 }, vary: [{ name: "scale:k", values: [2] }] }, 10.4],
    [{ set: { "scale:k": 2 }, vary: [{ name: "k[1]", values: [1] }] }, 10.6],
    [{ set: { "S(0)": 2, "I(0)": 0 } }, 5.6],
    [{ set: { "I(0)": 0 }, vary: [{ name: "scale:S(0)", values: [3] }] }, 8.4],
  ])("%j reaches the right elements", async (options, expected) => {
    expectClose(await r0(options), expected, 1e-13);
  });

  test("a size can be set, also for workers, and cannot be varied", async () => {
    // Each of n stages is left at the rate n*g, so the infectious time is Erlang.
    const options = { set: { n: 3, b: 0 }, metrics: ["final:I[3]"], until: 5, workers: 1 };
    expectClose((await rowsOf(STAGES, options))[0]["final:I[3]"], 1e-3 * 4.5 * Math.exp(-3), 1e-6);
    await expect(rowsOf(STAGES, { vary: [{ name: "n", values: [2, 3] }] })).rejects.toThrow(/set but not varied/);
    await expect(rowsOf(STAGES, { set: { n: 2.5 } })).rejects.toThrow(/whole number/);
  });

  test("sensitivity takes an array as one factor, or element by element", async () => {
    const elasticities = async (vary) => {
      const { results } = await sensitivity(model, { method: "local", metrics: ["r0"], vary, set: { "I(0)": 0 } });
      return Object.fromEntries(
        Object.entries(results.r0).map(([name, { elasticity }]) => [name, Number(elasticity.toFixed(9))]),
      );
    };
    expect(await elasticities()).toEqual({ "scale:k": 2, g: -1, b: 1 });
    const each = await elasticities([{ name: "k[i]" }]);
    for (const k of [1, 2, 3]) expectClose(each[`k[${k}]`], (2 * k * k) / 14, 1e-7);
  });
});

test("each group's share of R0 is its elasticity times R0, and the report stays short", async () => {
  const model = loadModel("age-seirs");
  const analysis = await analyze(model);
  const { results } = await sensitivity(model, {
    method: "local",
    metrics: ["r0"],
    vary: [{ name: "susceptibility[a]" }],
  });
  expect(codes(analysis)).toEqual([]);
  for (const { group, share } of analysis.nextGeneration.groups)
    expectClose(share, analysis.r0 * results.r0[`susceptibility[${group}]`].elasticity, 1e-7);
  const long = await analyze(loadModel(STAGES), { set: { n: 200 } });
  for (const report of [analysisReport, analysisLatex])
    expect(report(loadModel(STAGES.replace("n = 2", "n = 200")), long).split("\n").length).toBeLessThan(60);
});

test("a time course draws sums, and groups on request", async () => {
  const result = await simulate(loadModel(PROPORTIONATE), { until: 30, show: ["I"] });
  const [one, two, three, sum] = result.curves[0].columns.slice(3).map((column) => column[50]);
  expectClose(sum, one + two + three, 1e-14);
  const curves = async (options) => (await drawFigure(result, options)).svg.match(/class="curve"/g).length;
  expect([await curves({}), await curves({ only: ["I[i]"] })]).toEqual([2, 3]);
});
