import { expect, test } from "vitest";
import { drawFigure } from "./drawing.ts";
import { backward, EXAMPLES } from "./examples.ts";
import { pathsOf, textsOf, valuesAt } from "./reading.ts";
import { BETA, r0, simulationOf, sweepOf } from "./results.ts";

const linesOf = ({ svg, panels }, role) =>
  pathsOf(svg, role)
    .flat()
    .map((line) => line.map((point) => valuesAt(panels[0], point)));
const close = (pairs, digits = 3) => pairs.map((pair) => pair.map((value) => expect.closeTo(value, digits)));

test("a line plot names the value at which R0 crosses 1", () => {
  const figure = drawFigure(sweepOf([BETA], { r0 }));
  expect(linesOf(figure, "threshold")[0][0][0]).toBeCloseTo(0.18, 4);
  expect(textsOf(figure.svg)).toContain("R0 = 1 at β ≈ 0.18");
});

test("a missing value leaves a gap", () => {
  const figure = drawFigure(sweepOf([BETA], { r0: (p) => (Math.abs(p.beta - 0.4) < 0.05 ? "failed" : r0(p)) }));
  expect(linesOf(figure, "curve")).toHaveLength(2);
});

test("an axis with one value is a fixed value, and is stated", () => {
  const figure = drawFigure(sweepOf([{ name: "sigma", values: [0.02] }, BETA], { r0 }));
  expect(figure.panels).toMatchObject([
    { x: { name: "beta" }, y: { name: "r0" }, fixed: [{ name: "sigma", value: 0.02 }] },
  ]);
  expect(textsOf(figure.svg)).toContain("Fixed: σ = 0.02");
});

test("a backward branch runs unstable from the threshold to the fold, and stable from there", () => {
  const figure = drawFigure(...backward(400));
  const [free, middle] = linesOf(figure, "unstable").map((line) => line.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]));
  expect(free).toEqual(
    close([
      [0.5, 0],
      [0.8, 0],
    ]),
  );
  expect([middle[0]]).toEqual(close([[0.5, 0]]));
  expect(middle.at(-1)).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.1, 3)]);
  const upper = linesOf(figure, "stable")
    .flat()
    .filter(([, level]) => level > 0.01);
  expect(upper).toContainEqual(middle.at(-1));
  expect(Math.min(...upper.map(([, level]) => level))).toBeCloseTo(0.1, 3);
});

test("compartments get a panel each where one would dwarf another, unless the axis is logarithmic", () => {
  const lopsided = simulationOf([], { statesAt: (_, t) => [1e6, t, 2 * t] });
  expect([{}, { logY: true }, { panels: false }].map((options) => drawFigure(lopsided, options).panels.length)).toEqual(
    [3, 1, 1],
  );
  expect(drawFigure(simulationOf()).panels).toHaveLength(1);
});

test("a log axis shows a trough of any depth", () => {
  const trough = simulationOf([], { statesAt: (_, t) => [1, 10 ** (2.22 * Math.abs(t - 50) - 111), 0] });
  const [line] = linesOf(drawFigure(trough, { logY: true, only: ["I"] }), "curve");
  expect(Math.log10(Math.min(...line.map(([, level]) => level)))).toBeCloseTo(-111, 1);
});

test("observed increases are drawn against the model's rise over the same intervals", () => {
  const data = { times: [0, 10, 30, 70], series: [{ of: "R", increase: true, values: [null, 90, 850, 4100] }] };
  const figure = drawFigure(simulationOf([], { statesAt: (_, t) => [1, 1, t * t], data }));
  expect(linesOf(figure, "curve")[0].map((point) => point.map(Math.round))).toEqual([
    [10, 100],
    [30, 800],
    [70, 4000],
  ]);
  expect(pathsOf(figure.svg, "observed")[0]).toHaveLength(3);
});

test("the dense run is drawn, and the study is the result's own", () => {
  const result = simulationOf();
  const dense = { ...simulationOf([], { statesAt: (_, t) => [t, t, t] }), study: { ...result.study, every: 0.5 } };
  const figure = drawFigure(result, { only: ["S"] }, { dense });
  expect(linesOf(figure, "curve")).toEqual([
    close(
      [
        [0, 0],
        [100, 100],
      ],
      2,
    ),
  ]);
  expect(figure.study).toEqual({ ...result.study, figure: { only: ["S"] } });
});

test("a phase portrait marks near equilibria, and says that one is far away", () => {
  const [result, options, { equilibria }] = EXAMPLES.phase();
  const far = { ...equilibria[1], state: [1e9, 0, 0] };
  const { svg } = drawFigure(result, options, { equilibria: [equilibria[0], far] });
  expect(pathsOf(svg, "equilibrium")).toHaveLength(1);
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining(["Endemic equilibrium, stable", "Disease-free equilibrium beyond the axes"]),
  );
});
