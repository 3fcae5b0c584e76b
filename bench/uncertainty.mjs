// What samples cost against a plain sweep of as many runs, as whole processes on every core.
import { rmSync } from "node:fs";
import { sweep } from "../dist/index.js";
import { bestOf, digits, episweep, flagsOf, inProject, printTable } from "./tools.mjs";
import { WORKLOADS } from "./workloads.mjs";

const file = inProject("build/bench.parquet");
const plane = ["sweep", "seaqir", ...flagsOf(WORKLOADS.E(200)[1]), "-o", file];
const contenders = [
  ["a plain sweep, with `eta` as a third axis", ["--vary", "eta=0.1:0.3:1000"]],
  ["`eta` uncertain", ["--uncertain", "eta=0.1:0.3"]],
  [
    "`eta`, `omega` and `rho` uncertain",
    ["eta=0.1:0.3", "omega=0.5x:2x", "rho=0.5x:2x"].flatMap((each) => ["--uncertain", each]),
  ],
];
const memory = contenders.map(() => 0);
const seconds = await bestOf(
  3,
  contenders.map(([, flags], k) => () => {
    const run = episweep(...plane, ...flags);
    memory[k] = Math.max(memory[k], run.megabytes);
    return run.seconds;
  }),
);
rmSync(file);
printTable(
  "40 million runs of E to Parquet",
  ["study", "seconds", "against plain", "peak MB"],
  contenders.map(([name], k) => [name, ...[seconds[k], seconds[k] / seconds[0], memory[k]].map(digits)]),
);

// A plain sweep has a thousand times the rows to write, so here neither side writes any.
const [model, options] = WORKLOADS.E(100);
const timed = (more) => async () => {
  const start = performance.now();
  await sweep(model, { ...options, ...more, workers: 1 });
  return performance.now() - start;
};
const eta = { name: "eta", from: 0.1, to: 0.3 };
const [plain, sampled] = await bestOf(3, [
  timed({ vary: [...options.vary, { ...eta, count: 1000 }] }),
  timed({ uncertain: [{ ...eta, distribution: "uniform" }] }),
]);
printTable(
  "10 million runs in memory on one worker, in ms",
  ["plain", "samples", "against plain"],
  [[plain, sampled, sampled / plain].map(digits)],
);
