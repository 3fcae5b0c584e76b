import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { assets as nodeAssets } from "../../src/figure/assets.node.ts";
import { exportFigure } from "../../src/figure/export.ts";
import { isolines } from "../../src/figure/plots/isolines.ts";
import { INK } from "../../src/figure/style.ts";
import { drawFigure } from "./drawing.ts";
import { EXAMPLES } from "./examples.ts";
import { imageOf, pathsOf, pointOf, textsOf, valuesAt } from "./reading.ts";
import { BETA, endemic, r0, SIGMA, sweepOf } from "./results.ts";

/** A line's corners, and the points between them. */
const samples = (line) =>
  line.flatMap((b, i) =>
    i ? [0, 0.25, 0.5, 0.75, 1].map((s) => b.map((to, k) => line[i - 1][k] * (1 - s) + to * s)) : [],
  );

describe("the R0 = 1 line", () => {
  test.each([
    ["linear axes", SIGMA, BETA],
    ["log axes", { ...SIGMA, from: 1e-4, to: 1, log: true }, { ...BETA, from: 0.01, to: 10, log: true }],
    ["one axis of each kind", SIGMA, { ...BETA, from: 0.01, to: 10, log: true }],
    ["reversed axes", { ...SIGMA, from: 0.06, to: 0 }, { ...BETA, from: 0.8, to: 0.05 }],
    ["a coarse grid", { ...SIGMA, count: 12 }, { ...BETA, count: 9 }],
    ["a fine grid", { ...SIGMA, count: 700 }, { ...BETA, from: 0.01, to: 10, log: true, count: 700 }],
  ])("lies within a tenth of a cell of the closed form on %s", (_, x, y) => {
    const { svg, panels } = drawFigure(sweepOf([x, y]));
    const cell = y.log ? Math.log(y.to / y.from) / (y.count - 1) : (y.to - y.from) / (y.count - 1);
    const paths = pathsOf(svg, "threshold");
    expect(paths.map((lines) => lines.length)).toEqual([1, 1]);
    for (const [i, [line]] of paths.entries()) {
      const ends = [line[0], line.at(-1)].map((point) => valuesAt(panels[i], point)[0]);
      expect(Math.min(...ends)).toBeCloseTo(Math.min(x.from, x.to), 5);
      expect(Math.max(...ends)).toBeCloseTo(Math.max(x.from, x.to), 3);
      for (const point of samples(line)) {
        const [sigma, beta] = valuesAt(panels[i], point);
        const exact = ((0.02 + sigma) * 0.12) / 0.02;
        expect(Math.abs((y.log ? Math.log(beta / exact) : beta - exact) / cell)).toBeLessThan(0.1);
      }
    }
  });

  test("is drawn over a sweep that did not ask for R0", () => {
    const overlays = { r0: sweepOf([SIGMA, BETA]).metrics[0].values };
    expect(pathsOf(drawFigure(sweepOf([SIGMA, BETA], { endemic }), {}, overlays).svg, "threshold")).toHaveLength(1);
  });

  test("follows neither the border nor the edge of missing cells", () => {
    const holed = (p) => (Math.abs(p.beta - 0.5) < 0.1 && Math.abs(p.sigma - 0.02) < 0.01 ? "failed" : 2 + p.beta);
    expect(pathsOf(drawFigure(sweepOf([SIGMA, BETA], { r0: holed })).svg, "threshold")).toEqual([]);
  });

  test("breaks where it meets missing cells", () => {
    const gapped = (p) => (Math.abs(p.sigma - 0.03) < 0.005 ? "invalid" : r0(p));
    expect(pathsOf(drawFigure(sweepOf([SIGMA, BETA], { r0: gapped })).svg, "threshold")[0]).toHaveLength(2);
  });

  test("is absent where R0 is 1 but for rounding", () => {
    expect(pathsOf(drawFigure(...EXAMPLES.constant()).svg, "threshold")).toEqual([]);
  });
});

describe("isolines", () => {
  const planeOf = (side) => ({
    origin: 0,
    columns: Int32Array.from({ length: side }, (_, i) => i),
    rows: Int32Array.from({ length: side }, (_, j) => j * side),
  });

  test("close around a peak", () => {
    const [loop, ...others] = isolines(Float64Array.of(0, 0, 0, 0, 2, 0, 0, 0, 0), planeOf(3), 1);
    expect(others).toEqual([]);
    expect(loop.at(-1)).toEqual(loop[0]);
    expect(loop.slice(1).map(String).sort()).toEqual(["0.5,1", "1,0.5", "1,1.5", "1.5,1"]);
  });

  test("part a saddle by its mean", () => {
    const cuts = (level) =>
      isolines(Float64Array.of(4, 0, 0, 4), planeOf(2), level)
        .map((line) => line.map(String).sort().join(" "))
        .sort();
    expect(cuts(1)).toEqual(["0,0.75 0.25,1", "0.75,0 1,0.25"]);
    expect(cuts(3)).toEqual(["0,0.25 0.25,0", "0.75,1 1,0.75"]);
  });
});

describe("colours", () => {
  const colorAt = (figure, values) => imageOf(figure.svg)(pointOf(figure.panels[0], values));
  const channels = (color) => Buffer.from(color.slice(1), "hex");

  test("R0 is blue below 1, neutral at 1 and red above", () => {
    const figure = drawFigure(sweepOf([SIGMA, { ...BETA, count: 600 }], { r0 }));
    const [below, at, above] = [0.06, 0.12, 0.7].map((beta) => channels(colorAt(figure, [1e-4, beta])));
    expect(below[2] - below[0]).toBeGreaterThan(50);
    expect(Math.min(...at)).toBeGreaterThan(235);
    expect(above[0] - above[2]).toBeGreaterThan(50);
  });

  test("the smallest endemic level is told apart from none", () => {
    const figure = drawFigure(
      sweepOf([SIGMA, BETA], { endemic: (p) => (p.beta < 0.3 ? 0 : p.beta < 0.6 ? 1e-12 : 1) }),
    );
    expect([0.2, 0.5].map((beta) => colorAt(figure, [0.01, beta]))).toEqual([INK.diseaseFree, "#440154"]);
    expect(textsOf(figure.svg)).toContain("Disease-free");
  });

  test("listed values out of order keep their own cells", () => {
    const axes = [
      { name: "sigma", values: [3, 1, 2] },
      { name: "beta", values: [2, 1] },
    ];
    const figure = drawFigure(sweepOf(axes, { "peak:I": (p) => (p.sigma === 3 && p.beta === 1 ? 1 : 0) }));
    expect([figure.panels[0].x.values, figure.panels[0].y.values]).toEqual([
      [1, 2, 3],
      [2, 1],
    ]);
    expect(
      [
        [2, 1],
        [0, 1],
        [2, 0],
      ].map((cell) => colorAt(figure, cell)),
    ).toEqual(["#fde725", "#440154", "#440154"]);
  });

  test("facets share one scale", () => {
    const figure = drawFigure(sweepOf([SIGMA, BETA, { name: "mu", values: [1, 2] }], { "peak:I": (p) => p.mu }));
    const colors = figure.panels.map((panel, i) => imageOf(figure.svg, i)(pointOf(panel, [0.03, 0.4])));
    expect(colors).toEqual(["#440154", "#fde725"]);
    expect(figure.panels.map((panel) => panel.fixed)).toEqual([1, 2].map((value) => [{ name: "mu", value }]));
  });
});

test("flagged cells, and only they, are hatched and explained", () => {
  const { svg, panels } = drawFigure(sweepOf([SIGMA, BETA], { r0: (p) => (p.sigma > 0.03 ? "invalid" : r0(p)) }));
  const sigmas = pathsOf(svg, "invalid")[0]
    .flat()
    .map((point) => valuesAt(panels[0], point)[0]);
  expect(Math.min(...sigmas)).toBeCloseTo(0.03, 3);
  expect(Math.max(...sigmas)).toBeCloseTo(0.06, 3);
  expect(imageOf(svg)(pointOf(panels[0], [0.05, 0.4]))).toBe(INK.missing);
  expect(textsOf(svg)).toContain("Invalid parameters");
});

test("the model's own values are marked", () => {
  const { svg, panels } = drawFigure(sweepOf([SIGMA, BETA], { r0 }));
  const [x, y] = pathsOf(svg, "baseline")[0][0][0];
  const [wantedX, wantedY] = pointOf(panels[0], [0.01, 0.5]);
  expect([x + 2.1 - wantedX, y - wantedY].map(Math.abs).every((error) => error < 0.01)).toBe(true);
});

test("a misfit map marks and names its best cell", () => {
  const axes = [
    { name: "sigma", values: [3, 1, 2] },
    { name: "beta", from: 1, to: 5, count: 5 },
  ];
  const { svg, panels } = drawFigure(
    sweepOf(axes, { misfit: (p) => (p.beta === 1 ? "failed" : Math.hypot(p.sigma - 3, p.beta - 4)) }),
  );
  const corners = pathsOf(svg, "best-fit")[0][0];
  expect(corners[0][0]).toBeCloseTo(pointOf(panels[0], [2, 4])[0], 2);
  expect(corners[1][1]).toBeCloseTo(pointOf(panels[0], [2, 4])[1], 2);
  expect(textsOf(svg)).toContain("Best fit: σ = 3, β = 4");
});

test("a 1000 by 1000 seaqir figure is an SVG of under 1 MB", async () => {
  const text = readFileSync(new URL("../../src/catalog/seaqir.epi", import.meta.url), "utf8");
  // Time spent in each compartment by one new infection.
  const stays = (p) => {
    const onset = (1 - p.theta - p.sigma) * p.omega;
    const E = 1 / (p.theta * p.varpi + p.sigma * p.alpha + onset + p.mu);
    const Q = (p.sigma * p.alpha * E) / (p.phi * p.varrho + (1 - p.phi) * p.beta + p.mu);
    return {
      E,
      A: (p.theta * p.varpi * E) / (p.tau + p.mu),
      I: (onset * E + p.phi * p.varrho * Q) / (p.rho + p.mu + p.delta),
    };
  };
  const reproduction = (p, { E, A, I } = stays(p)) => p.eta * (p.zeta_se * E + p.zeta_sa * A + p.zeta_si * I);
  const level = (p) => Math.max(0, p.Pi * (1 - 1 / reproduction(p)) * stays(p).I);
  const axes = [
    { name: "sigma", from: 0, to: 0.2, count: 1000 },
    { name: "alpha", from: 0.01, to: 0.6, count: 1000 },
  ];
  const figure = drawFigure(sweepOf(axes, { r0: reproduction, "endemic:I": level }, { text }), { journal: "springer" });
  expect(pathsOf(figure.svg, "threshold")).toHaveLength(2);
  expect((await exportFigure(figure, "svg", nodeAssets)).length).toBeLessThan(1e6);
});
