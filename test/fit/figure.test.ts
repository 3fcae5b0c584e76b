// The figure of a fit, from a result that is made up around a simulation.
import { beforeAll, expect, test } from "vitest";
import { loadModel } from "../../src/index.ts";
import { plotter } from "../../src/studies/fit/plot.ts";
import { illustrate } from "../../src/studies/illustrate.ts";
import { KINDS } from "../../src/studies/kinds.ts";
import { runSimulation } from "../../src/studies/simulate/run.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { pathsOf, textsOf, valuesAt } from "../figure/reading.ts";

const model = loadModel("sir");
const times = Array.from({ length: 21 }, (_, k) => 4 * k);
const base = { ...studyHeader(model), set: {} };
const run = (at) =>
  runSimulation(model, { ...base, kind: "simulate", set: { beta: 0.37, gamma: 0.12 }, axes: [], show: [], at });
const [, infected, recovered] = (await run(times)).curves[0].columns.map((column) => [...column]);
const means = [infected, recovered.map((value, i) => (i ? value - recovered[i - 1] : null))];
const noise = times.map((_, i) => 1.5 * Math.sin(i * i + 1));
const shifted = (values, by) => values.map((value, i) => (value === null ? null : value * Math.exp(0.12 * by(i))));
const steps = Array.from({ length: 25 }, (_, k) => (k - 12) / 3);
const around = (value, se) => ({ value, se, interval: [value - 1.96 * se, value + 1.96 * se], identifiable: true });
const parabola = (name, value, se) => ({
  name,
  values: steps.map((z) => value + z * se),
  deviances: steps.map((z) => z * z),
});
const series = ["I", "R"].map((of, k) => ({ of, increase: k > 0, values: shifted(means[k], (i) => noise[i]) }));
const result = {
  kind: "fit",
  model,
  study: {
    ...base,
    kind: "fit",
    loss: "log-squares",
    estimate: [{ name: "beta" }, { name: "gamma" }],
    data: { times, series, start: "2020-03-02" },
  },
  loss: "log-squares",
  estimates: {
    beta: around(0.37, 0.01),
    gamma: { value: 0.12, se: null, interval: [null, 0.235], identifiable: false },
  },
  derived: { r0: around(3.08, 0.2) },
  profiles: [
    parabola("beta", 0.37, 0.01),
    {
      name: "gamma",
      values: [1e-4, 1e-3, 0.01, 0.05, 0.12, 0.18, 0.235, 0.4, 9],
      deviances: [1.3, 1.3, 1.1, 0.6, 0, 1, 3.84, 30, 900],
    },
    parabola("r0", 3.08, 0.2),
  ],
  cutoff: 3.84,
  fitted: means.map((values) => ({
    values,
    low: shifted(values, () => -1.96),
    high: shifted(values, () => 1.96),
    residuals: values.map((value, i) => (value === null ? null : noise[i])),
  })),
  warnings: [],
};
// Where the kind is not listed, this is all that drawing asks of it. Other test files share the list.
beforeAll(() => {
  if (KINDS.fit) return;
  KINDS.fit = { noun: "a fit", draws: ["only"] };
  return () => delete KINDS.fit;
});
const draw = (options) => illustrate(plotter, result, options);
const namesOf = ({ panels }) => panels.map(({ x }) => x.name);

test("each series stands beside its residuals, over dates, and the profiles follow", async () => {
  const figure = await draw();
  expect(namesOf(figure)).toEqual(["t", "t", "t", "t", "beta", "gamma", "r0"]);
  expect(figure.panels[3].rect.y).toBe(figure.panels[2].rect.y);
  expect(figure.panels.slice(4).map(({ x }) => x.scale)).toEqual(["linear", "log", "linear"]);
  expect(textsOf(figure.svg)).toEqual(expect.arrayContaining(["Date (2020)", expect.stringMatching(/at most 0\.235/)]));
  expect(figure.warnings).toEqual([]);
});

test("the curve between observations is the model at the estimates", async () => {
  const { svg, panels } = await draw({ only: ["I"] });
  const points = pathsOf(svg, "curve")[0][0]
    .map((point) => valuesAt(panels[0], point))
    .slice(1);
  expect(points.length).toBeGreaterThan(2 * times.length);
  const truth = (await run(points.map(([time]) => time))).curves[0].columns[1];
  for (const [i, [, value]] of points.entries())
    expect(Math.abs(value - truth[i])).toBeLessThan(2e-3 * Math.max(...infected));
});

test("nothing is drawn outside its panel, on a log axis either", async () => {
  const { svg, panels } = await draw({ logY: true });
  expect(svg).not.toMatch(/NaN|Infinity/);
  for (const [x, y] of ["band", "curve", "profile"].flatMap((role) => pathsOf(svg, role).flat(2))) {
    const holds = ({ rect }) =>
      Math.abs(x - rect.x - rect.width / 2) < rect.width / 2 + 1 &&
      Math.abs(y - rect.y - rect.height / 2) < rect.height / 2 + 1;
    expect(panels.some(holds)).toBe(true);
  }
});

test.each([
  [["fit"], ["t", "t", "t", "t"]],
  [["profiles"], ["beta", "gamma", "r0"]],
  [
    ["R", "β", "R0"],
    ["t", "t", "beta", "r0"],
  ],
])("--only %s", async (only, names) => {
  expect(namesOf(await draw({ only }))).toEqual(names);
  expect(plotter.countPanels(result.study, model, { only }).blocks).toBe(names.length);
});

test("a stray name and too many panels are refused before the run", () => {
  expect(() => plotter.countPanels(result.study, model, { only: ["S"] })).toThrow(/neither observed nor estimated/);
  const study = { ...result.study, estimate: Array.from({ length: 60 }, (_, k) => ({ name: `p${k}` })) };
  expect(() => plotter.countPanels(study, model, {})).toThrow(/65 panels/);
  expect(plotter.countPanels(study, model, { only: ["fit"] }).blocks).toBe(4);
});
