import { expect, test } from "vitest";
import { catalog, loadModel, sweep } from "../../src/index.ts";
import { expectClose, fixture, relativeError, rowsOf } from "../support.ts";

/** By hand: A, Q and I are multiples of E at rest, S/N is 1/R0, and the deaths of I set N. */
function seaqir({
  Pi,
  mu,
  eta,
  zeta_se,
  zeta_sa,
  zeta_si,
  theta,
  sigma,
  alpha,
  omega,
  varpi,
  varrho,
  phi,
  tau,
  beta,
  rho,
  delta,
}) {
  const onset = (1 - theta - sigma) * omega;
  const leaveE = theta * varpi + sigma * alpha + onset + mu;
  const a = (theta * varpi) / (tau + mu);
  const q = (sigma * alpha) / (phi * varrho + (1 - phi) * beta + mu);
  const i = (onset + phi * varrho * q) / (rho + mu + delta);
  const r0 = (eta * (zeta_se + zeta_sa * a + zeta_si * i)) / leaveE;
  return { r0, I: r0 > 1 ? (i * Pi * (r0 - 1)) / (r0 * leaveE - delta * i) : 0 };
}

const own = Object.fromEntries(loadModel("seaqir").parameters.map(({ name, value }) => [name, value]));
/** The same equations in a shape for which no formulas are derived, so that the kernel's search runs. */
const disguised = loadModel(catalog.get("seaqir").replace(/^(R'|dR\/dt) *=/m, "$1 = min(I, 0) +"));
const ways = [
  ["formulas", loadModel("seaqir")],
  ["search", disguised],
];

test.each(ways)("every cell of a 300 by 300 seaqir plane agrees with the closed form, by %s", async (_, model) => {
  const vary = [
    { name: "sigma", from: 0, to: 0.2, count: 300 },
    { name: "alpha", from: 0.01, to: 0.6, count: 300 },
  ];
  const { axes, metrics, cells } = await sweep(model, { vary, metrics: ["r0", "endemic:I"] });
  const worst = { r0: 0, I: 0 };
  let endemic = 0;
  for (let cell = 0; cell < cells; cell++) {
    const truth = seaqir({ ...own, sigma: axes[0].values[cell % 300], alpha: axes[1].values[Math.floor(cell / 300)] });
    worst.r0 = Math.max(worst.r0, relativeError(metrics[0].values[cell], truth.r0));
    worst.I = Math.max(worst.I, relativeError(metrics[1].values[cell], truth.I));
    endemic += Number(truth.I > 0);
  }
  expect(endemic).toBeGreaterThan(20_000);
  expect(worst.r0).toBeLessThan(1e-13);
  expect(worst.I).toBeLessThan(1e-9);
  expect(metrics.every(({ status }) => status.every((code) => code === 0))).toBe(true);
});

test.each(ways)("the endemic level holds right up to the threshold, by %s", async (_, model) => {
  const critical = own.eta / seaqir(own).r0;
  const gaps = [1e-2, 1e-4, 1e-6, 1e-7, 1e-9, 1e-11, 0, -1e-11, -1e-6];
  const values = gaps.map((gap) => critical * (1 + gap));
  const rows = await rowsOf(model, { vary: [{ name: "eta", values }], metrics: ["endemic:I", "regime"] });
  expect(rows.map(({ regime }) => regime)).toEqual(gaps.map((gap) => (gap > 0 ? "endemic" : "disease-free")));
  for (const [k, gap] of gaps.entries()) {
    // One rounding of R0 moves the level by 1e-16 / (R0 - 1), in the closed form too.
    if (gap > 0) expectClose(rows[k]["endemic:I"], seaqir({ ...own, eta: values[k] }).I, Math.max(1e-8, 1e-15 / gap));
    else expect(rows[k]["endemic:I"]).toBe(0);
  }
});

test("a backward bifurcation agrees with its quadratic in every cell", async () => {
  const model = loadModel(`infected: I
    S' = mu - mu*S - beta*S*I
    I' = beta*S*I - (gamma + mu)*I - care*I/(1 + I/beds)
    beta = 1\nbeds = 0.01\nmu = 0.1\ngamma = 0.2\ncare = 1\nS(0) = 1`);
  const vary = [
    { name: "beta", from: 0.3, to: 1.6, count: 80 },
    { name: "beds", from: 1e-5, to: 1, count: 80, log: true },
  ];
  const { axes, metrics, warnings } = await sweep(model, { vary, metrics: ["endemic:I", "regime"] });
  expect(warnings).toEqual([]);
  let bistable = 0;
  for (const [cell, level] of metrics[0].values.entries()) {
    const [beta, beds] = [axes[0].values[cell % 80], axes[1].values[Math.floor(cell / 80)]];
    // beta mu (beds + I) = (mu + beta I) (0.3 (beds + I) + beds)
    const [a, b, c] = [0.3 * beta, 1.3 * beds * beta + 0.03 - 0.1 * beta, beds * (0.13 - 0.1 * beta)];
    const I = (Math.sqrt(b * b - 4 * a * c) - b) / (2 * a);
    const trace = -0.1 - beta * I + (beds * I) / (beds + I) ** 2;
    const expected = I > 0 && (trace < 0 || beta > 1.3) ? I : 0;
    expectClose(level, expected, 1e-8);
    bistable += Number(expected > 0 && beta < 1.3);
  }
  expect(bistable).toBeGreaterThan(1000);
});

test("R0 of host and vector is the square root of its cycle", async () => {
  const values = [0, 0.1, 2, 50];
  const rows = await rowsOf(fixture("host-vector"), { vary: [{ name: "m", values }], metrics: ["r0"] });
  for (const [k, m] of values.entries())
    expectClose(rows[k].r0, Math.sqrt((m * 0.09 * 0.05 * 0.09) / ((0.01 + 1 / 25550) * 0.19 * 0.1)), 1e-13);
});
