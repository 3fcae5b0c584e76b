import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, catalog, loadModel, STATUSES, sensitivity, sweep, threshold } from "../../src/index.ts";
import { cellOf, expectNear } from "./helpers.ts";

const { exp, log, sqrt } = Math;

/** Shulgin, Stone and Agur 1998: the ordinary R0 times the mean of S between two pulses. */
const pulsed = (T, p, mu = 0.02) =>
  (1800 / (100 + mu)) * (1 - (p * Math.expm1(mu * T)) / (mu * T * (p + Math.expm1(mu * T))));

test("every cell of a plane of pulse interval by coverage has its closed form", async () => {
  const vary = [
    { name: "T", from: 0.01, to: 50, count: 40, log: true },
    { name: "p", from: 0, to: 1, count: 41 },
  ];
  const { axes, metrics } = await sweep(loadModel("pulse-vaccination"), { vary, workers: 1 });
  expect(metrics.map(({ name }) => name)).toEqual(["r0"]);
  expect(new Set(metrics[0].status)).toEqual(new Set([STATUSES.indexOf("ok")]));
  const truths = [...axes[1].values].flatMap((p) => [...axes[0].values].map((T) => pulsed(T, p)));
  expectNear([...metrics[0].values], truths, 1e-8);
});

test("threshold and sensitivity agree with that closed form", async () => {
  const model = loadModel("pulse-vaccination");
  const { crossings } = await threshold(model, { vary: { name: "p", from: 0, to: 1 } });
  expectNear(
    crossings.map(({ value }) => pulsed(2, value)),
    [1],
    1e-8,
  );
  const { results } = await sensitivity(model, { method: "local", workers: 1 });
  const slope = log(pulsed(2 * exp(1e-4), 0.5) / pulsed(2 * exp(-1e-4), 0.5)) / 2e-4;
  expectNear([results.r0.T.elasticity, results.r0.beta.elasticity], [slope, 1], 1e-5);
});

test.each([...catalog].filter(([, text]) => !text.includes("period:")))(
  "constant rates with a period give the ordinary R0: %s",
  async (_, text) => {
    const { r0 } = await analyze(loadModel(text));
    for (const period of [0.5, 365]) {
      const found = await analyze(loadModel(`${text}\nperiod: ${period}`));
      if (r0 === null) expect(found.r0).toBeNull();
      else expectNear([found.r0, found.periodic.averagedR0], [r0, r0], 2e-8);
    }
  },
);

/** The exponential of a 2 by 2 matrix with real eigenvalues. */
function exponential([a, b, c, d]) {
  const [mean, gap] = [(a + d) / 2, sqrt(((a - d) / 2) ** 2 + b * c)];
  const [even, odd] = [Math.cosh(gap), gap ? Math.sinh(gap) / gap : 1];
  return [even + odd * (a - mean), odd * b, odd * c, even + odd * (d - mean)].map((entry) => exp(mean) * entry);
}

test("SEIR with terms and holidays has the R0 of its matrix exponentials, however the terms are written", async () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((k) => k / 100);
  const rates = fc.tuple(between(1, 90), between(0, 20), between(1, 40), between(1, 40), between(0.1, 0.9));
  const property = fc.asyncProperty(rates, fc.nat(2), async ([term, holiday, sigma, gamma, end], form) => {
    const beta = [
      `beta = if(mod(t, 1) < ${end}, ${term}, ${holiday})`,
      `beta = 3\nevery 1 from 7: beta = ${term}\nevery 1 from ${end}: beta = ${holiday}`,
      `beta = if(open == 1, ${term}, ${holiday})\nopen = 0\nwhen mod(t, 1) < ${end}: open = 1\nwhen mod(t, 1) > ${end}: open = 0`,
    ][form];
    const text = `period: 1\ninfected: E, I\nS' = -beta*S*I\nE' = beta*S*I - ${sigma}*E\nI' = ${sigma}*E - ${gamma}*I\nS(0) = 1\n${beta}`;
    const { r0 } = await analyze(loadModel(text));
    const radiusAt = (divisor) => {
      const over = (contact, time) =>
        exponential([-sigma, contact / divisor, sigma, -gamma].map((rate) => rate * time));
      const [A, B] = [over(term, end), over(holiday, 1 - end)];
      const half = (A[0] * B[0] + A[1] * B[2] + A[2] * B[1] + A[3] * B[3]) / 2;
      return half + sqrt(half ** 2 - exp(-sigma - gamma));
    };
    expect(radiusAt(r0 * (1 - 1e-7))).toBeGreaterThan(1);
    expect(radiusAt(r0 * (1 + 1e-7))).toBeLessThan(1);
  });
  await fc.assert(property, { seed: 18, numRuns: 60 });
});

const SIR = "period: 1\ninfected: I\nI' = beta*S*I - 3*I\nbeta = 6\n";

test.each([
  // The mean of a logistic population is K times 1 + log(1 - h)/r.
  [
    "hosts that breed and are harvested",
    `${SIR}S' = 2*S*(1 - S) - beta*S*I\nS(0) = 1e-3\nevery 1 from 0.3: S = S/2`,
    2 + log(0.5),
  ],
  ["births in one pulse", `${SIR}S' = -0.1*S - beta*S*I\nevery 1: S = S + 0.2`, 4],
  ["a cull of the infected", `${SIR}S' = -beta*S*I\nS(0) = 1\nevery 0.5: I = I/2`, 6 / (3 + 2 * log(2))],
  ["a cull of them all", `${SIR}S' = -beta*S*I\nS(0) = 1\nevery 1: I = 0`, 0],
  [
    "immunity that ends in a pulse",
    `${SIR}S' = -beta*S*I\nR' = 3*I\nS(0) = 0.3\nR(0) = 0.7\nevery 1: S = S + R/9, R = 8*R/9`,
    2,
  ],
  ["a lockdown that no trace of infection sets off", `${SIR}S' = -beta*S*I\nS(0) = 1\nwhen I > 0.1: beta = 1`, 2],
  [
    "two strains with opposite seasons and deep troughs",
    "period: 1\ninfected: A, B\nA' = new(300*(1 + cos(2*pi*t))*A) - 200*A\nB' = new(320*(1 - cos(2*pi*t))*B) - 200*B",
    1.6,
  ],
  [
    "five groups that mix alike",
    "period: 2\nindex: i, j = 1..5\ninfected: I\nf[i] = (1 + sin(pi*t))*S[i]*sum(j, I[j])\nS[i]' = i - S[i] - f[i]\nI[i]' = f[i] - 4*I[i]",
    15 / 4,
  ],
])("the periodic R0 with %s", async (_, text, r0) => {
  const { values, status } = await cellOf(text, ["r0"]);
  expect(status).toBe("ok");
  expectNear(values, [r0], 1e-7);
});

test.each([
  [
    "period: 1\ninfected: I\nN = S + I\nS' = 0.5*N - 0.1*S - b*S*I/N\nI' = b*S*I/N - 1.1*I\nS(0) = 9\nb = 3 + sin(2*pi*t)",
    "shares",
    2,
  ],
  [`${SIR}S' = 1 - S - beta*S*I\nevery 1: I = I + 1e-6`, "no-dfe", Number.NaN],
  [`${SIR}S' = -beta*S*I\nevery 1: S = S + 1`, "no-dfe", Number.NaN],
  [`${SIR}S' = -beta*S*I\nS(0) = 1\nevery 1: S = 1.1*S`, "no-dfe", Number.NaN],
  [`${SIR}S' = -beta*S*I\nS(0) = 1\nevery 1: I = 30*I`, "failed", Number.NaN],
])("the periodic R0 of %j is %s", async (text, expected, r0) => {
  const { values, status } = await cellOf(text, ["r0"]);
  expect([status, values[0]]).toEqual([expected, r0 ? expect.closeTo(r0, 7) : r0]);
});

test("a small elasticity of the periodic R0 is not lost in its noise", async () => {
  // Without seasons, R0 is in proportion to sigma/(sigma + mu).
  const { results } = await sensitivity(loadModel("measles"), {
    method: "local",
    set: { amplitude: 1e-4 },
    workers: 1,
  });
  expectNear([results.r0.sigma.elasticity], [0.02 / (365 / 8 + 0.02)], 1e-4);
});

test("the averaged value can lie on the wrong side of 1", async () => {
  const set = { beta0: 12.6, amplitude: 0.8, sigma: 12, gamma: 12 };
  const { r0, periodic } = await analyze(loadModel("measles"), { set });
  expectNear([periodic.averagedR0], [(12.6 * 12) / 12.02 ** 2], 1e-9);
  expect([r0 < 1, periodic.averagedR0 > 1]).toEqual([true, true]);
});

const forced = (forcing, lines = "") => `infected: I\nI' = new((${forcing})*I) - I\n${lines}`;

test.each([
  [forced("2 + cos(2*pi*t/365.25)", "period: 365"), /does not repeat[\s\S]*write period: 365.25/],
  [forced("if(1000 < t < 1001, 1, 2)", "period: 1"), /does not repeat/],
  [forced("2", "period: 1\nevery 0.3: I = I/2"), /an event every 0.3 does not repeat/],
  [forced("2", "period: 1\nat 3: I = I/2"), /no periodic R0/],
  [forced("2", "period: -1"), /above 0/],
])("%j is refused", (text, message) => expect(analyze(loadModel(text))).rejects.toThrow(message));

test("a period that only some cells have makes the others invalid, and endemic points to mean", async () => {
  const model = loadModel(forced("2 + cos(w*t)", "period: 2*pi\nw = 1"));
  const vary = [{ name: "w", values: [1, 1.5, 2] }];
  const { metrics } = await sweep(model, { vary, workers: 1 });
  expect([...metrics[0].status].map((code) => STATUSES[code])).toEqual(["ok", "invalid", "ok"]);
  await expect(sweep(model, { vary, metrics: ["endemic:I"] })).rejects.toThrow(/mean:I/);
});

test.each([
  [forced("2 + cos(2*pi*t/365)*sin(2*pi*t/73)"), "365"],
  [forced("2 + mod(t, 2) + mod(t, 3)"), "6"],
  [forced("2", "T = 4\nevery T: I = I/2"), "T"],
  [forced("2 + cos(t)*exp(-t)"), undefined],
  [forced("2", "at 4: I = I/2"), undefined],
])("%j is frozen, and gets the period %s suggested", async (text, period) => {
  const { status, warnings } = await cellOf(text, ["r0"]);
  expect([status, /period: (.*)"/.exec(warnings.find(({ code }) => code === "frozen").fix)?.[1]]).toEqual([
    "frozen",
    period,
  ]);
});
