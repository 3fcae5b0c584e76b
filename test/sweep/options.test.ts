import { Command } from "commander";
import { expect, test } from "vitest";
import { declare } from "../../src/cli/flags.ts";
import { contextOf, readFlags } from "../../src/cli/settings.ts";
import { loadModel, run } from "../../src/index.ts";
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

test.each([
  [{ metric: ["r0 peak: I"] }, { metrics: ["r0", "peak: I"] }],
  [{ vary: ["beta=100 200 0.5x"] }, { axes: [{ name: "beta", values: [100, 200, 0.15] }] }],
  [{ vary: ["I(0)=10000,3 x 10^2"] }, { axes: [{ name: "I(0)", values: [10_000, 300] }] }],
])("a space separates in %j, as PowerShell leaves it", async (flags, settings) => {
  const [, context] = await contextOf(loadModel("sir"), { set: ["beta=0.3"] });
  expect(await readFlags(KINDS.sweep.options, flags, context)).toEqual(settings);
});

test("a study needs no set", async () => {
  const study = {
    format: "episweep-study",
    version: 1,
    kind: "simulate",
    model: "x' = 2",
    axes: [],
    show: [],
    at: [1],
  };
  expect((await run(study)).curves[0].columns[0][0]).toBeCloseTo(2, 12);
});

test.each([
  ["Windows-1251", [0xd1, 0xea, 0xee, 0xf0, 0xee, 0xf1, 0xf2, 0xfc], ["encoding"]],
  ["Windows-1250", [0x63, 0x69, 0xb9, 0x67, 0x75], ["encoding"]],
  ["Windows-1252", [0x63, 0x72, 0xe9, 0xe9, 0x20, 0x61, 0xe7, 0xe3, 0x6f, 0x20, 0x6d, 0xb3], []],
])("a comment in %s gives the warnings %j", (_, comment, expected) => {
  const { warnings } = loadModel(Uint8Array.of(...Buffer.from("x' = 1 # "), ...comment));
  expect(warnings.map(({ code }) => code)).toEqual(expected);
});
