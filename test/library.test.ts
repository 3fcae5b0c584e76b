import { expect, test } from "vitest";
import {
  analyze,
  drawFigure,
  exportFigure,
  InputError,
  loadModel,
  readObservations,
  readTable,
  sensitivity,
  simulate,
  sweep,
  threshold,
} from "../src/index.ts";

const model = loadModel("sir");
const vary = { name: "beta", from: 0, to: 1 };

test("tables are read from text and from bytes alike", () => {
  for (const as of [String, (text) => Buffer.from(text)]) {
    expect(readTable(model, as("name;β\nlow;0,5"))).toEqual({
      columns: [{ name: "beta", values: [0.5] }],
      labels: ["low"],
    });
    expect(readObservations(model, as("t,I\n0,1\n5,3")).times).toEqual([0, 5]);
  }
});

test.each([
  ['"sett" is not a setting', () => analyze(model, { sett: { beta: 1 } })],
  ['"sett" is not a setting', () => threshold(model, { vary, sett: { gamma: 1 } })],
  ['"metric" is not a setting', () => sweep(model, { metric: ["r0"] })],
  ["one range", () => threshold(model, { vary: [vary] })],
  ["not a string", () => analyze(model, { set: { beta: "1" } })],
  ["loadModel", () => sweep("sir")],
  ["loadModel", () => simulate("sir", { until: 1 })],
  ["loadModel", () => sensitivity("sir", { method: "local" })],
  ["loadModel", () => analyze("sir")],
  ["svg, pdf, png, tiff", async () => exportFigure(await drawFigure(await simulate(model, { until: 1 })), "jpg")],
])("a mistaken call is refused with: %s", async (words, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(words);
});
