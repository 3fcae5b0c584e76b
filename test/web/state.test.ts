import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { parseModel } from "../../src/model/parse.ts";
import { planSweep } from "../../src/studies/sweep/plan.ts";
import { runSweep } from "../../src/studies/sweep/run.ts";
import { briefText, fieldText, readField } from "../../web/numbers.ts";
import { followText, freshStudy } from "../../web/state/studies.ts";
import { coarsened } from "../../web/studio/passes.ts";
import { Scout } from "../../web/studio/scout.ts";
import { SIR, sirStudy } from "./app.ts";

describe("a number field", () => {
  test.each([
    ["0,02", 0.02],
    ["0,125", 0.125],
    ["3,57 × 10⁻⁵", 3.57e-5],
    ["3.947.567", 3947567],
    ["1,234,567", 1234567],
    [" −70 % ", -0.7],
    ["1/120", 1 / 120],
    ["0,8x", 8],
  ])("reads %s", (text, value) => expect(readField(text, 10)).toBe(value));

  test.each([
    ["5,923", /could mean 5.923 or 5923/],
    ["1,2,3", /not a number/],
    ["1e999", /not a number/],
    ["", /missing/],
  ])("refuses '%s'", (text, cause) => expect(() => readField(text, 10)).toThrow(cause));

  test("reads back what it shows: exactly while it is edited, and to three digits or more otherwise", () => {
    const typed = fc.double({ min: 1e-300, max: 1e300, noNaN: true }).map((value) => Number(value.toPrecision(15)));
    const property = fc.property(typed, (value) => {
      expect(readField(fieldText(value))).toBe(value);
      expect(briefText(value).length).toBeLessThanOrEqual(9);
      expect(Math.abs(readField(briefText(value)) / value - 1)).toBeLessThanOrEqual(0.005);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("when the text changes", () => {
  const study = sirStudy({ set: { mu: 0.05, "I(0)": 0.2 }, metrics: ["r0", "peak:R"], until: 30 });
  const edited = (text: string) => followText(study, parseModel(SIR), parseModel(text));

  test("settings that still apply stay", () => {
    expect(edited(`${SIR}# a comment`)).toEqual({ ...study, model: `${SIR}# a comment` });
  });

  test("a value or a range in the text wins over the controls", () => {
    const { set, axes } = edited(SIR.replace("mu = 0.02", "mu = 0.03").replace("[0.1, 0.6]", "[0.2, 0.4]"));
    expect(set).toEqual({ "I(0)": 0.2 });
    expect(axes).toEqual([study.axes[0], { name: "gamma", from: 0.2, to: 0.4, count: 41 }]);
  });

  test("a wholly other model gets axes and a metric of its own", () => {
    expect(edited("y' = -k*y\nk = 2\ny(0) = 4")).toMatchObject({
      set: {},
      axes: [
        { name: "k", from: 0.5, to: 4 },
        { name: "y(0)", from: 1, to: 8 },
      ],
      metrics: ["final:y"],
    });
  });
});

describe("a first pass", () => {
  const shape = (axes) =>
    coarsened(planSweep(parseModel(SIR), sirStudy({ axes })), 900).axes.map(({ values }) => values.length);
  const axis = (name: string, count: number) => ({ name, from: 0.1, to: 1, count });

  test("thins the plane, but no facets, lists or small grids", () => {
    expect(shape([axis("beta", 2000), axis("gamma", 200)])).toEqual([30, 30]);
    expect(shape([axis("beta", 2000), axis("gamma", 3)])).toEqual([300, 3]);
    expect(shape([axis("beta", 200), axis("gamma", 200), axis("mu", 4)])).toEqual([15, 15, 4]);
    expect(shape([{ name: "beta", values: [1, 2] }, axis("gamma", 2000)])).toEqual([2, 450]);
    expect(shape([axis("beta", 35), axis("gamma", 35)])).toEqual([35, 35]);
  });

  const scout = new Scout();
  test.each([...CATALOG.keys()])("of %s has the sweep's own values, wherever a slider stands", async (name) => {
    const model = parseModel(CATALOG.get(name));
    const moved = model.parameters.findLast((each) => !model.defaultAxes.includes(each.name));
    for (const factor of [1, 0.7]) {
      const study = { ...freshStudy(model), set: { [moved.name]: factor * moved.value } };
      const plan = coarsened(planSweep(model, study), 36);
      const [{ result: quick }, exact] = [await scout.run(plan, new AbortController().signal), await runSweep(plan)];
      for (const [k, { values, status }] of exact.metrics.entries()) {
        expect(quick.metrics[k].status).toEqual(status);
        const apart = (value: number, cell: number) => Math.abs(quick.metrics[k].values[cell] - value) > 1e-6 * value;
        expect([...values].filter(apart)).toEqual([]);
      }
    }
  });
});
