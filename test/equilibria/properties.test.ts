import fc from "fast-check";
import { determinant, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { analyzeNumbers } from "../../src/analysis/analyze.ts";
import { loadModel, simulate } from "../../src/index.ts";
import { evaluate } from "../../src/model/evaluate.ts";
import { codes, expectClose, rowsOf } from "../support.ts";
import { bothWays } from "./methods.ts";
import { compartmentModel } from "./random-models.ts";

const runs = Number(process.env.PROPERTY_RUNS ?? 60);

function forAllModels(title, seed, check) {
  const property = fc.asyncProperty(compartmentModel, async (text) => {
    const model = loadModel(text);
    await check(model, await analyzeNumbers(model));
  });
  test(title, () => fc.assert(property, { seed, numRuns: runs, endOnFailure: true }), 120_000 + 100 * runs);
}

const ratesAt = (model, { parameters }, state) => {
  const values = new Map([
    ...Object.entries(parameters),
    ...Object.entries(state).map(([name, value]) => [name, value ?? 0]),
  ]);
  return model.states.filter(({ name }) => state[name] !== null).map(({ rate }) => evaluate(model, rate, values));
};

/** A matrix with no negative entry off its diagonal is stable exactly if the leading minors of its negation are positive. */
const isStableMetzler = (rows) => rows.every((_, k) => determinant(new Matrix(rows).subMatrix(0, k, 0, k).neg()) > 0);

forAllModels("R0 is below 1 exactly when the disease-free state is stable against infection", 1, (model, analysis) => {
  const [{ kind, jacobian }] = analysis.equilibria;
  expect(kind).toBe("disease-free");
  // A start that is far from the disease-free state may well have an epidemic first.
  expect(analysis.r0 < 1 ? [[], ["epidemic-first"]] : [[]]).toContainEqual(codes(analysis));
  const infected = model.infected.map((name) => analysis.states.indexOf(name));
  if (Math.abs(analysis.r0 - 1) > 1e-9)
    expect(isStableMetzler(infected.map((i) => infected.map((j) => jacobian[i][j])))).toBe(analysis.r0 < 1);
});

forAllModels(
  "the Routh verdict equals the eigenvalue verdict, and the polynomial is the Jacobian's",
  2,
  (_, { equilibria, states }) => {
    for (const { routhFirstColumn, eigenvalues, stability, characteristicPolynomial, jacobian } of equilibria) {
      expect(routhFirstColumn.every((entry) => entry > 0)).toBe(stability === "stable");
      expect(eigenvalues.every(({ re }) => re < 0)).toBe(stability === "stable");
      for (const z of [1, 5].map(
        (factor) => (factor + 1) * Math.max(...eigenvalues.map(({ re, im }) => Math.hypot(re, im))),
      )) {
        const value =
          characteristicPolynomial.reduce((sum, c) => sum * z + c, 0) * z ** (states.length - eigenvalues.length);
        expectClose(value, determinant(Matrix.eye(states.length, states.length, z).sub(jacobian)), 1e-9);
      }
    }
  },
);

forAllModels("every equilibrium has a residual at rounding level", 3, (model, analysis) => {
  for (const { state, jacobian } of analysis.equilibria) {
    expect(Object.values(state).every((value) => value === null || value >= 0)).toBe(true);
    for (const [i, rate] of ratesAt(model, analysis, state).entries()) {
      const flows = jacobian[i].reduce((sum, entry, j) => sum + Math.abs(entry * state[analysis.states[j]]), 0);
      expect(Math.abs(rate), `${analysis.states[i]}' at ${JSON.stringify(state)}`).toBeLessThanOrEqual(1e-12 * flows);
    }
  }
});

const startAt = (state) => Object.fromEntries(Object.entries(state).map(([name, value]) => [`${name}(0)`, value ?? 0]));
const lastState = ({ names, curves }) =>
  Object.fromEntries(names.map((name, k) => [name, curves[0].columns[k].at(-1)]));
const distance = (a, b, names) => Math.max(...names.map((name) => Math.abs(a[name] - b[name]) / (b[name] || b.S)));

forAllModels(
  "a long simulation from near a stable equilibrium ends on it",
  4,
  async (model, { equilibria, states }) => {
    for (const { state, eigenvalues } of equilibria.filter(({ stability }) => stability === "stable")) {
      // People are moved, not added, so that a conserved total stays.
      const [first] = model.infected;
      const moved = 1e-4 * (state[first] ? Math.min(state[first], state.S) : 1e-3 * state.S);
      const set = startAt({ ...state, S: state.S - moved, [first]: state[first] + moved });
      const run = await simulate(model, { set, at: [-25 / eigenvalues[0].re], rtol: 1e-10 });
      expect(run.curves[0].status).toBe("ok");
      expect(distance(lastState(run), state, states)).toBeLessThan(1e-6);
    }
  },
);

forAllModels(
  "wherever a long run comes to rest with infection, that equilibrium was found",
  5,
  async (model, analysis) => {
    const { K } = analysis.parameters;
    const others = model.infected.filter((name) => /^(J0|D)$/.test(name));
    const withDose = (dose, rest) => ({
      "S(0)": (1 - dose - rest * others.length) * K,
      "I0(0)": dose * K,
      ...Object.fromEntries(others.map((name) => [`${name}(0)`, rest * K])),
    });
    // A heavy dose reaches the stable endemic states below R0 = 1, and a start without a strain those on its boundary.
    for (const set of [{}, withDose(0.95, 0.005), withDose(0.3, 0.3), withDose(0.01, 0)]) {
      // Following a cycle for long would take minutes.
      const early = await simulate(model, { set, at: [17e3, 18e3, 19e3, 2e4], rtol: 1e-4 });
      const sizes = early.curves[0].columns[early.names.indexOf("I0")];
      if (Math.max(...sizes) > 1.5 * Math.min(...sizes) && sizes.some((size, k) => size > sizes[k - 1])) continue;
      const run = await simulate(model, { set, at: [1e6, 2e6], rtol: 1e-8, solver: "stiff" });
      const end = lastState(run);
      const present = analysis.states.filter((name) => end[name] > 1e-15 * (/^[xZ]$/.test(name) ? 1 : K));
      const rests = run.curves[0].columns.every(
        ([a, b], k) => !present.includes(run.names[k]) || Math.abs(a / b - 1) < 1e-7,
      );
      if (!rests || !model.infected.some((name) => present.includes(name))) continue;
      expect(Math.min(...analysis.equilibria.map(({ state }) => distance(end, state, present)))).toBeLessThan(1e-4);
    }
  },
);

forAllModels("the numerical search by itself gives what the faster methods give", 7, async (model, { r0, regime }) => {
  const [[fast], [searched]] = await bothWays(model, {});
  expect([fast.regime, searched.regime, searched.isSure]).toEqual([regime, regime, true]);
  expectClose(searched.r0, r0, 1e-10);
  expectClose(searched.level, fast.level, 1e-8);
});

forAllModels("a sweep and an analysis agree", 6, async (model, { r0, regime, equilibria, parameters }) => {
  const [row] = await rowsOf(model, {
    vary: [{ name: "b0", values: [parameters.b0] }],
    metrics: ["r0", "regime", "endemic:I0", "endemic:S"],
  });
  const endemic = equilibria.filter(({ kind }) => kind === "endemic");
  const stable = endemic.find(({ stability }) => stability === "stable");
  const { state } = stable ?? (r0 > 1 ? endemic[0] : undefined) ?? equilibria[0];
  expectClose(row.r0, r0, 1e-12);
  expect(row.regime).toBe(regime);
  expect(["bistable", "endemic"].includes(regime)).toBe(stable !== undefined);
  expectClose(row["endemic:I0"], state.I0, 1e-9);
  expectClose(row["endemic:S"], state.S, 1e-9);
});
