import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { host } from "#host";
import { conditionsOf } from "../../src/analysis/formulas/hamiltonian.ts";
import { Controller } from "../../src/engine/control/controller.ts";
import { Findings } from "../../src/engine/findings.ts";
import { Problem } from "../../src/engine/problem.ts";
import { control, drawFigure, loadModel, report, STATUSES, sweep, toCsv } from "../../src/index.ts";
import { evaluator } from "../../src/model/evaluate.ts";
import { ranked } from "../../src/studies/control/strategies.ts";

const fixture = (name) => readFileSync(`test/fixtures/models/control-${name}.epi`, "utf8");
const TB = fixture("tb-two-strain");
const problem = (lines) => loadModel(`control: u\n${lines.replaceAll(" | ", "\n")}`);
const controllerOf = async (text, until) =>
  new Controller(await host.runtime(), new Problem(loadModel(text), new Map(), []), until);

// Each has its end time, its least cost, and the control at some times.
test.each([
  [
    "Hager's",
    "cost: (2*x^2 + u^2)/2 | x' = x/2 + u | u = 0 in [-10, 10] | x(0) = 1",
    1,
    (Math.exp(3) - 1) / (Math.exp(3) + 2),
    { 1: 0 },
  ],
  [
    "a bang-bang",
    "cost: 3*u - 2*x | x' = x + u | u = 0 in [0, 2] | x(0) = 4",
    2,
    26 - 12 * Math.exp(2) + 2 - 10 * Math.log(2.5) + 10,
    { 1: 2, 1.1: 0 },
  ],
  ["a singular", "cost: (x - t^2)^2 | x' = u | u = 0 in [0, 4] | x(0) = 1", 2, 8 / 15, { 0.5: 0, 1.4: 2.8 }],
  [
    "an end point's",
    "cost: u^2 | x' = y | y' = u | budget: x == 1 | budget: y == 0 | u = 0 in [-9, 9]",
    1,
    12,
    { 0: 6, 0.75: -3 },
  ],
  [
    "a final cost's",
    "cost: -log(u) | final-cost: -x | x' = -2*u | u = 0 in [0, 2] | x(0) = 1",
    2,
    2 * Math.LN2 + 1,
    { 1: 0.5 },
  ],
  [
    "a square root's",
    "cost: u - 2*sqrt(u)*x | x' = -x/2 | u = 0 in [0, 2] | x(0) = 1",
    2,
    Math.exp(-2) - 1,
    { 1: Math.exp(-1) },
  ],
  [
    "a switched",
    "cost: (u - if(t < 0.37, 1, 0.2))^2 | final-cost: x | x' = u/5 | u = 0 in [0, 2]",
    1,
    0.2 * 0.496 - 0.01,
    { 0.3: 0.9, 0.4: 0.1 },
  ],
  [
    "a stiff",
    "cost: (y - 1)^2 + u^2 | x' = u | y' = 2000*(x - y) | u = 0 in [0, 5]",
    9,
    Math.tanh(9) + 1 / 2000,
    { 1: Math.exp(-1) },
  ],
])("%s optimum is its closed form", async (_, lines, until, cost, values) => {
  const result = await control(problem(lines), { until, at: Object.keys(values).map(Number) });
  expect([result.status, result.warnings]).toEqual(["ok", []]);
  expect(Math.abs(result.cost / cost - 1)).toBeLessThan(1e-6);
  for (const [k, time] of result.times.entries()) expect(result.controls.u[k]).toBeCloseTo(values[time], 2);
});

test("the two-strain TB problem has its printed optimum, and its formulas give its controls and adjoints", async () => {
  const model = loadModel(TB);
  const { cost, states, adjoints, controls } = await control(model, { until: 5, at: [2.999, 3, 3.001] });
  expect(cost.toFixed(4)).toBe("5152.0731");
  const now = [states, controls]
    .flatMap(Object.entries)
    .concat(Object.entries(adjoints).map(([name, list]) => [`lambda_${name}`, list]));
  const values = new Map(now.map(([name, list]) => [name, list[1]]));
  const at = evaluator(model, values);
  const conditions = conditionsOf(model);
  for (const { control: name, optimum } of conditions.laws) expect(at(optimum)).toBeCloseTo(controls[name][1], 3);
  for (const [k, list] of Object.values(adjoints).entries())
    expect(at(conditions.adjoints[k].rate)).toBeCloseTo((list[2] - list[0]) / 0.002, 4);
});

test("the gradient is that of finite differences", async () => {
  const controller = await controllerOf(`${TB}\nfinal-cost: L1^2/N`, 5);
  const { passes } = controller;
  const { times } = controller.constant(controller.prepare([]));
  const costOf = (values) => passes.forward(values)[0] + passes.course.at(-1);
  const schedules = fc.array(fc.integer({ min: 5, max: 95 }), {
    minLength: 2 * times.length,
    maxLength: 2 * times.length,
  });
  fc.assert(
    fc.property(schedules, fc.nat(2 * times.length - 1), (percents, at) => {
      const values = Float64Array.from(percents, (percent) => percent / 100);
      passes.load({ times, values }, 1e-6);
      const gradient = passes.backward(passes.forward(values).slice(2).with(6, 1));
      const slope = (costOf(values.with(at, values[at] + 1e-4)) - costOf(values.with(at, values[at] - 1e-4))) / 2e-4;
      expect(Math.abs(gradient[at] - slope)).toBeLessThan(1e-6 * (1 + Math.abs(slope)));
    }),
    { seed: 23, numRuns: 60 },
  );
});

test.each([
  ["quadratic", TB, 5],
  ["singular", "control: u\ncost: -(2*x - 0.5)*u\nx' = x*(1 - x) - u*x\nu = 0 in [0, 1]\nx(0) = 0.9", 10],
])("no perturbation of a %s optimum lowers its cost", async (_, text, until) => {
  const controller = await controllerOf(text, until);
  const { candidate, replayed } = controller.solve([], new Findings(), 0);
  const { times, values } = candidate.schedule;
  const { bounds } = controller.system;
  const share = fc.integer({ min: -100, max: 100 }).map((each) => each / 100);
  fc.assert(
    fc.property(share, share, share, fc.constantFrom(0.3, 0.03, 0.003), (middle, width, height, size) => {
      const moved = values.map((value, at) => {
        const [[low, high], time] = [bounds[at % bounds.length], times[Math.floor(at / bounds.length)] / until];
        const bump =
          Math.exp(-(((time - Math.abs(middle)) / (0.02 + width * width)) ** 2)) *
          (at % 2 && bounds.length > 1 ? width : height);
        return Math.max(low, Math.min(high, value + size * bump));
      });
      const { cost } = controller.replay.run([], controller.prepare([]).start, { times, values: moved });
      expect(cost - replayed.cost).toBeGreaterThan(-1e-8 * Math.abs(cost));
    }),
    { seed: 23, numRuns: 40 },
  );
});

test("a budget binds, and its price is the slope of the least cost", async () => {
  const model = loadModel(`${fixture("seir-budget").replace("2500", "doses")}\ndoses = 2500`);
  const { budgets, cost } = await control(model, { until: 20 });
  const { metrics } = await sweep(model, {
    vary: [{ name: "doses", values: [2490, 2500, 2510, -1] }],
    metrics: ["optimal-cost"],
    until: 20,
  });
  const [less, same, more] = metrics[0].values;
  expect(same).toBe(cost);
  expect(Math.abs(budgets[0].slack)).toBeLessThan(1e-3);
  expect(budgets[0].price / ((less - more) / 20)).toBeCloseTo(1, 3);
  expect(STATUSES[metrics[0].status[3]]).toBe("invalid");
});

test("a problem without an optimum is never ok, and two optima are both seen", async () => {
  const chatter = await control(problem("cost: x^2 - u^2 | x' = u | u = 0 in [-1, 1]"), { until: 1 });
  expect(chatter.status).toBe("doubtful");
  expect(toCsv(chatter)).toMatch(/,doubtful\n$/);
  expect((await drawFigure(chatter)).svg).toContain("has not converged");
  const wells = await control(problem("final-cost: (x^2 - 1)^2 + x/10 | cost: u^2/100 | x' = u | u = 1 in [-2, 2]"), {
    until: 1,
  });
  expect([wells.states.x.at(-1) < 0, wells.optimality.optima]).toEqual([true, 2]);
});

test("an array of controls has a control for each group", async () => {
  const text =
    "index: i = 1..3\ncontrol: u\ncost: sum(i, u[i]^2)\nfinal-cost: sum(i, -i*x[i])\nbudget: x[i] <= 1\nx[i]' = u[i]\nu[i] = 0 in [0, 5]";
  const { controls } = await control(loadModel(text), { until: 1, at: [0.5] });
  expect(Object.values(controls).map(([value]) => Number(value.toFixed(4)))).toEqual([0.5, 1, 1]);
});

test.each([
  ["cost: u^2 | x' = u | u = 0", /1:10.*no range/],
  ["cost: y^2 | x' = u | y' = 1 | u = 0 in [0, 1]", /no control affects the cost/],
  ["cost: u^2 | x' = u | budget: x >= 3 | u = 0 in [0, 1]", /4:9.*cannot be met.*by 1/],
  ["cost: u^2 + x | x' = u | at 1: x = 0 | u = 0 in [0, 1]", /cannot follow events/],
  ["cost: u^2 + x | x' = if(x > 1, 0, u) | u = 0 in [0, 1]", /jumps with a state/],
  ["final-cost: u | x' = u | u = 0 in [0, 1]", /taken at the end/],
  ["x' = u | u = 0 in [0, 1]", /nothing to minimise/],
  ["cost: x | x' = u | budget: x | u = 0 in [0, 1]", /one comparison/],
  ["cost: (y - 1)^2 | x' = u | y' = 1e7*(x - y) | u = 0 in [0, 1]", /too stiff/],
])("%s is refused", async (lines, message) => {
  await expect(async () => control(problem(lines), { until: 2 })).rejects.toThrow(message);
});

test("strategies are ranked by the usual rules", () => {
  const rows = [
    [0, 0],
    [10, 5],
    [30, 8],
    [35, 20],
    [50, 15],
    [35, 20],
    [null, null],
  ].map(([spending, averted], k) => ({ controls: [k], spending, averted }));
  expect(ranked(rows).map(({ controls, icer, dominated }) => [...controls, icer, dominated])).toEqual([
    [0, null, "no"],
    [1, null, "weakly"],
    [2, null, "weakly"],
    [4, null, "strongly"],
    [3, 1.75, "no"],
    [5, null, "strongly"],
    [6, null, null],
  ]);
});

test("a strategy averts what its own course says, and the report has it all", async () => {
  const text = `infected: I\ncontrol: u, v\ncost: 10*I + u^2 + 3*v^2
    S' = -0.5*(1 - u)*S*I\nI' = 0.5*(1 - u)*S*I - (0.2 + v)*I\nu = 0 in [0, 1]; v = 0 in [0, 1]\nS(0) = 0.99; I(0) = 0.01`;
  const { strategies, states, uncontrolled, cost, baseline } = await control(loadModel(text), {
    until: 30,
    strategies: true,
  });
  const [none, both] = [0, 2].map((count) => strategies.find(({ controls }) => controls.length === count));
  expect(none).toMatchObject({ cost: baseline, spending: 0, averted: 0 });
  expect(both.cost).toBe(cost);
  expect(both.averted).toBeCloseTo(states.S.at(-1) - uncontrolled.S.at(-1), 8);
  const { bytes } = await report(loadModel(text), { format: "html", until: 30 });
  expect(new TextDecoder().decode(bytes)).toMatch(/Optimal control.*Hamiltonian.*ICER/s);
});

test("every cell of a plane of lockdowns converges", async () => {
  const text = `control: u\ncost: 40*I^2 + u^2/10\nfinal-cost: 20*I\nbudget: W <= 30\nS' = -b*(1 - u)*S*I\nI' = b*(1 - u)*S*I - g*I\nW' = u
    u = 0 in [0, 0.7]; b = 0.3; g = 0.1\nS(0) = 0.999; I(0) = 0.001`;
  const vary = [
    { name: "b", values: [0.15, 0.36, 0.5] },
    { name: "g", values: [0.08, 0.2] },
  ];
  const { metrics } = await sweep(loadModel(text), { vary, metrics: ["optimal-cost"], until: 200 });
  expect([...metrics[0].status]).toEqual([0, 0, 0, 0, 0, 0]);
});
