// Models as their authors write them, each against the R0 that they would derive by hand.
import { describe, expect, test } from "vitest";
import { analyze, drawFigure, loadModel, simulate, sweep } from "../../src/index.ts";
import { codes, expectClose, rowsOf } from "../support.ts";

const read = (text, options) => analyze(loadModel(text), options);
const CELLS = "infected: I, V\nT' = 2 - T - 3*T*V; I' = 3*T*V - d*I; d = 0.5; T(0) = 2; V(0) = 0.01\n";
const HOSTS = "S' = 1 - b*S*y - S; I' = b*S*y - 2*I; b = 6; a = 3; S(0) = 1; I(0) = 0.01\n";

describe("new infections", () => {
  test.each([
    ["production damped by an exponential", `${CELLS}V' = 4*I*exp(-F) - 6*V; F' = I - F - 0.1*F*I`, 8],
    ["production damped by a drug at rest", `${CELLS}V' = 4*I*(1 - D/(D + 1)) - 6*V; D' = 1 - D`, 4],
    ["shedding that needs water", `${CELLS}V' = 4*I*W - 6*V; W' = 1 - 2*W`, 4],
    ["virions that are used up", `${CELLS}V' = 8*d*I - 6*V - 3*T*V`, 4],
    ["vectors written as what is left", `infected: I, y\n${HOSTS}y' = a*I*(1 - y) - y`, 3],
    ["the same with their number as a state", `infected: I, y\n${HOSTS}y' = a*I*(M - y) - y; M' = 4 - M; M(0) = 4`, 6],
    ["SIRS without an equation for S", "infected: I\nS = 50 - I - R; I' = 0.1*S*I - 2*I; R' = 2*I - R; I(0) = 1", 2.5],
    ["SIS with I taken out", "infected: I\nI' = (b*(1 - I) - g)*I; b = 3; g = 2; I(0) = 0.1", 1.5],
    [
      "a substrate with a yield",
      "infected: P\nP' = u*P*S/(1 + S) - D*P; S' = D*(1 - S) - u*P*S/(1 + S)/y; u = 4; D = 1; y = 0.5; S(0) = 1",
      2,
    ],
    ["SIS multiplied out", "infected: I\nI' = b*I - b*I^2/100 - g*I; b = 3; g = 2; I(0) = 1", 1.5],
    [
      "a risk that saturates",
      "infected: I\nS' = 1 - S*(1 - exp(-3*I)) - S; I' = S*(1 - exp(-3*I)) - 2*I; S(0) = 1; I(0) = 0.1",
      1.5,
    ],
    [
      "a reservoir that grows",
      "infected: I, B\nS' = 1 - 4*S*B - S; I' = 4*S*B - 2*I; B' = B*(1 - B/9) + 3*I - 3*B; S(0) = 1; B(0) = 1",
      3,
    ],
    [
      "a rate written from the others",
      "infected: I\nS' = -b*S*I; R' = g*I; I' = -S' - dR/dt; b = 3; g = 2; S(0) = 0.99; I(0) = 0.01",
      1.5,
    ],
    [
      "isolation that needs a free room",
      "infected: E, I, Q\nS' = 1 - b*S*(I + Q) - S; E' = b*S*(I + Q) - s*E; I' = s*E - I - k*I*B; Q' = k*I*B - 2*Q; B' = 3 - B - k*I*B\nb = 8; s = 5; k = 1; S(0) = 1; I(0) = 0.1",
      8 * (1 / 4 + 3 / 8),
    ],
  ])("%s", async (_, text, r0) => {
    const analysis = await read(text);
    expectClose(analysis.r0, r0, 1e-10);
    expect(codes(analysis)).toEqual([]);
  });

  test("rates that are written from each other in a circle are an error", () => {
    expect(() => loadModel("x' = y'; y' = -dx/dt")).toThrow(
      /x' is defined in terms of itself|y' is defined in terms of itself/,
    );
  });

  test("a burst of virus is not returned to the cells", async () => {
    const text = "infected: I, V\nT' = -T*V; I' = T*V - d*I; V' = n*d*I - 5*V; d = 1; n = 10; T(0) = 1; V(0) = 100";
    expect(await read(text)).toMatchObject({ r0: expect.closeTo(2, 10), warnings: [] });
  });
});

describe("without a finite R0", () => {
  const SEI = "infected: E, I\nS' = -b*S*I; E' = b*S*I - E; I' = E; b = 0.1; S(0) = 9; I(0) = 1";

  test("the regime follows from whether a few infected multiply", async () => {
    const rows = await rowsOf(SEI, { vary: [{ name: "b", values: [0, 0.1] }], metrics: ["r0", "regime", "endemic:I"] });
    expect(rows.map(({ r0 }) => r0)).toEqual([Number.NaN, Number.NaN]);
    expect(rows[0].regime).not.toMatch(/outbreak|oscillating/);
    expect(rows[1]).toMatchObject({ regime: "endemic", "endemic:I": expect.closeTo(10, 8) });
  });

  test("a compartment that nobody leaves is an error where it infects nobody", async () => {
    await expect(read("infected: I, D\nS' = -S*I/(S + D); I' = S*I/(S + D) - I; D' = I; S(0) = 1")).rejects.toThrow(
      /D is listed as infected, but it infects nobody/,
    );
  });

  test("an infection that dies out in a population that never settles is no outbreak", async () => {
    const text = "infected: I\nS' = 1 - b*S*I/(S + I); I' = b*S*I/(S + I) - I; b = 0.5; S(0) = 100; I(0) = 1";
    expect(await read(text)).toMatchObject({ r0: null, regime: null });
  });
});

describe("a population that grows or shrinks", () => {
  const SIS =
    "infected: I\nN = S + I; S' = b*N - c*S*I/N - d*S + g*I; I' = c*S*I/N - (d + a + g)*I\nb = 0.3; d = 0.1; a = 0.4; g = 1; c = 4; S(0) = 190; I(0) = 10";

  // In shares, i' = i (c (1 - i) - a - g - b + a i).
  test.each([0.3, 0.1, 0.02])("is taken in shares, with births at %s", async (b) => {
    const [row] = await rowsOf(SIS, { set: { b }, metrics: ["r0", "regime", "endemic:I"] });
    expectClose(row.r0, 4 / (1.4 + b), 1e-10);
    expectClose(row["endemic:I"], (200 * (2.6 - b)) / 3.6, 1e-8);
    expect(row).toMatchObject({ regime: "endemic", statuses: ["shares", "shares", "shares"] });
  });

  test.each([
    ["births that only match natural deaths", SIS.replace("b*N", "d*N"), 0.1],
    ["an equation for the total", SIS.replace("N = S + I", "N' = (b - d)*N - a*I; N(0) = 200"), 0.3],
    ["rates written as numbers", SIS.replace("b*N", "0.02*N").replace("d*S", "0.1*S").replace("(d +", "(0.1 +"), 0.02],
  ])("is so with %s", async (_, text, b) => {
    const [row] = await rowsOf(text, { metrics: ["endemic:I"] });
    expectClose(row["endemic:I"], (200 * (2.6 - b)) / 3.6, 1e-8);
    expect(row.statuses).toEqual(["shares"]);
  });

  test("takes along vectors that follow it", async () => {
    const text = `infected: I, W
      N = S + I; S' = b*N - 2*S*W/N - d*S + I; I' = 2*S*W/N - (1 + d)*I; M' = 3*N - M*I/N - M; W' = M*I/N - W
      b = 0.2; d = 0.1; S(0) = 100; I(0) = 1; M(0) = 1`;
    expectClose((await read(text)).r0, Math.sqrt((2 * (3 / 1.1)) / (1.2 * 1.1)), 1e-10);
  });

  test("is told its growth rate, and one that does not drift is left alone", async () => {
    const { warnings } = await read(SIS, { set: { c: 1 } });
    expect(warnings).toMatchObject([{ code: "shares", message: expect.stringContaining("0.2,") }]);
    expect((await rowsOf(SIS, { set: { b: 0.1, a: 0 } }))[0].statuses).toEqual(["ok", "ok"]);
  });
});

describe("the reproduction number at a state", () => {
  test("Rt is 1 where the infected peak, also with saturated incidence and treatment", async () => {
    const model = loadModel(
      "infected: I\nN = S + I + R; f = 3*S*I/N/(1 + I/50); c = I + min(I, 4)\nS' = -f; I' = f - c; R' = c; S(0) = 99; I(0) = 1",
    );
    const [{ "peak-time": time }] = await rowsOf(model, { metrics: ["peak-time"], until: 30, rtol: 1e-11 });
    const { curves } = await simulate(model, { at: [0, time], show: ["Rt"], rtol: 1e-11 });
    expect([...curves[0].columns[3]]).toEqual([expect.closeTo((3 * 0.99) / 1.02 / 2, 12), expect.closeTo(1, 7)]);
  });

  test("three groups in a ring have the geometric mean of their numbers", async () => {
    const group = (k) =>
      `S${k}' = -S${k}*I${(k + 1) % 3}; I${k}' = S${k}*I${(k + 1) % 3} - I${k}; S${k}(0) = ${2 ** k}`;
    const [row] = await rowsOf(`infected: I0, I1, I2\n${[0, 1, 2].map(group).join("\n")}`, { metrics: ["r-start"] });
    expectClose(row["r-start"], 2, 1e-12);
  });

  test("an epidemic before the population settles is named, in the cells that have one", async () => {
    const text =
      "infected: I\nS' = -b*S*I - 0.01*S; V' = 0.01*S - 0.1*b*V*I; I' = b*(S + 0.1*V)*I - I; b = 3; S(0) = 1; I(0) = 1e-6";
    const { warnings } = await rowsOf(text, { vary: [{ name: "b", values: [0.5, 3, 20] }], metrics: ["r0"] });
    expect(warnings).toMatchObject([{ code: "epidemic-first", message: expect.stringMatching(/is 3:.*\(at b = 3\)/) }]);
  });

  test("rises count from the row before, a parameter is shown as it is, and the model's own Rt wins", async () => {
    const model = loadModel("C' = 2*k*t; k = 1; Rt = 7");
    const { names, curves } = await simulate(model, { at: [1, 3], show: ["increase:C", "k", "Rt"], set: { k: 2 } });
    expect(names).toEqual(["C", "increase:C", "k", "Rt"]);
    expect(curves[0].columns.slice(1).map((column) => [...column].map((x) => Number(x.toFixed(9))))).toEqual([
      [2, 16],
      [2, 2],
      [7, 7],
    ]);
  });
});

describe("warnings", () => {
  const sir = (s, i, r, rest = "") =>
    `infected: I\nS' = ${s}; I' = ${i}; R' = ${r}\nb = 2; g = 1; S(0) = 0.99; I(0) = 0.01\n${rest}`;
  const of = async (text) => codes(await simulate(loadModel(text), { at: [1] }));

  test.each([
    ["missing-minus", sir("b*S*I", "b*S*I - g*I", "g*I")],
    ["missing-minus", sir("-b*S*I", "b*S*I + g*I", "g*I")],
    ["missing-minus", sir("-b*S*I + v*S", "b*S*I - g*I", "g*I + v*S - v*R", "v = 0.1")],
    ["instant-in-rate", sir("-b*S*I - if(mod(t, 7) == 0, S, 0)", "b*S*I - g*I", "g*I")],
    ["not-a-start", "infected: I\nS' = -S*I/(S_0 + 1); I' = S*I/(S_0 + 1) - I; S_0 = 9"],
  ])("%s is given for %s", async (code, text) => {
    expect(await of(text)).toEqual([code]);
  });

  test.each([
    ["a divisor in another order", sir("-b*S*I/(c*n)", "b/n*S*I/c - g*I", "g*I", "c = 2; n = 3")],
    ["a day's pulse", sir("-b*S*I - if(floor(t) == 5, S, 0)", "b*S*I - g*I", "g*I")],
    ["R0 as a number", sir("-R0*g*S*I/b", "R0*g*S*I/b - g*I", "g*I", "R0 = 3")],
    ["counted births", sir("m*S - b*S*I", "b*S*I - g*I", "g*I", "B' = m*S; m = 0.1")],
    [
      "a burst",
      "infected: I, V\nT' = 1 - b*T*V - m*T; I' = b*T*V - (d + m)*I; V' = n*d*I - b*T*V - c*V\nb = 1; m = 1; d = 1; n = 50; c = 3; T(0) = 1; V(0) = 1",
    ],
    [
      "cells that divide",
      "infected: I\nQ' = 2*r*T - (a + m)*Q; T' = a*Q - (r + m)*T - b*T*I; I' = b*T*I - m*I\nr = 1; a = 1; m = 0.1; b = 1; T(0) = 1; I(0) = 1",
    ],
  ])("none is given for %s", async (_, text) => {
    expect(await of(text)).toEqual([]);
  });

  test.each([
    ["x' = 1; y = [999 1 0]", /separate a list with commas/],
    ["x' = 1_000_000", /as 1000000$/],
    ["Sh' = -Sh*Ih/Nh; Ih' = Sh", /Nh = Sh \+ Ih$/],
    ["x' = beta1 + beta2; beta1 = 1", /^add a line beta2/],
  ])("the fix for %s does no harm", (text, fix) => {
    expect(() => loadModel(text)).toThrow(
      expect.objectContaining({ diagnostics: [expect.objectContaining({ fix: expect.stringMatching(fix) })] }),
    );
  });
});

test("without a sweep: line the axes are transmission and removal, and R0 crosses 1 on them", async () => {
  const model = loadModel(
    "infected: I\nA = 10; mu = 0.01; k = 1; g = 0.2; b = 0.004\nS' = A - b*S*I - mu*S; I' = b*S*I - (g + mu)*I; R' = g*I - k*R; I(0) = 1",
  );
  const { axes, metrics } = await sweep(model, { metrics: ["r0"] });
  expect(axes.map(({ name }) => name)).toEqual(["b", "g"]);
  const below = metrics[0].values.filter((r0) => r0 < 1).length / metrics[0].values.length;
  expect(below).toBeGreaterThan(0.05);
  expect(below).toBeLessThan(0.95);
});

test("a closed epidemic is drawn as an outbreak, with no scale of levels", async () => {
  const model = loadModel("infected: I\nS' = -b*S*I; I' = b*S*I - g*I; b = 2; g = 1; S(0) = 1; I(0) = 1e-3");
  const vary = ["b", "g"].map((name) => ({ name, from: 0.5, to: 3, count: 9 }));
  const { svg } = await drawFigure(await sweep(model, { vary, metrics: ["endemic"] }));
  expect(svg).toContain("Outbreak that burns out");
  expect(svg.match(/<image/g)).toHaveLength(1);
});
