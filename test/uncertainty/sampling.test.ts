import { expect, test } from "vitest";
import { normalQuantile } from "../../src/analysis/statistics/probability.ts";
import * as library from "../../src/index.ts";

const { loadModel, sweep, simulate, threshold, STATUSES, toCsv, drawFigure } = library;

/** R0 = beta*(1 - p)/(gamma + mu). */
const TEXT = `infected: I
S' = mu*(1 - p) - beta*S*I - mu*S
I' = beta*S*I - (gamma + mu)*I
beta = 0.5; gamma = 0.1; mu = 0.01; p = 0.3 in [0, 1]
S(0) = 0.7; I(0) = 0.001`;
const model = loadModel(TEXT);
const BETA = { name: "beta", distribution: "log-normal", meanlog: Math.log(0.5), sdlog: 0.3 };
const columnsOf = ({ metrics }) => Object.fromEntries(metrics.map(({ name, values }) => [name, values]));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** By its Taylor series. */
function normal(z) {
  let [term, sum] = [z, z];
  for (let k = 3; k < 400; k += 2) {
    term *= (z * z) / k;
    sum += term;
  }
  return Math.abs(z) > 8 ? Number(z > 0) : 0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

const PLANE = [
  { name: "p", from: 0, to: 0.99, count: 60 },
  { name: "gamma", from: 0.02, to: 0.8, count: 50 },
];

test("a whole plane of above(r0) is its closed form, to half a sample", async () => {
  const result = await sweep(model, { vary: PLANE, metrics: ["r0"], uncertain: [BETA] });
  const columns = columnsOf(result);
  expect(Object.keys(columns)).toEqual(["median(r0)", "low(r0)", "high(r0)", "above(r0)", "missing(r0)"]);
  for (let cell = 0; cell < result.cells; cell++) {
    const r0 = (0.5 * (1 - result.axes[0].values[cell % 60])) / (result.axes[1].values[Math.floor(cell / 60)] + 0.01);
    expect(Math.abs(columns["above(r0)"][cell] - normal(Math.log(r0) / 0.3))).toBeLessThan(0.000501);
    expect(columns["median(r0)"][cell] / r0).toBeCloseTo(1, 5);
    expect(columns["high(r0)"][cell] / r0).toBeCloseTo(Math.exp(1.959964 * 0.3), 3);
  }
});

test("with two uncertain factors the plane is within a third of the error of random samples", async () => {
  const two = loadModel(`${TEXT.replace("beta = 0.5;", "")}\nbeta = c*q\nc = 5; q = 0.1`);
  const uncertain = [
    { name: "c", distribution: "log-normal", meanlog: Math.log(5), sdlog: 0.24 },
    { name: "q", distribution: "log-normal", meanlog: Math.log(0.1), sdlog: 0.18 },
  ];
  const result = await sweep(two, { vary: [PLANE[0]], metrics: ["r0"], uncertain, samples: 4096 });
  const errors = result.axes[0].values.map((p, cell) =>
    Math.abs(columnsOf(result)["above(r0)"][cell] - normal(Math.log((0.5 * (1 - p)) / 0.11) / 0.3)),
  );
  expect(Math.max(...errors)).toBeLessThan(0.5 / 64 / 3);
});

test("workers give the same bytes, and a seed other samples", async () => {
  const uncertain = [BETA, { name: "mu", distribution: "uniform", from: 0.005, to: 0.02 }];
  const options = {
    vary: [PLANE[0]],
    metrics: ["endemic", "peak:I"],
    until: 50,
    uncertain,
    samples: 300,
    above: { "peak:I": 0.1 },
  };
  const here = await sweep(model, options);
  expect(toCsv(await sweep(model, { ...options, workers: 2 }))).toBe(toCsv(here));
  expect(toCsv(await library.run(JSON.parse(JSON.stringify(here.study))))).toBe(toCsv(here));
  expect(toCsv(await sweep(model, { ...options, seed: 2 }))).not.toBe(toCsv(here));
  expect(Object.keys(columnsOf(here)).filter((name) => name.startsWith("above"))).toEqual(["above(peak:I)"]);
});

test("samples without a value show in the status, a column and a warning", async () => {
  const strict = loadModel(`${TEXT}\nrequire: beta <= gamma*10`);
  const result = await sweep(strict, {
    vary: [{ name: "gamma", values: [0.2, 0.075, 0.001] }],
    metrics: ["r0"],
    uncertain: [{ name: "beta", distribution: "uniform", from: 0.5, to: 1.5 }],
  });
  expect([...result.metrics[0].status].map((code) => STATUSES[code])).toEqual(["ok", "partial", "invalid"]);
  expect([...columnsOf(result)["missing(r0)"]]).toEqual([0, 0.75, 1]);
  expect(columnsOf(result)["median(r0)"][1]).toBeCloseTo((0.625 * 0.7) / 0.085, 9);
  expect(columnsOf(result)["above(r0)"][2]).toBeNaN();
  expect(result.warnings.find(({ code }) => code === "invalid").message).toMatch(
    /1,750 of 3,000 runs, first at gamma = 0.075, beta = /,
  );
  expect(result.warnings.at(-1).message).toMatch(/up to 100% of the samples \(at gamma = 0.001\)/);
});

test("a time course has the quantiles of its closed form, and says what blew up", async () => {
  const growth = loadModel("x' = k*x^2\nk = 0.1\nx(0) = 1");
  const uncertain = [{ name: "k", distribution: "uniform", from: 0, to: 1 }];
  const result = await simulate(growth, { at: [0.5, 1.25], uncertain, above: 1.5, samples: 400 });
  const column = (name) => result.curves[0].columns[result.names.indexOf(name)];
  expect(column("median(x)")[0]).toBeCloseTo(1 / (1 - 0.25), 4);
  expect(column("high(x)")[0]).toBeCloseTo(1 / (1 - 0.4875), 4);
  expect(column("above(x)")[0]).toBeCloseTo(1 / 3, 2);
  expect([...column("missing(x)")]).toEqual([0, 0.2]);
  expect(result.curves[0].status).toBe("partial");
  expect(result.warnings.at(-1).message).toMatch(/^20% of the samples/);
});

test("a threshold has the interval of its closed form", async () => {
  const critical = (p) => 1 - 0.11 / (0.5 * Math.exp(0.3 * normalQuantile(p)));
  const at = (to) => threshold(model, { vary: { name: "p", from: 0, to }, uncertain: [BETA] });
  const [crossing] = (await at(1)).crossings;
  const found = [crossing.value, ...crossing.interval, crossing.confident];
  for (const [k, p] of [0.5, 0.025, 0.975, 0.95].entries()) expect(found[k]).toBeCloseTo(critical(p), 4);
  expect((await at(0.8)).crossings).toMatchObject([{ interval: [expect.any(Number), null], confident: null }]);
  expect(codesOf(await at(0.7))).toContain("some-samples-cross");
});

test.each([
  [{ samples: 10 }, /nothing is uncertain/],
  [{ uncertain: [{ ...BETA, name: "p" }] }, /both varied and uncertain/],
  [{ uncertain: [BETA], metrics: ["regime"] }, /category/],
  [{ uncertain: [BETA], above: { peak: 1 } }, /not asked for/],
  [{ uncertain: [BETA], samples: 1 }, /at least 2/],
  [
    { uncertain: [{ marginals: [{ name: "beta", scores: [1, 0], values: [1, 2] }], correlation: [[1]], doubts: [] }] },
    /damaged/,
  ],
])("%j is refused", async (options, message) => {
  await expect(sweep(model, { vary: [PLANE[0]], ...options })).rejects.toThrow(message);
});

test("figures have the band, the lines of chance and the ribbons", async () => {
  const common = { uncertain: [BETA], samples: 200 };
  const plane = await drawFigure(await sweep(model, { ...common, vary: PLANE, metrics: ["r0"] }));
  expect(plane.panels.map(({ metric }) => metric)).toEqual(["median(r0)", "above(r0)"]);
  for (const part of ['class="band"', 'class="band-edge"', ">5%<", ">50%<", ">95%<"]) expect(plane.svg).toContain(part);
  const line = await drawFigure(await sweep(model, { ...common, vary: [PLANE[0]], metrics: ["endemic"] }));
  const course = await drawFigure(await simulate(model, { ...common, until: 100 }));
  expect([line, course].map(({ svg }) => svg.split('class="band"').length - 1)).toEqual([1, 2]);
});

const SCHOOL = `infected: I
S' = -c*beta*S*I/763
I' = c*beta*S*I/763 - gamma*I
beta = 1.5; gamma = 0.5; c = 1
S(0) = 762; I(0) = 1`;
const COUNTS = [2, 9, 30, 71, 214, 305, 266, 221, 180, 119, 74, 33, 19, 6];
const fitted = (estimate, days = 14, loss = "squares") =>
  library.fit(loadModel(SCHOOL), {
    data: {
      times: COUNTS.slice(0, days).map((_, k) => k + 1),
      series: [{ of: "I", increase: false, values: COUNTS.slice(0, days) }],
    },
    estimate,
    loss,
  });
const r0Under = async ({ distribution }) =>
  sweep(loadModel(SCHOOL), { vary: [], metrics: ["r0"], uncertain: [distribution], samples: 4000 });

// In seven days the two correlate strongly, and independent samples would give R0 another interval.
test.each([14, 7])("samples of a fit to %i days give R0 the interval of its own profile", async (days) => {
  const result = await fitted([{ name: "beta" }, { name: "gamma" }], days);
  const [low, high] = result.derived.r0.interval;
  const columns = columnsOf(await r0Under(result));
  expect(result.distribution.doubts).toEqual([]);
  expect(Math.abs(columns["low(r0)"][0] - low)).toBeLessThan(0.04 * (high - low));
  expect(Math.abs(columns["high(r0)"][0] - high)).toBeLessThan(0.04 * (high - low));
});

test("samples of a fit keep its bounds and its doubts", async () => {
  const result = await fitted([{ name: "beta", from: 1, to: 1.66 }, { name: "gamma" }], 14, "poisson");
  const options = { at: [0], show: ["beta"], uncertain: [result.distribution] };
  const drawn = await simulate(loadModel(SCHOOL), options);
  const [low, high] = ["low(beta)", "high(beta)"].map((name) => drawn.curves[0].columns[drawn.names.indexOf(name)][0]);
  expect(high).toBe(1.66);
  expect(low).toBeCloseTo(result.estimates.beta.interval[0], 3);
  expect(drawn.warnings.map(({ message }) => message).join()).toMatch(/on its bound.*too narrow/);
});

test("a fit that determines only a product has no distribution", async () => {
  expect((await fitted([{ name: "beta" }, { name: "c" }, { name: "gamma" }])).distribution).toBeNull();
});
