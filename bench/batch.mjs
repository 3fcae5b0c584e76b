// What Parquet and checkpoints cost, and the memory of very large runs. It needs 2 GB of disk.
import { rmSync, statSync } from "node:fs";
import { sweep } from "../dist/index.js";
import { bestOf, digits, episweep, flagsOf, inProject, nodeProcess, printTable } from "./tools.mjs";
import { WORKLOADS } from "./workloads.mjs";

if (process.argv[2] === "bare") {
  await sweep(...WORKLOADS.T(2000));
} else {
  const [parquet, png, kept] = ["bench.parquet", "bench.png", "kept"].map((name) => inProject(`build/${name}`));
  const tidy = () => {
    for (const path of [parquet, png, kept]) rmSync(path, { recursive: true, force: true });
  };
  const trajectories = ["sweep", "seiar", ...flagsOf(WORKLOADS.T(2000)[1]), "-o", parquet];
  const contenders = [
    () => nodeProcess(inProject("bench/batch.mjs"), "bare"),
    () => episweep(...trajectories),
    () => episweep(...trajectories, "--checkpoint", kept),
  ];
  const timed = (run) => () => {
    tidy();
    return run().seconds;
  };
  const [bare, written, checkpointed] = await bestOf(5, contenders.map(timed));
  const added = (time, base) => `${(100 * (time / base - 1)).toFixed(1)}%`;
  printTable(
    "4 million cells of T on every core, whole process",
    ["output", "seconds", "added to the row before"],
    [
      ["none, through the library", digits(bare), ""],
      ["Parquet", digits(written), added(written, bare)],
      ["Parquet and a checkpoint", digits(checkpointed), added(checkpointed, written)],
    ],
  );

  const rows = [3163, 10_000].map((side) => {
    const run = episweep("sweep", "seaqir", ...flagsOf(WORKLOADS.E(side)[1]), "-o", parquet);
    const plot = episweep("plot", parquet, "-o", png);
    return [
      (side * side).toExponential(0),
      run.seconds,
      run.megabytes,
      statSync(parquet).size / 2 ** 20,
      plot.seconds,
      plot.megabytes,
    ].map((value, k) => (k ? digits(value) : value));
  });
  tidy();
  printTable("E to Parquet", ["cells", "seconds", "peak MB", "file MB", "`plot`, seconds", "`plot`, peak MB"], rows);
}
