import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { LANES, ROW } from "../../assembly/abi.ts";
import { emitProgram } from "../../src/engine/emit/module.ts";
import { Kernel } from "../../src/engine/kernel.ts";
import { Problem } from "../../src/engine/problem.ts";
import { loadModel, simulate } from "../../src/index.ts";
import { host } from "../../src/run/host.node.ts";
import { engineFor, rowsIn } from "../equilibria/methods.ts";
import { expectClose, rowsOf } from "../support.ts";
import { FAMILIES } from "./families.ts";

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const listOf = (n, item) => fc.array(item, { minLength: n, maxLength: n });
const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);

const populations = fc.constantFrom(2, 3, 6, 11, 14).chain((n) =>
  fc.record({
    C: listOf(n, listOf(n, between(0.05, 2))),
    g: listOf(n, between(0.1, 0.5)),
    size: listOf(n, between(100, 1000)),
    ageing: fc.constantFrom(0, 0.004),
    waning: fc.constantFrom(0, 0.02),
    isInside: fc.boolean(),
  }),
);

function withArrays({ C, g, size, ageing, waning }) {
  const older = (x) => `${ageing}*(if(i > 1, ${x}[i-1], 0) - if(i < n, ${x}[i], 0))`;
  return `index: i, j = 1..n
    infected: E, I
    n = ${g.length}; b = 1; C[i,j] = ${JSON.stringify(C)}; g[i] = ${JSON.stringify(g)}; size[i] = ${JSON.stringify(size)}
    force[i] = b/n*sum(j, C[i,j]*I[j]/(S[j] + E[j] + I[j] + R[j]))
    S[i]' = 0.01*(size[i] - S[i]) - force[i]*S[i] + ${waning}*R[i] + ${older("S")}
    E[i]' = force[i]*S[i] - 0.31*E[i] + ${older("E")}
    I[i]' = 0.3*E[i] - (g[i] + 0.01)*I[i] + ${older("I")}
    R[i]' = g[i]*I[i] - ${0.01 + waning}*R[i] + ${older("R")}
    S[i](0) = size[i]; I[1](0) = 3`;
}

/** As a person would type it: group by group, with the numbers in place and another way of bracketing. */
function writtenOut({ C, g, size, ageing, waning, isInside }) {
  const n = g.length;
  const lines = upTo(n).flatMap((i) => {
    const contacts = (factor) =>
      upTo(n)
        .map((j) => `${factor}${C[i - 1][j - 1] / n}*I${j}/N${j}`)
        .join(" + ");
    const infection = isInside ? `(${contacts(`b*S${i}*`)})` : `b*S${i}*(${contacts("")})`;
    const older = (x) => (i > 1 ? ` + a*${x}${i - 1}` : "") + (i < n ? ` - a*${x}${i}` : "");
    return [
      `N${i} = S${i} + E${i} + I${i} + R${i}`,
      `S${i}' = ${0.01 * size[i - 1]} - 0.01*S${i} - ${infection} + ${waning}*R${i}${older("S")}`,
      `E${i}' = ${infection} - 0.31*E${i}${older("E")}`,
      `I${i}' = 0.3*E${i} - ${g[i - 1] + 0.01}*I${i}${older("I")}`,
      `R${i}' = ${g[i - 1]}*I${i} - ${0.01 + waning}*R${i}${older("R")}`,
      `S${i}(0) = ${size[i - 1]}`,
    ];
  });
  return [`infected: ${upTo(n).map((i) => `E${i}, I${i}`)}`, ...lines, `b = 1; a = ${ageing}; I1(0) = 3`].join("\n");
}

test("a random array model and the same model written out give the same numbers", async () => {
  const metrics = ["r0", "r-start", "endemic", "regime", "peak", "total"];
  const options = { vary: [{ name: "b", values: [0.1, 0.6, 3] }], metrics, until: 80, rtol: 1e-9 };
  const property = fc.asyncProperty(populations, async (population) => {
    const [ours, typed] = [
      await rowsOf(withArrays(population), options),
      await rowsOf(writtenOut(population), options),
    ];
    for (const [k, row] of ours.entries()) {
      expect([row.regime, row.statuses]).toEqual([typed[k].regime, metrics.map(() => "ok")]);
      for (const name of ["r0", "r-start", "endemic"]) expectClose(row[name], typed[k][name], 1e-10);
      for (const name of ["peak", "total"]) expectClose(row[name], typed[k][name], 1e-7);
    }
  });
  await fc.assert(property, { seed: 17, numRuns: 12 });
});

const mixing = (C) => `index: i, j = 1..${C.length}
  infected: I
  C[i,j] = ${JSON.stringify(C)}; b = 1
  S[i]' = -b*S[i]*sum(j, C[i,j]*I[j]); I[i]' = b*S[i]*sum(j, C[i,j]*I[j]) - 0.5*I[i]; S[i](0) = 1`;
const matrixOf = (n, entry) => upTo(n).map((i) => upTo(n).map((j) => entry(i, j)));

test("R0 is the spectral radius of any pattern of contacts", async () => {
  const entry = fc.oneof({ weight: 3, arbitrary: fc.constant(0) }, between(0, 1), between(0, 1e-6));
  const property = fc.asyncProperty(listOf(21, listOf(21, entry)), async (C) => {
    const { realEigenvalues } = new EigenvalueDecomposition(new Matrix(C));
    const [row] = await rowsOf(mixing(C), { metrics: ["r0", "r-start"] });
    for (const name of ["r0", "r-start"]) expectClose(row[name], 2 * Math.max(...realEigenvalues), 1e-10);
  });
  await fc.assert(property, { seed: 17, numRuns: 15 });
});

test.each([
  ["a ring", (i, j) => (j === (i % 24) + 1 ? 1 + (i % 2) * 3 : 0), 4],
  ["groups apart", (i, j) => (i === j ? i / 10 : 0), 4.8],
  ["a defective chain", (i, j) => (i === j || i === j + 1 ? 1.5 : 0), 3],
  ["a chain that ends", (i, j) => Number(i === j + 1), 0],
  ["a line", (i, j) => Number(Math.abs(i - j) === 1), 4 * Math.cos(Math.PI / 25)],
  ["no contact", () => 0, 0],
])("R0 of %s is exact, whatever shares its block", async (_, entry, r0) => {
  const model = loadModel(mixing(matrixOf(24, entry)));
  const at = async (b) => {
    const { engine, cells } = await engineFor(model, { b });
    return rowsIn(engine.run(cells), engine).at(-1).r0;
  };
  expectClose(await at([1]), r0, 1e-13);
  expect(await at([0, 1e-9, 7, 0.3, 1e6, 2, 3, 4, 5, 1])).toBe(await at([1]));
});

const LEFT_TO_THE_SEARCH = ["two strains", "logistic hosts and saturating incidence"];

test.each(Object.keys(FAMILIES).filter((name) => !LEFT_TO_THE_SEARCH.includes(name)))(
  "the sparse method decides every cell of %s, as the search does",
  async (name) => {
    const model = loadModel(FAMILIES[name](21));
    const own = model.parameters.find((parameter) => parameter.name === "b").value;
    const { engine, cells } = await engineFor(model, { b: [0, 0.3, 0.8, 1.3, 30].map((factor) => factor * own) });
    const rows = rowsIn(engine.run(cells), engine);
    expect(engine.effort.cells).toEqual([0, 5, 0, 0, 0]);
    for (const [k, searched] of rowsIn(engine.search().run(cells), engine).entries()) {
      expect(rows[k].regime).toBe(searched.regime);
      expectClose(rows[k].r0, searched.r0, 1e-12);
      expectClose(rows[k].level, searched.level, 1e-9);
    }
  },
);

test.each([...LEFT_TO_THE_SEARCH, "ageing, with births for the deaths and a vaccine at one age"])(
  "a long run of %s ends at its endemic level, by either kind of solver",
  async (name) => {
    const text = FAMILIES[name](21);
    const [{ endemic }] = await rowsOf(text, { metrics: ["endemic"] });
    for (const solver of ["dopri5", "stiff"])
      expectClose((await rowsOf(text, { metrics: ["final"], until: 30000, solver }))[0].final, endemic, 1e-4);
  },
);

test("2,000 states have the R0, the time course and the Rt of their closed forms", async () => {
  const model = loadModel(`index: i, j = 1..1000
    infected: I
    k[i] = i/500; g = 0.5; b = 0.001
    P = sum(j, k[j]*I[j]); S[i]' = -b*k[i]*S[i]*P; I[i]' = b*k[i]*S[i]*P - g*I[i]
    S[i](0) = 1; I[i](0) = 1e-12*k[i]`);
  const r0 = (0.001 * 1000 * 1001 * 2001) / 6 / 500 ** 2 / 0.5;
  const [row] = await rowsOf(model, { metrics: ["r0", "regime"] });
  expectClose(row.r0, r0, 1e-9);
  expect(row.regime).toBe("outbreak");
  for (const solver of ["auto", "stiff"]) {
    const [infected, rt] = (await simulate(model, { at: [3], show: ["I", "Rt"], solver })).curves[0].columns.slice(-2);
    expectClose(infected[0], 1.001e-9 * Math.exp(1.5 * (r0 - 1)), 1e-5);
    expectClose(rt[0], r0, 1e-9);
  }
});

test("a tape gives the bits of compiled code", async () => {
  const problem = new Problem(
    loadModel(`index: i, j = 1..70
      x[i]' = sum(j, sin(i*j)*x[j]) - a*x[i] - 3*y + sum(j, x[j]*x[i]) - x[i]*y + a
      y' = if(x[1] < y, exp(-y)/a, abs(x[2])^1.5) + min(t, floor(x[3]), -sqrt(y)) + max(cos(y), tanh(x[4])) + log(y) + (y == t) + (y <= a) + (y != a)
      z' = y; w' = 2; a = 1`),
    new Map(),
    ["a"],
  );
  const { graph: g, rates } = problem;
  const runtime = await host.runtime();
  const outputsOf = (longestCompiled, bytes) => {
    const emitted = emitProgram(g, {
      valid: g.one,
      start: [],
      functions: { rates, ratesAlong: rates },
      longestCompiled,
    });
    const kernel = new Kernel(runtime, emitted);
    const panel = (rows, seed) =>
      kernel.storeReals(Array.from({ length: rows * LANES }, (_, k) => 1.5 + Math.sin(seed * k)));
    const [input, states, direction, time, cell, out] = [1, 73, 73, 1, emitted.cellRows, 2 * 73].map((rows, k) =>
      panel(rows, k + 1),
    );
    kernel.model.prepare(input, cell, 0, 0, ROW);
    kernel.model.rates(states, out, time, cell, bytes);
    kernel.model.ratesAlong(states, out + 73 * ROW, time, cell, bytes, direction, input);
    return [emitted.tape.code.length > 0, ...kernel.reals(out, 2 * 73 * LANES)];
  };
  for (const bytes of [16, 80, ROW]) expect(outputsOf(0, bytes)).toEqual(outputsOf(1e9, bytes).with(0, true));
});
