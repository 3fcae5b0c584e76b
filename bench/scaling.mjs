// Start-up, two workers against one, and cost against the number of cells.
import { rmSync } from "node:fs";
import { bestOf, digits, episweep, flagsOf, inProject, output, printTable, timedSweep } from "./tools.mjs";
import { WORKLOADS } from "./workloads.mjs";

const [csv, parquet, png] = ["csv", "parquet", "png"].map((extension) => inProject(`build/bench.${extension}`));

const timeOf =
  (...args) =>
  () => {
    const start = performance.now();
    output(process.execPath, ...args);
    return (performance.now() - start) / 1000;
  };
const [bare, small, drawn] = await bestOf(20, [
  timeOf("-e", "0"),
  timeOf(inProject("dist/cli.js"), "sweep", "seaqir", "-o", csv),
  timeOf(inProject("dist/cli.js"), "sweep", "seaqir", "-o", png),
]);
const large = ["sweep", "seiar", ...flagsOf(WORKLOADS.T(1415)[1]), "-o", parquet];
const [one, two] = await bestOf(
  4,
  ["1", "2"].map((workers) => () => episweep(...large, "--workers", workers).seconds),
);
for (const path of [csv, parquet, png]) rmSync(path);
printTable(
  "Whole processes",
  ["command", "seconds", "against", "seconds", "ratio"],
  [
    ["`episweep sweep seaqir -o out.csv`", digits(small), "`node -e 0`", digits(bare), digits(small / bare)],
    ["The same to `out.png`", digits(drawn), "to `out.csv`", digits(small), digits(drawn / small)],
    ["2 million cells of T to Parquet, one worker", digits(one), "two workers", digits(two), digits(one / two)],
  ],
);

const rows = [];
let before;
for (const power of [4, 5, 6, 7]) {
  const side = Math.round(10 ** (power / 2));
  const seconds = await bestOf(
    power < 7 ? 3 : 1,
    ["T", "E"].map((workload) => async () => (await timedSweep(...WORKLOADS[workload](side))).seconds),
  );
  rows.push([`1e${power}`, ...seconds.flatMap((time, k) => [digits(time), before ? digits(time / before[k]) : ""])]);
  before = seconds;
}
printTable(
  "Cells, on one worker with its start",
  ["cells", "T, seconds", "times the row before", "E, seconds", "times the row before"],
  rows,
);
