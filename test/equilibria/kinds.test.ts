import { expect, test } from "vitest";
import { analyze, loadModel } from "../../src/index.ts";
import { codes, expectClose, fixture, rowsOf } from "../support.ts";

const model = (...lines) => loadModel(lines.join("\n").replaceAll("; ", "\n"));
const verdicts = ({ equilibria }) => equilibria.map(({ stability }) => stability);

test("several groups: R0 is the spectral radius of the contact matrix", async () => {
  const { r0, equilibria, nextGeneration } = await analyze(
    model(
      "infected: I1, I2; S1(0) = 0.3; S2(0) = 0.7; a = 3; b = 1; c = 0.5; d = 2",
      "S1' = I1 - S1*(a*I1 + b*I2); I1' = S1*(a*I1 + b*I2) - I1",
      "S2' = I2 - S2*(c*I1 + d*I2); I2' = S2*(c*I1 + d*I2) - I2",
    ),
  );
  expectClose(r0, 1.15 + Math.sqrt(0.25 ** 2 + 0.3 * 0.35), 1e-14);
  expect(nextGeneration.shares).toBeNull();
  expect(equilibria[1].eigenvalues).toHaveLength(2);
  expectClose(equilibria[1].state.S1 + equilibria[1].state.I1, 0.3, 1e-14);
});

const strains = model(
  "infected: I, J; mu = 0.02; b1 = 0.6; b2 = 0.4; g = 0.18; S(0) = 1",
  "S' = mu - mu*S - b1*S*I - b2*S*J; I' = b1*S*I - (g + mu)*I; J' = b2*S*J - (g + mu)*J",
);

test("two strains: each has its equilibrium on the boundary, and the fitter excludes the other", async () => {
  const analysis = await analyze(strains);
  expectClose(analysis.r0, 3, 1e-14);
  expect(verdicts(analysis)).toEqual(["unstable", "stable", "unstable"]);
  const [, first, second] = analysis.equilibria.map(({ state }) => state);
  expect([first.J, second.I]).toEqual([0, 0]);
  expectClose(first.I, (0.02 * 2) / 0.6, 1e-12);
  expectClose(second.J, 0.02 / 0.4, 1e-12);
});

test("two infections that persist only together are found below both thresholds", async () => {
  const analysis = await analyze(
    model(
      "infected: A, B, C; b = 0.9; boost = 30; S(0) = 1; fa = b*(A + C); fb = b*(B + C)",
      "S' = A + B - (fa + fb)*S; A' = fa*S - boost*fb*A - A + C; B' = fb*S - boost*fa*B - B + C",
      "C' = boost*(fb*A + fa*B) - 2*C",
    ),
  );
  expectClose(analysis.r0, 0.9, 1e-12);
  expect(analysis.regime).toBe("bistable");
});

const logistic = model(
  "infected: I; r = 0.5; K = 1000; beta = 0.002; d = 0.4; S(0) = 10; I(0) = 1",
  "S' = r*S*(1 - S/K) - beta*S*I; I' = beta*S*I - d*I",
);

test("a logistic disease-free state moves with the carrying capacity", async () => {
  const values = [100, 199, 201, 1e4];
  const rows = await rowsOf(logistic, { vary: [{ name: "K", values }], metrics: ["r0", "endemic:I"] });
  expect(rows.warnings).toEqual([]);
  for (const [k, K] of values.entries()) {
    expectClose(rows[k].r0, K / 200, 1e-13);
    expectClose(rows[k]["endemic:I"], Math.max(0, 250 * (1 - 200 / K)), 1e-10);
  }
});

test("a disease that wipes out its hosts collapses", async () => {
  const lethal = model(
    "infected: I; beta = 1; d = 0.3; S(0) = 100; N = S + I",
    "S' = 0.2*N*(1 - N/200) - 0.1*S - beta*S*I/N; I' = beta*S*I/N - (d + 0.1)*I",
  );
  const rows = await rowsOf(lethal, {
    vary: [{ name: "beta", values: [0.5, 0.59, 0.61, 2] }],
    metrics: ["regime", "endemic:N"],
  });
  expect(rows.map(({ regime }) => regime)).toEqual(["endemic", "endemic", "collapse", "collapse"]);
  expect(rows[3]).toMatchObject({ "endemic:N": 0, statuses: ["ok", "ok"] });
  expectClose(rows[1]["endemic:N"], 1000 * (0.1 - 0.3 * (1 - 0.4 / 0.59)), 1e-9);
});

test("a population that grows for ever under mass action has no disease-free state", async () => {
  const growing = model(
    "infected: I; b = 0.02; S(0) = 99; I(0) = 1; N = S + I",
    "S' = b*N - 0.01*S - 0.5*S*I + 0.1*I; I' = 0.5*S*I - 0.11*I",
  );
  const [row] = await rowsOf(growing, { metrics: ["r0"] });
  expect(row).toEqual({ r0: Number.NaN, statuses: ["no-dfe"] });
});

test("a Hopf bifurcation lies where the trace of the Jacobian changes sign", async () => {
  // The Rosenzweig-MacArthur equations: the endemic state at S = 1 loses stability at K = 3.
  const cycles = model("infected: I; K = 2; S(0) = 1", "S' = S*(1 - S/K) - 2*S*I/(1 + S); I' = 2*S*I/(1 + S) - I");
  const rows = await rowsOf(cycles, {
    vary: [{ name: "K", values: [0.9, 2, 2.999999, 3.000001, 10] }],
    metrics: ["regime", "endemic:I"],
  });
  expect(rows.map(({ regime }) => regime)).toEqual([
    "disease-free",
    "endemic",
    "endemic",
    "oscillating",
    "oscillating",
  ]);
  expect(rows[4].statuses).toEqual(["ok", "unstable"]);
  expectClose(rows[4]["endemic:I"], 0.9, 1e-12);
});

test("formulas do not pass an unstable state as stable", async () => {
  // Immunity that wanes through six stages delays the return of the susceptible, which makes a cycle.
  const stages = [1, 2, 3, 4, 5, 6].map((k) => `R${k}' = ${k === 1 ? "I" : `w*R${k - 1}`} - (w + mu)*R${k}`);
  const waning = model(
    "infected: I; beta = 5; w = 0.1; mu = 1e-4; S(0) = 1",
    "S' = mu - mu*S - beta*S*I + w*R6; I' = beta*S*I - (1 + mu)*I",
    ...stages,
  );
  const values = Array.from({ length: 40 }, (_, k) => 1.01 * 1.15 ** k);
  const rows = await rowsOf(waning, { vary: [{ name: "beta", values }], metrics: ["regime"] });
  expect(new Set(rows.map(({ regime }) => regime))).toEqual(new Set(["endemic", "oscillating"]));
  for (const [k, beta] of values.entries()) {
    const { equilibria } = await analyze(waning, { set: { beta } });
    expect(rows[k].regime).toBe(equilibria[1].stability === "stable" ? "endemic" : "oscillating");
  }
});

test("incidence that is quadratic in the infected has R0 = 0 and still a stable endemic state", async () => {
  const analysis = await analyze(model("infected: I; S(0) = 1", "S' = 2 - 2*S - 10*S*I^2; I' = 10*S*I^2 - 2*I"));
  expect([analysis.r0, analysis.regime]).toEqual([0, "bistable"]);
  expectClose(analysis.equilibria[1].state.I, 0.5 + Math.sqrt(0.05), 1e-12);
  expectClose(analysis.equilibria[2].state.I, 0.5 - Math.sqrt(0.05), 1e-12);
});

test("head counts of 1e11 stand beside fractions of 1e-6", async () => {
  const { r0, equilibria } = await analyze(
    model(
      "infected: I, W; K = 1e11; S(0) = K",
      "S' = 1e-4*(K - S) - 600*S*W; I' = 600*S*W - 0.1*I; W' = 1e-15*I - 0.2*W",
    ),
  );
  expectClose(r0, 3, 1e-13);
  expectClose(equilibria[1].state.W, 2e-4 / 600, 1e-12);
  expect(equilibria[1].stability).toBe("stable");
});

test("at R0 = 1 the disease-free state is neutral", async () => {
  const analysis = await analyze(strains, { set: { b1: 0.2, b2: 0.1 } });
  expect([analysis.regime, ...verdicts(analysis)]).toEqual(["disease-free", "neutral"]);
  expect(analysis.equilibria[0].routhFirstColumn).toContain(0);
});

test("shares of R0 are the infections caused from each compartment", async () => {
  const { nextGeneration } = await analyze(
    model("infected: E, I; S(0) = 1", "S' = -(0.2*E + 0.6*I)*S; E' = (0.2*E + 0.6*I)*S - 0.5*E; I' = 0.5*E - 0.25*I"),
  );
  expectClose(nextGeneration.shares.E, 0.4, 1e-14);
  expectClose(nextGeneration.shares.I, 2.4, 1e-14);
});

test("people who start immune in a closed population make R0 an effective number", async () => {
  const analysis = await analyze(fixture("sir-closed"), { set: { "R(0)": 1000 } });
  expectClose(analysis.r0, 1, 1e-14);
  expect(codes(analysis)).toEqual(["starts-immune"]);
});

test("vaccination without waning leaves nobody susceptible in a closed population", async () => {
  const analysis = await analyze(model("infected: I; S(0) = 1", "S' = -S*I - 0.01*S; V' = 0.01*S; I' = S*I - 0.5*I"));
  expect([analysis.r0, ...codes(analysis)]).toEqual([0, "epidemic-first", "nobody-susceptible"]);
});

test("rates that depend on t are frozen at t = 0, and flagged", async () => {
  const rows = await rowsOf(
    model("infected: I; S(0) = 1", "S' = I - 2*(1 + cos(t))*S*I; I' = 2*(1 + cos(t))*S*I - I"),
    {},
  );
  expect(rows[0].statuses).toEqual(["frozen", "frozen"]);
  expectClose(rows[0].r0, 4, 1e-14);
  expectClose(rows[0].endemic, 0.75, 1e-12);
  expect(codes(rows)).toEqual(["frozen"]);
});

test("a cell that cannot be computed leaves its neighbours alone", async () => {
  const divided = model("infected: I; d = 1; S(0) = 1", "S' = 1 - S - 4*S*I; I' = 4*S*I - I/d");
  const rows = await rowsOf(divided, { vary: [{ name: "d", values: [1, 0, -1, 2] }] });
  expect(rows.map(({ statuses }) => statuses[0])).toEqual(["ok", "failed", "failed", "ok"]);
  expect([rows[0].r0, rows[3].r0]).toEqual([4, 8]);
});

test.each([
  [
    "a compartment that feeds the infection is left out",
    ["infected: I", "S' = -S*I; E' = S*I - E; I' = E - I; S(0) = 1"],
    /\bE\b/,
  ],
  ["an infectious compartment is left out", ["infected: E", "S' = -S*I; E' = S*I - E; I' = E - I; S(0) = 1"], /\bI\b/],
  [
    "a compartment that nobody leaves is listed",
    ["infected: I, R", "S' = -S*I; I' = S*I - I; R' = I; S(0) = 1"],
    /\bR\b/,
  ],
  ["nothing infects", ["infected: I", "S' = -S; I' = -I; S(0) = 1"], /new.infection/],
  ["there is no infected: line", ["x' = -x"], /infected:/],
])("a mistake is named: %s", async (_, lines, says) => {
  await expect(analyze(model(...lines))).rejects.toThrow(says);
});

test("a flow that changes its coefficient on the way is a warning", async () => {
  const analysis = await analyze(
    model("infected: E, I; a = 0.2; k = 0.3; g = 0.1; S(0) = 1", "S' = -S*I; E' = S*I - a*E; I' = k*E - g*I; R' = g*I"),
  );
  expect(analysis.warnings).toHaveLength(1);
  expect(analysis.warnings[0].message).toMatch(/\bE\b.*\bI\b/);
});

test("the endemic level of a counter is refused", async () => {
  await expect(rowsOf(fixture("sirs-counter"), { metrics: ["endemic:C"] })).rejects.toThrow(/counter/);
});
