import { describe, expect, test } from "vitest";
import { loadModel, simulate, sweep } from "../../src/index.ts";
import { codes, expectClose, fixture, rowsOf } from "../support.ts";

const model = (text) => loadModel(text.replaceAll("; ", "\n"));
const SOLVERS = [{ solver: "auto" }, { solver: "dopri5" }, { solver: "stiff" }, { solver: "rk4", step: 0.37 }];

describe("interventions", () => {
  test.each(SOLVERS)("$solver lands on a swept pulse, however short", async (options) => {
    const pulse = model("x' = if(start <= t < start + width, 1/width, 0); start = 1; width = 1");
    const vary = [
      { name: "start", values: [0, 3.3, 777.7] },
      { name: "width", values: [1e-4, 2] },
    ];
    for (const row of await rowsOf(pulse, { ...options, vary, until: 1000, metrics: ["final:x"] }))
      expectClose(row["final:x"], 1, 1e-8);
  });

  test.each(SOLVERS)("$solver follows a periodic switch", async (options) => {
    const terms = model("x' = if(mod(t, 365) < days, 1, 0); days = 200");
    const rows = await rowsOf(terms, {
      ...options,
      vary: [{ name: "days", values: [200, 0.01, 365] }],
      until: 3700,
      metrics: ["final:x"],
    });
    for (const [k, total] of [2050, 0.11, 3700].entries()) expectClose(rows[k]["final:x"], total, 1e-9);
  });

  test("seasonal forcing is resolved even where nothing else moves", async () => {
    const [row] = await rowsOf(model("x' = 0.3*sin(2*pi*t/365)*x; x(0) = 1"), {
      until: 36500 + 182.5,
      metrics: ["final:x"],
    });
    expectClose(row["final:x"], Math.exp((0.3 * 365) / Math.PI), 1e-3);
  });

  test("a peak at a switch is found there", async () => {
    const [row] = await rowsOf(model("x' = if(t < 12.34, 0.1, -0.2)*x; x(0) = 1"), {
      until: 50,
      metrics: ["peak:x", "peak-time:x"],
    });
    expectClose(row["peak:x"], Math.exp(1.234), 1e-6);
    expectClose(row["peak-time:x"], 12.34, 1e-14);
  });

  test("a condition that cannot be located points to --max-step, which mends it", async () => {
    const curved = model("x' = if((t - 50)^2 < 0.01, 1, 0)");
    expect((await rowsOf(curved, { until: 100, metrics: ["final:x"] })).warnings[0].fix).toMatch("--max-step");
    const rows = await rowsOf(curved, { until: 100, metrics: ["final:x"], maxStep: 0.1 });
    expect(rows.warnings).toEqual([]);
    expectClose(rows[0]["final:x"], 0.2, 1e-4);
  });
});

describe("troughs", () => {
  /** log I falls at rate 1 until t = depth, and then rises as fast. */
  const dip = model("infected: I; S' = 0; I' = if(t < depth, 0, 2)*S*I - I; depth = 1; S(0) = 1; I(0) = 1e-3");

  test.each([50, 250, 700, 5000])("the infected return from a fall by e^-%i", async (depth) => {
    const { curves } = await simulate(dip, { set: { depth }, at: [2 * depth] });
    expect(curves[0].status).toBe("ok");
    expectClose(curves[0].columns[1][0], 1e-3, 1e-3);
    expect(curves[0].steps).toBeLessThan(2000);
  });

  test("a given atol is obeyed, with a warning once the infected are below it", async () => {
    const run = await simulate(fixture("trough"), { at: [15000], atol: 1e-9 });
    expect(codes(run)).toEqual(["below-atol"]);
  });

  test("an epidemic that is over for good costs few steps", async () => {
    const { curves } = await simulate(fixture("sir-closed"), { at: [1e6] });
    expect([curves[0].status, curves[0].columns[1][0]]).toEqual(["ok", 0]);
    expect(curves[0].steps).toBeLessThan(1000);
  });
});

describe("zero", () => {
  test.each(["auto", "dopri5", "stiff"])(
    "with %s, a compartment that empties under a root stays at zero",
    async (solver) => {
      const draining = model("infected: I; S' = -S*I; I' = S*I - sqrt(I); R' = sqrt(I); I(0) = 4");
      const { curves, times } = await simulate(draining, { until: 10, solver });
      expect(curves[0].status).toBe("ok");
      for (const [k, t] of times.entries()) {
        expect(curves[0].columns[1][k]).toBeGreaterThanOrEqual(0);
        expect(Math.abs(curves[0].columns[1][k] - Math.max(0, 2 - t / 2) ** 2)).toBeLessThan(2e-5);
      }
    },
  );

  test("an overdrawn compartment is named with its time, and keeps its value", async () => {
    const run = await simulate(model("infected: I; S' = -S*I - 2; I' = S*I - I; S(0) = 10"), { at: [8] });
    expect(run.curves[0].status).toBe("negative");
    expectClose(run.curves[0].columns[0][0], -6, 1e-12);
    expect(run.warnings[0].message).toBe("S falls below zero at t = 5");
  });
});

describe("failure", () => {
  test.each([
    ["y' = y^2; y(0) = 0.5", "blow-up", /y grows without bound at t = 2\b/],
    ["y' = log(1 - t); y(0) = 1", /not-finite|step-too-small/, /t = 1\b/],
    ["y' = 1/y", "not-finite", /t = 0\b/],
    ["x' = 1e9*y; y' = -1e9*x; x(0) = 1", "too-many-steps", /step budget/],
  ])("%s ends quickly, with reason and time", async (text, code, says) => {
    const { curves, warnings } = await simulate(model(text), { at: [0, 5] });
    expect(curves[0].status).toBe("failed");
    expect(curves[0].columns[0][1]).toBeNaN();
    expect(curves[0].steps).toBeLessThan(20_000);
    expect(warnings[0].code).toMatch(code);
    expect(warnings[0].message).toMatch(says);
  });

  test("a peak at the end of the run is a warning", async () => {
    expect(codes(await rowsOf(fixture("sir-closed"), { until: 10, metrics: ["peak"] }))).toEqual(["peak-at-end"]);
    expect(codes(await rowsOf(fixture("sir-closed"), { until: 200, metrics: ["peak"] }))).toEqual([]);
  });

  test("a fixed step that is too long is a warning", async () => {
    const run = await simulate(model("x' = -x; x(0) = 1"), { until: 500, solver: "rk4", step: 2.5 });
    expect(codes(run)).toEqual(["coarse-step"]);
  });
});

test("misfit is the root mean square over the values observed", async () => {
  const series = [
    { of: "x", increase: false, values: [1, null, 10] },
    { of: "x", increase: true, values: [5, 2, 4] },
  ];
  const [row] = await rowsOf(model("x' = 2"), { data: { times: [0, 1, 4], series }, metrics: ["misfit"] });
  expectClose(row.misfit, Math.sqrt((1 + 4 + 0 + 4) / 4), 1e-14);
});

test("a cell's bits do not depend on which cells share its block", async () => {
  // Among these are cells that are calm, stiff, in a deep trough, switched, negative, invalid and failing.
  const mixed = model(`infected: I; require: k < 1e5; S(0) = 0.99; I(0) = 0.01; k = 1; b = 1
    S' = 1e-3*(1 - S) - if(t < 30*b, b, 0.5)*S*I - max(0, b - 2.9); I' = if(t < 30*b, b, 0.5)*S*I - 0.4*I
    W' = k*(I - W) + max(0, b - 2.5)*W^2 + exp(-S)*sin(t/100)^2`);
  const k = Array.from({ length: 150 }, (_, i) => 10 ** ((i * 0.731) % 5.5));
  const b = Array.from({ length: 150 }, (_, i) => (i * 0.377) % 3);
  const run = async (cells) => {
    const columns = Object.entries({ k, b }).map(([name, values]) => ({
      name,
      values: cells.map((cell) => values[cell]),
    }));
    const { metrics } = await sweep(mixed, {
      table: { columns },
      until: 600,
      metrics: ["final:W", "peak:I", "peak-time:I", "total:S"],
    });
    return cells.map((_, row) => metrics.flatMap(({ values, status }) => [values[row], status[row]]));
  };
  const all = await run([...k.keys()]);
  expect(new Set(all.map((row) => row[1])).size).toBeGreaterThanOrEqual(3);
  expect((await run([...k.keys()].reverse())).reverse()).toEqual(all);
  for (const cell of [0, 7, 33, 149]) expect(await run([cell])).toEqual([all[cell]]);
});
