// Equilibria away from the usual branch. Each truth is a closed form, and each is asked of both the algebra and the search.
import { expect, test } from "vitest";
import { analyze, loadModel } from "../../src/index.ts";
import { codes, expectClose, fixture, rowsOf } from "../support.ts";
import { bothWays } from "./methods.ts";

const model = (...lines) => loadModel(lines.join("\n").replaceAll("; ", "\n"));
const geometric = (from, to, count) => Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));

/** `truth` gives a cell's regime and level. */
async function expectCells(subject, name, values, truth) {
  for (const rows of await bothWays(subject, { [name]: values })) {
    expect(rows.map(({ regime, isSure }) => isSure && regime)).toEqual(values.map((value) => truth(value)[0]));
    for (const [k, value] of values.entries()) expectClose(rows[k].level, truth(value)[1], 1e-8);
  }
}

test("an immune response comes in where it can hold the infected cells below their level without it", async () => {
  await expectCells(fixture("ctl"), "c", geometric(1e-3, 1, 40), (c) => ["endemic", (Math.min(17, 0.2 / c) * 13) / 3]);
  const { equilibria } = await analyze(fixture("ctl"));
  expect(equilibria.map(({ stability, state }) => [stability, state.z > 0])).toEqual([
    ["unstable", false],
    ["unstable", false],
    ["stable", true],
  ]);
});

test("vaccinators come in where the risk is high enough", () =>
  expectCells(fixture("imitation"), "w", [5, 20, 40, 100], (w) => ["endemic", Math.min(0.03, 1 / w)]));

test("with perfect transmission from the mother the uninfected die out", () =>
  expectCells(fixture("wolbachia"), "f", [0.5, 0.8, 0.95], (f) => ["bistable", (f - 0.06) / 1e-4]));

test("a predator can be driven out by a disease of its prey", async () => {
  const prey = model(
    "infected: I; b = 1; S(0) = 1; P(0) = 1; I(0) = 0.1",
    "S' = S*(1 - S - I) - b*S*I - S*P; I' = b*S*I - 0.2*I; P' = S*P - 0.5*P",
  );
  await expectCells(prey, "b", [0.1, 0.3, 0.5, 2], (b) =>
    b < 0.4 ? ["disease-free", 0] : ["endemic", (1 - 0.2 / b) / (1 + b)],
  );
});

test("an infection that needs another is let in once that is there", async () => {
  const satellite = model(
    "infected: B, D; c = 1; S(0) = 0.9; B(0) = 0.1",
    "S' = 0.1 - 0.1*S - S*B; B' = S*B - 0.2*B - c*B*D; D' = c*B*D - 0.3*D",
  );
  const level = (c) => (0.3 / c > 0.4 ? 0.4 : 0.3 / c + (0.1 / (0.1 + 0.3 / c) - 0.2) / c);
  await expectCells(satellite, "c", geometric(0.1, 10, 15), (c) => ["endemic", level(c)]);
});

test("a pathogen that outgrows its clearance only from a large dose is found", async () => {
  // The larger root of (1 - B/1000)(1 + B) = m.
  const upper = (m) => 499.5 + Math.sqrt(499.5 ** 2 - 1000 * (m - 1));
  await expectCells(fixture("high-dose-persists"), "m", [2, 10, 150, 250, 251], (m) =>
    m < 250.5 ? ["bistable", upper(m)] : ["disease-free", 0],
  );
});

test("reinfection keeps tuberculosis going far below its threshold", () =>
  // From mpmath.
  expectCells(fixture("tb-reinfection"), "b", [5.187], () => ["bistable", 10852.570223511546]));

test("deaths that shrink the host population fold the diagram back", async () => {
  const malaria = model(
    "infected: I, V; a = 0.1; S(0) = 1e4; U(0) = 1e3; I(0) = 1; N = S + I",
    "S' = 1 - a*S*V/N - 1e-4*S + 0.03*I; I' = a*S*V/N - 0.0401*I",
    "U' = 100 - a*U*I/N - 0.1*U; V' = a*U*I/N - 0.1*V",
  );
  // With N = 1e4 - 100 I: 0.0401 N (0.1 N + a I) = 1000 a² (N - I).
  const upper = (a) => {
    const [p, q, r] = [4.01 * (10 - a), 101_000 * a * a + 401 * a - 8020, 401_000 - 1e7 * a * a];
    const I = (-q + Math.sqrt(q * q - 4 * p * r)) / (2 * p);
    return I + (1000 * a * I) / (a * I + 1000 - 10 * I);
  };
  await expectCells(malaria, "a", [0.05, 0.1, 0.15, 0.3], (a) => [a > 0.2003 ? "endemic" : "bistable", upper(a)]);
});

test("the disease-free state of a stiff model is found where states rest at exactly zero, for any gain", async () => {
  for (const rows of await bothWays(fixture("innate-response"), { s: geometric(1, 1e8, 17) })) {
    for (const { r0 } of rows) expectClose(r0, 2, 1e-9);
  }
});

test("a host collapses where the infected share outruns its births", () =>
  // At rest S/N = 0.23/beta, and 0.4 (1 - N/K) = beta - 0.2.
  expectCells(fixture("host-collapse"), "beta", [0.2, 0.3, 0.59, 0.61, 2], (beta) =>
    beta < 0.23
      ? ["disease-free", 0]
      : beta > 0.6
        ? ["collapse", 0]
        : ["endemic", 1e4 * (1.5 - beta / 0.4) * (1 - 0.23 / beta)],
  ));

test("rounding at R0 = 1 makes no second equilibrium", async () => {
  const beta = Array.from({ length: 41 }, (_, k) => 0.23 * (1 + (k - 20) * 4e-14));
  await expectCells(fixture("host-collapse"), "beta", beta, () => ["disease-free", 0]);
});

test("a host that needs mates collapses past its cycles, and one that regrows from any trough does not", async () => {
  const host = (growth) =>
    model("infected: I; d = 0.5; S(0) = 1; I(0) = 0.01", `S' = S*${growth} - S*I/(1 + S); I' = S*I/(1 + S) - d*I`);
  const regimes = async (subject, d) =>
    (await bothWays(subject, { d })).map((rows) => rows.map(({ regime }) => regime));
  const allee = ["endemic", "collapse", "collapse"];
  expect(await regimes(host("(1 - S)*(S - 0.3)"), [0.47, 0.3, 0.1])).toEqual([allee, allee]);
  expect(await regimes(host("(1 - S/30)"), [0.3, 0.05])).toEqual([0, 1].map(() => ["oscillating", "oscillating"]));
});

test("births without deaths have no disease-free state, however the rates round", async () => {
  const growing = model(
    "infected: I; m = 0.01; S(0) = 1000; T(0) = 300",
    "S' = 12.41 - 1e-4*S*I + m*(T - S); T' = 7.234 + m*(S - T); I' = 1e-4*S*I - 0.2*I",
  );
  for (const rows of await bothWays(growing, { m: geometric(1e-3, 1, 50) }))
    expect(rows.filter(({ r0 }) => r0 !== null)).toEqual([]);
});

test("two strains that are alike rest on a line, which is flagged and is no oscillation", async () => {
  const twins = model(
    "infected: I, J; b = 0.6; S(0) = 0.9; I(0) = 0.07; J(0) = 0.03",
    "S' = 0.02 - 0.02*S - 0.6*S*I - b*S*J; I' = 0.6*S*I - 0.2*I; J' = b*S*J - 0.2*J",
  );
  const rows = await rowsOf(twins, {
    vary: [{ name: "b", values: [0.59, 0.6] }],
    metrics: ["r0", "regime", "endemic"],
  });
  expect(rows.map(({ regime, statuses }) => [regime, ...statuses])).toEqual([
    ["endemic", "ok", "ok", "ok"],
    ["endemic", "ok", "doubtful", "doubtful"],
  ]);
  expectClose(rows[1].endemic, 0.2 / 3, 1e-8);
  expect(codes(rows)).toEqual(["line-of-equilibria"]);
});

test("where a switch in the rates holds the infection, no cell is ok", async () => {
  const switched = model(
    "infected: I; S(0) = 1; I(0) = 1e-3; b = if(I < 0.01, 2, 0.1)",
    "S' = 0.1 - 0.1*S - b*S*I; I' = b*S*I - 0.5*I",
  );
  const [row] = await rowsOf(switched, { metrics: ["r0", "regime", "endemic"] });
  expect(row.statuses.map((status) => status === "ok")).toEqual([true, false, false]);
});
