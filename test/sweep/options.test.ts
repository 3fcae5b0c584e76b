import { Command } from "commander";
import { expect, test } from "vitest";
import { declare } from "../../src/cli/flags.ts";
import { contextOf, readFlags } from "../../src/cli/settings.ts";
import { loadModel } from "../../src/index.ts";
import { KINDS } from "../../src/studies/kinds.ts";
import { FIGURE } from "../../src/studies/options/figure.ts";
import { flagsFor } from "../../src/studies/options/option.ts";
import { INTEGRATION, SET } from "../../src/studies/options/shared.ts";

const axes = [
  { name: "beta", from: 0.1, to: 1, count: 7, log: true },
  { name: "I(0)", values: [1, 2.5] },
];
const vary = [{ name: "gamma" }, { name: "beta", distribution: "triangular", from: 0, mode: 1, to: 3 }];
const look = {
  journal: "plos",
  columns: 2,
  size: [120, 80.5],
  title: "a, b",
  logY: true,
  colorRange: [-1, 5],
  only: ["S", "I"],
};

test.each([
  ["sweep", KINDS.sweep.options, { axes, metrics: ["r0", "peak:I"] }],
  ["simulate", KINDS.simulate.options, { axes, at: [1, 2.5], every: 2, show: ["S", "I"] }],
  ["sensitivity", KINDS.sensitivity.options, { method: "prcc", vary, samples: 9, seed: 0 }],
  ["every study", { set: SET, ...INTEGRATION }, { set: { beta: 2, "I(0)": 1e-9 }, solver: "rk4", maxStep: 0.5 }],
  ["a figure", FIGURE, look],
])("the flags that are written for %s read back as the same settings", async (_, options, settings) => {
  const command = new Command();
  declare(command, options);
  const words = flagsFor(options, settings).flatMap(([flag, text]) => (text === true ? [flag] : [flag, text]));
  const [, context] = await contextOf(loadModel("sir"), {});
  expect(await readFlags(options, command.parse(words, { from: "user" }).opts(), context)).toEqual(settings);
});

test("what came from a file has no flags", () => {
  expect(flagsFor(KINDS.sweep.options, { axes, data: { times: [], series: [] } })).toBeUndefined();
});
