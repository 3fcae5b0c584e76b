import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyzeNumbers } from "../../src/analysis/analyze.ts";
import { parseModel } from "../../src/model/parse.ts";
import { placeholdersIn, withPlaceholders, withValues } from "../../web/starting/placeholders.ts";

const TEMPLATES = "web/starting/templates";
const marked = (text: string) => placeholdersIn(text).map(({ name }) => name);

test.each(readdirSync(TEMPLATES))("the template %s is an epidemic, with no warning", async (name) => {
  const model = parseModel(readFileSync(`${TEMPLATES}/${name}`, "utf8"));
  const { r0, warnings } = await analyzeNumbers(model);
  expect([...model.warnings, ...warnings]).toEqual([]);
  expect(r0).toBeGreaterThan(1);
});

test("placeholders are given to arrays, however many a line has, and to initial values", () => {
  const text = withPlaceholders("index: i = 1..2\r\nI[i]' = b[i]*I[i] - g[i]*I[i] - m*I[i]\r\nI[i](0) = ?");
  expect(marked(text)).toEqual(["I[i](0)", "b[i]", "g[i]", "m"]);
  expect(parseModel(text).parameters).toHaveLength(5);
});

test("a likely slip of the pen is not made a parameter along with the others", () => {
  expect(marked(withPlaceholders("I' = k*I - gama*I\ngamma = 1"))).toEqual(["k"]);
});

test("a value takes a placeholder's place, and leaves the range and the description", () => {
  const text = withPlaceholders("I' = β*I - g*I\nβ = ? in [0, 2] # contact\ng = ?");
  const values = new Map(Object.entries({ beta: 1.5, g: 2 }));
  expect(withValues(text, values)).toBe("I' = β*I - g*I\nβ = 1.5 in [0, 2]   # contact\ng = 2\n");
});
