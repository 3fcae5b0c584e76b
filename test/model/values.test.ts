import { expect, test } from "vitest";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { evaluate, settableValues } from "../../src/model/evaluate.ts";
import { parseModel } from "../../src/model/parse.ts";
import { checkSettable, unusedParameters } from "../../src/model/settable.ts";
import { refusal } from "./helpers.ts";

const model = parseModel(`
  S' = -force*S
  I' = force*S - gamma*I
  R' = if(30 <= t < 60, mod(-t, 7), max(I, 1, 2))
  force = beta*I/N
  beta = R0*gamma
  R0 = 2; gamma = 0.25; N = 1000; spare = 1
  S(0) = N - I(0)
  I(0) = 10`);

test("evaluate takes what it is not given from the model", () => {
  const [S, , R] = model.states;
  expect(evaluate(model, S.rate, new Map())).toBeCloseTo(-4.95, 14);
  expect(evaluate(model, S.rate, new Map(Object.entries({ S: 100, I: 500, R0: 4 })))).toBe(-50);
  expect([30, 60].map((time) => evaluate(model, R.rate, new Map(), time))).toEqual([5, 10]);
});

test("initial values follow what is set, unless they are set themselves", () => {
  const after = (set: Record<string, number>): unknown =>
    Object.fromEntries(settableValues(model, new Map(Object.entries(set))));
  expect(after({ N: 50, "I(0)": 1 })).toEqual({
    R0: 2,
    gamma: 0.25,
    N: 50,
    spare: 1,
    "S(0)": 49,
    "I(0)": 1,
    "R(0)": 0,
  });
  expect(after({ N: 50, "S(0)": 7 })).toMatchObject({ "S(0)": 7 });
});

test("parameters and initial values can be set, in any spelling", () => {
  expect(["γ", "R₀", "R (0)"].map((name) => checkSettable(model, name))).toEqual(["gamma", "R0", "R(0)"]);
});

test.each([
  ["β", /R0, gamma$/],
  ["force", /R0, gamma, N, I\(0\)$/],
  ["I", /I\(0\)/],
  ["gama", /gamma\?/],
])("setting %s is refused with what to set instead", (name, fix) => {
  expect(refusal(() => checkSettable(model, name))[0].fix).toMatch(fix);
});

test("a parameter counts as used through a definition", () => {
  expect(unusedParameters(model).map(({ name }) => name)).toEqual(["spare"]);
});

test.each([...CATALOG])("the catalog's %s is described and ready to sweep", (name, text) => {
  const { title, warnings, states, parameters, defaultAxes } = parseModel(text, name);
  expect(title).toBeTruthy();
  expect(warnings).toEqual([]);
  expect([...states, ...parameters].filter(({ description }) => !description)).toEqual([]);
  expect(parameters.filter((parameter) => parameter.range && defaultAxes.includes(parameter.name))).toHaveLength(2);
});
