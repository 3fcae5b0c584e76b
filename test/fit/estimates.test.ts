import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { revalued } from "../../src/model/revalue.ts";
import { expectNear } from "../events/helpers.ts";
import { codes } from "../support.ts";
import { coverage } from "./synthetic.mjs";

const { loadModel, simulate } = library;
const { exp, log, sqrt } = Math;
const sum = (values) => values.reduce((a, b) => a + b);
const dataOf = (of, values, times = values.map((_, k) => k + 1)) => ({
  times,
  series: [{ of, increase: false, values }],
});
const fitted = (text, data, estimate, options) =>
  library.fit(loadModel(text), { data, estimate: estimate.map((name) => (name.name ? name : { name })), ...options });

/** Exact values of the model itself at other values. */
async function madeBy(text, set, of, times) {
  const run = await simulate(loadModel(text), { at: times, set, show: [of], rtol: 1e-12 });
  return dataOf(of, [...run.curves[0].columns[run.names.indexOf(of)]], times);
}

test("a straight line has the estimates, errors and t intervals of regression", async () => {
  const y = [3.1, 4.9, 7.4, 8.6, 11.2, null, 14.7];
  const [xs, ys] = [[1, 2, 3, 4, 5, 7], y.filter(Boolean)];
  const centred = xs.map((x) => x - sum(xs) / 6);
  const spread = sum(centred.map((x) => x * x));
  const slope = sum(centred.map((x, k) => x * ys[k])) / spread;
  const squares = sum(ys.map((value, k) => (value - sum(ys) / 6 - slope * centred[k]) ** 2));
  const se = sqrt(squares / 4 / spread);
  const { estimates, value, aic } = await fitted("x' = a\na = 50", dataOf("x", y), [
    "a",
    { name: "x(0)", from: -9, to: 9 },
  ]);
  const t = 2.7764451;
  expectNear([estimates.a.value, estimates.a.se, value], [slope, se, squares], 1e-5);
  expectNear(estimates.a.interval, [slope - t * se, slope + t * se], 1e-5);
  expectNear([aic], [6 * log((2 * Math.PI * squares) / 6) + 6 + 6], 1e-8);
});

const COUNTS = [0, 7, 3, 21, 1, 12, 5, 2];
const LEVEL = "x' = 0\ny = m\nm = 900";
const logFactorial = (n) => (n > 1 ? log(n) + logFactorial(n - 1) : 0);

test("a level has its closed form under each loss", async () => {
  const mean = sum(COUNTS) / 8;
  const lost = (m) => sum(COUNTS.map((count) => m - count * log(m) + logFactorial(count)));
  const poisson = await fitted(LEVEL, dataOf("y", COUNTS), ["m"], { loss: "poisson" });
  expectNear([poisson.estimates.m.value, poisson.value], [mean, lost(mean)], 1e-5);
  expectNear(
    poisson.estimates.m.interval.map((m) => 2 * (lost(m) - lost(mean))),
    [3.8415, 3.8415],
    1e-4,
  );
  expect(codes(poisson)).toEqual(["overdispersed"]);

  const rising = (k, count) => (count ? log(k + count - 1) + rising(k, count - 1) : 0);
  const spreadLost = (k) =>
    -sum(COUNTS.map((y) => rising(k, y) - logFactorial(y) + k * log(k / (k + mean)) + y * log(mean / (k + mean))));
  const { estimates, value, dispersion } = await fitted(LEVEL, dataOf("y", COUNTS), ["m"], {
    loss: "negative-binomial",
  });
  expectNear([estimates.m.value, value], [mean, spreadLost(dispersion)], 1e-5);
  expect(Math.min(spreadLost(1.001 * dispersion), spreadLost(0.999 * dispersion))).toBeGreaterThan(value);

  const logs = await fitted(LEVEL, dataOf("y", COUNTS.slice(1)), ["m"], { loss: "log-squares" });
  expectNear([logs.estimates.m.value], [exp(sum(COUNTS.slice(1).map(log)) / 7)], 1e-5);
});

const DAYS = Array.from({ length: 30 }, (_, k) => k + 1);

test("an event's time, an element and an initial value are found from a poor start, with the same bytes each time", async () => {
  const text =
    "index: i = 1..2\nx[i]' = -k[i]*x[i]\nk[i] = 1\nx[i](0) = 1\nday = 3 in [1, 29]\nat day: x[1] = x[1] + 2";
  const set = { "k[1]": 0.08, day: 17.4, "x[2](0)": 6 };
  const data = await madeBy(text, set, "x", DAYS);
  const [first, second] = await Promise.all([0, 1].map(() => fitted(text, data, Object.keys(set))));
  expectNear(
    Object.values(first.estimates).map(({ value }) => value),
    Object.values(set),
    1e-5,
  );
  expect(JSON.stringify(second.estimates)).toBe(JSON.stringify(first.estimates));
  expect((await library.run(first.study)).estimates).toEqual(first.estimates);
});

const wobbling = (values) => values.map((value, k) => value * (1 + 0.03 * Math.sin(7 * k)));

test("early growth fixes only the difference of beta and gamma", async () => {
  const text =
    "infected: I\nS' = -beta*S*I/1e9\nI' = beta*S*I/1e9 - gamma*I\nbeta = 1 in [0.1, 3]\ngamma = 0.5 in [0.01, 2]\nS(0) = 1e9; I(0) = 5";
  const result = await fitted(text, dataOf("I", wobbling(DAYS.map((t) => 5 * exp(0.2 * t)))), ["beta", "gamma"], {
    loss: "log-squares",
  });
  const { beta, gamma } = result.estimates;
  expect([beta.identifiable, gamma.identifiable, beta.se, result.derived.r0.interval]).toEqual([
    false,
    false,
    null,
    [null, null],
  ]);
  expectNear([beta.value - gamma.value], [0.2], 1e-2);
  expect(result.warnings.find(({ code }) => code === "not-identifiable").message).toMatch(/beta, gamma only together/);
});

test("a small epidemic in a population of unknown size does not fix gamma", async () => {
  const text =
    "infected: I\nS' = -beta*S*I/N\nI' = beta*S*I/N - gamma*I\ny = gamma*I\nbeta = 1; gamma = 0.5; N = 5e4\nS(0) = N; I(0) = 10";
  // Kermack and McKendrick's curve is the limit as gamma grows.
  const data = dataOf("y", wobbling(DAYS.map((t) => 900 / Math.cosh(0.2 * t - 3.4) ** 2)));
  const { estimates } = await fitted(text, data, ["beta", { name: "gamma", from: 0.1, to: 30 }, "N", "I(0)"]);
  expect([estimates.gamma.identifiable, estimates.gamma.interval[1]]).toEqual([false, null]);
});

test("a bound, a rival optimum and an idle parameter are named", async () => {
  const data = dataOf("y", wobbling(DAYS.map(() => 4)));
  const bounded = await fitted(LEVEL, data, [{ name: "m", from: 1, to: 3 }]);
  expect([bounded.estimates.m.value, bounded.estimates.m.interval[1], codes(bounded)]).toEqual([3, null, ["on-bound"]]);
  const twofold = await fitted("x' = 0\ny = (m - 5)^2\nm = 4 in [1, 9]", data, ["m"]);
  expect(codes(twofold)).toEqual(["rival-optimum"]);
  expectNear(twofold.estimates.m.interval, [3, 7], 1e-2);
  const idle = await fitted(`${LEVEL}\nz' = u\nu = 1`, data, ["m", "u"]);
  expect([idle.estimates.m.identifiable, idle.estimates.u.interval, codes(idle)]).toEqual([
    true,
    [null, null],
    ["open-interval"],
  ]);
});

test.each([
  [dataOf("y", [1, -2, 3]), ["m"], { loss: "poisson" }, /negative count: y is -2 at t = 2/],
  [dataOf("y", [1, 0, 3]), ["m"], { loss: "log-squares" }, /not above 0/],
  [dataOf("y", [1]), ["m"], {}, /cannot determine/],
  [dataOf("y", [1, 2]), ["y"], {}, /definition/],
  [dataOf("y", [1, 2]), [{ name: "m", from: 2, to: 1 }], {}, /must rise/],
  [dataOf("y", [1, 2]), ["m"], { signal: AbortSignal.abort() }, /abort/],
])("a fit that makes no sense is refused: %#", (data, estimate, options, message) =>
  expect(fitted(LEVEL, data, estimate, options)).rejects.toThrow(message),
);

test("a fitted model is the user's own text with the new values", () => {
  const text = "index: i = 1..2\nx[i]' = a*k[i] + b  # stays\na = 1/3 in [0, 1]; b = (1 +\n  2)  # mine\nk[i] = 2\n";
  const set = new Map(Object.entries({ a: 0.25, b: 1.234, "k[2]": 7, "x[1](0)": 9 }));
  expect(revalued(loadModel(text), set)).toBe(
    "index: i = 1..2\nx[i]' = a*k[i] + b  # stays\na = 0.25 in [0, 1]; b = 1.2340  # mine\nk[i] = 2\n\nk[2] = 7\nx[1](0) = 9\n",
  );
});

// Of 25 fits, fewer than 20 are covered once in a thousand times.
test.each(["squares", "log-squares", "poisson", "negative-binomial"])(
  "the intervals of %s cover the truth",
  async (loss) => {
    expect(Math.min(...(await coverage(library, loss, 25)))).toBeGreaterThanOrEqual(0.8);
  },
);
