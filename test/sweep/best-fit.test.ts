import { expect, test } from "vitest";
import { loadModel } from "../../src/index.ts";
import { runSimulation } from "../../src/studies/simulate/run.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { runner } from "../../src/studies/sweep/run.ts";
import { codes } from "../support.ts";

const model = loadModel("sir");
const base = { ...studyHeader(model), set: {} };

/** Against the model's own values at beta = 0.4 and gamma = 0.1, with errors of 5%. */
async function swept(times, [from, to], keep = "all") {
  const set = { beta: 0.4, gamma: 0.1 };
  const { curves } = await runSimulation(model, { ...base, kind: "simulate", set, axes: [], show: [], at: times });
  const values = [...curves[0].columns[1]].map((value, i) => value * (i % 2 ? 1.05 : 0.95));
  const axes = [
    { name: "beta", from, to, count: 11 },
    { name: "gamma", from: 0.05, to: 0.15, count: 11 },
  ];
  const data = { times, series: [{ of: "I", increase: false, values }] };
  const plan = runner.plan(model, { ...base, kind: "sweep", axes, metrics: ["misfit"], data });
  return (await runner.run(plan, { keep })).result;
}
const whole = Array.from({ length: 20 }, (_, k) => 4 * k + 4);

test("a clear best fit inside the grid gets no warning", async () => {
  expect(codes(await swept(whole, [0.3, 0.5]))).toEqual([]);
});

test.each(["all", "nothing"])("a best fit on the edge is reported (keeping %s)", async (keep) => {
  const [warning] = (await swept(whole, [0.2, 0.38], keep)).warnings;
  expect(warning.code).toBe("best-fit-on-edge");
  expect(warning.message).toContain("beta = 0.38");
  expect(warning.fix).toContain("episweep fit");
});

test("early growth fixes only beta - gamma, which is a ridge", async () => {
  const ridge = (await swept([1, 2, 3, 4, 5, 6], [0.35, 0.45])).warnings.find(
    ({ code }) => code === "best-fit-on-ridge",
  );
  expect(ridge.message).toMatch(/beta from .* and gamma from/);
});
