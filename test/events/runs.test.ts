import { describe, expect, test } from "vitest";
import { drawFigure, loadModel, simulate, sweep } from "../../src/index.ts";
import { cellOf, expectNear } from "./helpers.ts";

const SOLVERS = [{ solver: "auto" }, { solver: "dopri5" }, { solver: "stiff" }, { solver: "rk4", step: 0.01 }];
const { exp, log, sqrt } = Math;

describe.each(SOLVERS)("with $solver", (solver) => {
  const expectCell = async (text, truths, options, tolerance = 2e-5) => {
    const { values, status } = await cellOf(text, Object.keys(truths), { ...solver, ...options });
    expect(status).toBe("ok");
    expectNear(values, Object.values(truths), tolerance);
  };

  test("a dose every eight hours has the peak, trough, mean and cycle of its closed form", () => {
    const peak = 100 / (1 - exp(-0.8));
    const truths = { "peak:c": peak, "min:c": peak - 100, "mean:c": 125, "final:c": peak, "cycle:c": 8 };
    return expectCell("c' = -0.1*c\nevery 8 from 0: c = c + 100", truths, { from: 200, until: 280 });
  });

  test("a thermostat switches at its levels", () => {
    const text = "x' = if(on == 1, 1, -x)\nx(0) = 1\non = 1\nwhen x > 2: on = 0\nwhen x < 1: on = 1";
    const cycle = 1 + log(2);
    return expectCell(
      text,
      { "peak:x": 2, "min:x": 1, "cycle:x": cycle, "total:on": 5.5, "cycle:on": cycle },
      { until: 5 * cycle + 0.5 },
    );
  });

  test("a crossing that comes and goes inside a step is not missed", async () => {
    await expectCell(
      "x' = v\nv' = -1\nv(0) = 5.003\nseen = 0\nwhen x > 5.003^2/2 - 1e-6: seen = t",
      { "final:seen": 5.003 - sqrt(2e-6) },
      { until: 100 },
    );
    await expectCell("x' = 1\nn = 0\nwhen sin(x) > 0.99999: n = n + 1", { "final:n": 16 }, { until: 100 });
  });

  test("a lockdown that the cases set off ends a fixed time later", async () => {
    const base = "x' = x*(1 - closed)\nx(0) = 1\nstart = -9\n";
    const truths = { "final:x": exp(2.75), "final:start": 1 };
    await expectCell(`${base}closed = if(t < start + 0.25, 1, 0)\nwhen x > exp(1): start = t`, truths, { until: 3 });
    await expectCell(`${base}closed = 0\nwhen x > exp(1): start = t, closed = 1\nat start + 0.25: closed = 0`, truths, {
      until: 3,
    });
  });

  test("a trough far below the smallest double is followed across jumps", async () => {
    const text = "infected: I\nI' = new(b*I) - 10*I\nb = 0\nI(0) = 1\nat 100: I = I/4, b = 20\n";
    await expectCell(text, { "final:I": 0.25 }, { until: 200 }, 1e-3);
    await expectCell(`${text}at 110: I = I + 1e-9`, { "final:I": 1e-9 * exp(20) }, { until: 112 }, 1e-3);
    await expectCell(`${text}at 110: I = 0`, { "final:I": 0 }, { until: 300 });
    const culled = "infected: I\nI' = new(2*I) - I\nI(0) = 1\nat 1: I = 1e-40*I";
    await expectCell(culled, { "final:I": 1e-40 * exp(90) }, { until: 90 }, 1e-3);
  });

  test.each([
    ["x' = v\nv' = -9.8\nx(0) = 1\nwhen x < 0: v = -0.5*v", 3 * sqrt(2 / 9.8)],
    ["x' = v\nv' = -9.8\nx(0) = 1\nwhen x < 0: v = -0.01*v", (1.01 / 0.99) * sqrt(2 / 9.8)],
    ["x' = u\nu = 1\nwhen x > 2: u = -1\nwhen x < 2: u = 1", 2],
    ["x' = 0\nat 3: x = 1\nwhen x > 0.5: x = -1\nwhen x < -0.5: x = 1", 3],
  ])("events that pile up fail with their time: %j", async (text, time) => {
    const { status, warnings } = await cellOf(text, ["final:x"], { ...solver, until: 10 });
    expect([status, warnings[0].code]).toEqual(["failed", "events-pile-up"]);
    expectNear([Number(/t = ([\d.]+)/.exec(warnings[0].message)[1])], [time], 1e-5);
  });
});

// Logistic growth that is halved at t = 0.7, and again when it reaches 0.6.
const HALVED = "x' = x*(1 - x)\nx(0) = 0.3\nat 0.7: x = x/2\nwhen x > 0.6: x = x/2";
const grown = (x, t) => 1 / (1 + (1 / x - 1) * exp(-t));
const timeTo = (from, to) => log((1 / from - 1) / (1 / to - 1));

test.each([
  ["rk4", 4],
  ["dopri5", 5],
  ["auto", 5],
  ["stiff", 5],
])("%s keeps order %i across events", async (solver, order) => {
  const truth = grown(0.3, 3 - 0.7 - timeTo(grown(0.3, 0.7) / 2, 0.6));
  const errorAt = async (step) => {
    const options = solver === "rk4" ? { step } : { maxStep: step, rtol: 0.1, atol: 1 };
    return Math.abs((await cellOf(HALVED, ["final:x"], { solver, until: 3, ...options })).values[0] - truth);
  };
  // The error depends on where in a step the crossing falls, so several steps are averaged.
  const mean = async (step) =>
    (await Promise.all([1, 1.07, 1.13, 1.21].map((k) => errorAt(k * step)))).reduce((a, b) => a + b);
  expect(Math.log2((await mean(0.2)) / (await mean(0.025))) / 3).toBeGreaterThan(order - 0.4);
});

const rowsOf = async (text, options) => (await simulate(loadModel(text), options)).curves[0];

test.each([
  ["right sides see the values from before", "y' = 0\ny(0) = 2\nat 1: x = y, y = x\nat 2: x = x + 10*y", [0, 2, 2]],
  ["lines at one instant run in their order", "at 1: x = x + 1\nevery 1: x = 3*x\nwhen t >= 1: x = x - 1", [0, 2, 6]],
  ["a jump sets off a condition", "when x > 4: x = x + 0.5\nat 0, 2: x = x + 3", [3, 3, 6.5]],
  ["a condition that holds at the start waits", "when x < 1: x = 7\nat 1: x = 2\nat 2: x = 0", [0, 2, 7]],
  ["a time is used once, and not before 0", "at -1, 1: x = x + 1\nevery 5 from -3: x = x + 10", [0, 1, 11]],
  ["an initial value keeps its first value", "y' = 0\ny(0) = k\nk = 1\nevery 1: x = x + y(0), k = 9", [0, 1, 2]],
  ["a parameter keeps its value", "k = 1\nnext = 0.5\nat next: x = x + k, k = 2*k,\n  next = next + k", [0, 1, 3]],
  ["a condition of several parts", "y' = 1\nwhen y > 0.2 and not (y > 1.5 or mod(t, 0.5) < 0.3): x = x + 1", [0, 2, 3]],
  [
    "an element wins over its array",
    "index: i = 1..3\na[i]' = 0\na[1](0) = 1\nevery 1: a[i] = a[i-1], a[1] = 0\nwhen a[i] > 0.5: x = i",
    [0, 2, 3],
  ],
])("%s", async (_, lines, values) => {
  expect([...(await rowsOf(`x' = 0\n${lines}`, { at: [0, 1, 2] })).columns[0]]).toEqual(values);
});

test("output at the instant of an event is from after it, however the two are rounded", async () => {
  const { columns, events } = await rowsOf("x' = 0\nevery 0.1: x = x + 1", { until: 0.7, every: 0.1 });
  expect([...columns[0]]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expectNear(events, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], 1e-15);
});

test("times, levels and sizes are swept, and no cell depends on its neighbours", async () => {
  const model = loadModel("x' = r\nr = 1\nday = 1\nlevel = 1\nsize = 1\nat day: x = x + size\nwhen x > level: r = 2*r");
  const axis = (name, from, to) => ({ name, from, to, count: 4 });
  const vary = [axis("day", 0, 0.5), axis("size", 0, 1), axis("level", 3, 4), axis("r", 1, 2)];
  const { axes, metrics } = await sweep(model, { vary, metrics: ["final:x"], until: 5, workers: 1 });
  const truths = Array.from({ length: 256 }, (_, cell) => {
    const [, size, level, r] = axes.map(({ values }, k) => values[(cell >> (2 * k)) & 3]);
    return level + 2 * r * (5 - (level - size) / r);
  });
  expectNear([...metrics[0].values], truths, 1e-10);
});

test("the misfit and Rt follow the jumps", async () => {
  const data = { times: [1, 2], series: [{ of: "x", increase: false, values: [6, 7] }] };
  expectNear((await cellOf("x' = 1\nat 1: x = x + 5", ["misfit"], { data })).values, [0], 1e-12);
  const { columns } = await rowsOf("infected: I\nI' = new(b*I) - I\nI(0) = 1\nb = 2\nat 1: b = 0.5", {
    at: [0, 1],
    show: ["Rt"],
  });
  expect(columns.map((column) => column.length)).toEqual([2, 2]);
  expectNear([...columns[1]], [2, 0.5], 1e-12);
});

test.each([
  ["infected: I\nx' = -x*I\nI' = x*I\nx(0) = 1\nat 2: x = x - 3", "negative", /x falls below zero at t = 2/],
  ["x' = k\nk = 0\nat 2: k = 1/x", "failed", /k or its rate is not a finite number at t = 2/],
  ["x' = 0\nT = 0\nevery T: x = 1", "failed", /interval is not above 0/],
])("%j is flagged", async (text, expected, message) => {
  const { status, warnings } = await cellOf(text, ["final:x"], { until: 5 });
  expect(status).toBe(expected);
  expect(warnings.map((each) => each.message).join()).toMatch(message);
});

test.each([
  // Van der Pol's oscillator at mu = 1 (Amore, arXiv:2111.12198).
  ["x' = y\ny' = (1 - x^2)*y - x\nx(0) = 1", 6.6632868593],
  ["x' = cos(t) + cos(3*t)", 2 * Math.PI],
  ["x' = y\ny' = -0.002*y - x\nx(0) = 1", Number.NaN],
  ["x' = y\ny' = -4e-5*y - x\nx(0) = 1", Number.NaN],
  ["x' = 1 - x", Number.NaN],
  ["x' = cos(t) + cos(sqrt(2)*t)", Number.NaN],
  ["x' = if(t < 160, cos(t), 0)", Number.NaN],
  ["x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 1", Number.NaN],
])("the cycle of %j is %d", async (text, cycle) => {
  const { values, status } = await cellOf(text, ["cycle:x"], { from: 100, until: 200 });
  expect(status).toBe(cycle ? "ok" : "no-cycle");
  if (cycle) expectNear(values, [cycle], 1e-5);
  else expect(values).toEqual([Number.NaN]);
});

test("a cycle of a logistic map between pulses doubles where the map's does", async () => {
  const model = loadModel("period: 0.5\nx' = 0\nx(0) = 0.4\nr = 3\nevery 0.5: x = r*x*(1 - x)");
  const vary = [{ name: "r", values: [2.8, 3.2, 3.5, 3.56, 3.7, 3.835] }];
  const result = await sweep(model, { vary, metrics: ["cycle:x"], from: 200, until: 240, workers: 1 });
  expect([...result.metrics[0].values]).toEqual([Number.NaN, 1, 2, 4, Number.NaN, 1.5]);
  expect((await drawFigure(result)).svg).toContain("orbit");
});

test("a window starts after the events at its start, and a time course marks its events", async () => {
  const text = "x' = -1\nx(0) = 9\nat 2: x = 1";
  expectNear(
    (await cellOf(text, ["peak:x", "peak-time:x", "total:x"], { from: 2, until: 3 })).values,
    [1, 2, 0.5],
    1e-12,
  );
  const course = await simulate(loadModel(text), { from: 1, until: 3, every: 1 });
  expectNear([...course.curves[0].columns[0]], [8, 1, 0], 1e-12);
  expect((await drawFigure(course)).svg).toContain("events");
});
