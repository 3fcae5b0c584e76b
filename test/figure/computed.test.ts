// Figures of computed results, through the library.
import { expect, test } from "vitest";
import { drawFigure, loadModel, sensitivity, simulate, sweep } from "../../src/index.ts";
import { fixture } from "../support.ts";
import { pathsOf, textsOf, valuesAt } from "./reading.ts";

test.each([false, true])(
  "the R0 = 1 line over an endemic map is where beta = gamma + mu (log axes: %s)",
  async (log) => {
    const vary = [
      { name: "gamma", from: 0.02, to: 0.5, count: 40, log },
      { name: "beta", from: 0.01, to: 1, count: 40, log },
    ];
    const { svg, panels } = await drawFigure(
      await sweep(loadModel("sir"), { vary, set: { mu: 0.05 }, metrics: ["endemic"] }),
    );
    const [[line]] = pathsOf(svg, "threshold");
    expect(line.length).toBeGreaterThan(1);
    for (const [gamma, beta] of line.map((point) => valuesAt(panels[0], point))) {
      const cells = log ? Math.log(beta / (gamma + 0.05)) / (Math.log(100) / 39) : (beta - gamma - 0.05) / (0.99 / 39);
      expect(Math.abs(cells)).toBeLessThan(0.1);
    }
  },
);

test("a backward bifurcation shows its unstable branch, and its threshold with enough digits", async () => {
  const vary = [{ name: "beta", from: 11.25, to: 11.7, count: 100 }];
  const { svg } = await drawFigure(await sweep(fixture("hospital-beds"), { vary, metrics: ["endemic:I"] }));
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["Endemic, unstable", expect.stringMatching(/≈.11\.55$/)]));
});

test("a log axis does not follow a compartment that starts at zero", async () => {
  const result = await simulate(loadModel("x' = 1\ny' = x\nz' = y"), { until: 100 });
  const { panels } = await drawFigure(result, { only: ["z"], logY: true });
  expect(panels[0].y.domain[0]).toBeGreaterThan(1e-3);
});

test("a bar reaches to its index, and its whisker over the interval", async () => {
  const vary = [{ name: "beta" }, { name: "gamma" }];
  const result = await sensitivity(loadModel("sir"), { method: "prcc", vary, metrics: ["r0"], samples: 30 });
  const { svg, panels } = await drawFigure(result, { only: ["gamma"] });
  const { prcc, interval } = result.results.r0.gamma;
  const [, left] = /class="bar"[^>]*d="M([\d.]+)/.exec(svg);
  const ends = [[Number(left), 0], ...pathsOf(svg, "interval")[0][0]].map((point) => valuesAt(panels[0], point)[0]);
  for (const [k, value] of [prcc, ...interval].entries()) expect(ends[k]).toBeCloseTo(value, 4);
});
