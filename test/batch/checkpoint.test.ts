import { once } from "node:events";
import { copyFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SLOW, SWEEP, until, workspace } from "./shell.ts";

const outputs = (name, formats) => formats.map((format) => `-o ${name}.${format}`).join(" ");
const tilesIn = (here) => here.list("kept/tiles").filter((name) => name.endsWith(".tile")).length;

test("a run that is killed at several moments resumes to the same bytes, and leaves nothing behind", async () => {
  const here = workspace();
  here.run(SLOW, outputs("calm", ["csv", "parquet"]));
  writeFileSync(here.path("out.csv"), "earlier");
  const command = `${SLOW} --checkpoint kept ${outputs("out", ["csv", "parquet"])} --workers 1`;
  for (const [signal, tiles] of [
    ["SIGKILL", 0],
    ["SIGKILL", 1],
    ["SIGINT", 8],
    ["SIGTERM", 14],
    ["SIGKILL", 22],
  ]) {
    const child = here.start(command);
    const ended = once(child, "exit");
    await until(
      () =>
        here.list("kept").length > 0 &&
        tilesIn(here) >= tiles &&
        here.list().some((name) => name.includes(`.${child.pid}.`)),
    );
    child.kill(signal);
    expect((await ended)[0]).not.toBe(0);
    expect(String(here.read("out.csv"))).toBe("earlier");
    expect(here.list()).not.toContain("out.parquet");
  }
  const before = here.state("kept/tiles").filter(([name]) => name.endsWith(".tile"));
  expect(here.run(command).stderr).toContain(`${before.length} of 48 tiles done`);
  for (const format of ["csv", "parquet"]) here.expectSame(`out.${format}`, `calm.${format}`);
  expect(here.state("kept/tiles")).toEqual(expect.arrayContaining(before));
  expect(here.list().filter((name) => name.endsWith(".partial"))).toEqual([]);
});

test("torn tiles and a torn manifest are found and made again", () => {
  const here = workspace();
  here.run(SWEEP, "--checkpoint kept -o calm.json");
  const flipped = here.read("kept/tiles/3.tile");
  flipped[flipped.length - 100] ^= 1;
  writeFileSync(here.path("kept/tiles/3.tile"), flipped);
  truncateSync(here.path("kept/tiles/5.tile"), 300);
  truncateSync(here.path("kept/tiles/6.tile"), 0);
  copyFileSync(here.path("kept/tiles/7.tile"), here.path("kept/tiles/8.tile"));
  expect(here.attempt("merge kept").stderr).toContain("4 of 38 tiles, 4 of them torn");
  truncateSync(here.path("kept/episweep-checkpoint.json"), 50);
  expect(here.run(SWEEP, "--checkpoint kept -o out.json").stderr).toContain("4 torn tiles");
  here.expectSame("out.json", "calm.json");
});

test.each([
  ["a tile", "--checkpoint kept --shard 1/1", 8],
  ["the output", "--checkpoint kept -o out.csv", 500],
])("a failed write of %s is exit 1, damages nothing, and is resumed", (_, flags, kilobytes) => {
  const here = workspace();
  here.run("sweep seaqir -o calm.csv");
  writeFileSync(here.path("out.csv"), "earlier");
  const { status, stderr } = here.bash(`ulimit -f ${kilobytes}; episweep sweep seaqir ${flags}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write .*larger than is allowed/)]);
  expect(String(here.read("out.csv"))).toBe("earlier");
  expect(here.list().filter((name) => name.endsWith(".partial"))).toEqual([]);
  here.run("sweep seaqir --checkpoint kept -o out.csv");
  here.expectSame("out.csv", "calm.csv");
});

test("a worker that is killed in mid-run changes no byte", () => {
  const here = workspace({ NODE_OPTIONS: "--require ./killer.cjs" });
  writeFileSync(here.path("killer.cjs"), "");
  here.run(SLOW, "-o calm.parquet");
  writeFileSync(
    here.path("killer.cjs"),
    `const { Worker } = require("node:worker_threads");
    const { postMessage } = Worker.prototype;
    let tiles = 0;
    Worker.prototype.postMessage = function (...args) {
      postMessage.apply(this, args);
      if (++tiles % 20 === 0) this.terminate().then(() => console.error("killed"));
    };`,
  );
  expect(here.run(SLOW, "--workers 2 --checkpoint kept -o out.parquet").stderr).toContain("killed");
  here.expectSame("out.parquet", "calm.parquet");
});

test("a folder of another study is refused untouched, but other figure options are the same study", () => {
  const here = workspace();
  here.run(SWEEP, "--set eta=0.3 --set mu=1e-4 --checkpoint kept --shard 1/2");
  const before = here.state("kept");
  for (const flags of ["-o out.csv", "--shard 2/2", "--slurm 2 --print-script -o out.csv"]) {
    const { status, stderr } = here.attempt(SWEEP, "--checkpoint kept", flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining("another study, which differs in: set")]);
  }
  expect(here.state("kept")).toEqual(before);
  expect(here.run(SWEEP, "--set mu=1e-4 --set η=0.3 --checkpoint kept --title New").stderr).toContain("19 of 38");
});

test.each([
  ["a sweep", SWEEP, [1, 3, 7]],
  ["PRCC", "sensitivity sir --method prcc --samples 999", [3]],
  ["Sobol indices", "sensitivity sir --method sobol --samples 256 --seed 5", [7]],
  ["fewer tiles than shards", "sweep sir --vary beta=0.2,0.4", [3]],
])("shards of %s merge to the bytes of a single run", async (_, command, counts) => {
  const here = workspace();
  const formats = ["csv", "parquet", "json", "svg"];
  const warningsOf = ({ stderr }) => stderr.match(/^warning.*/gm);
  const calm = here.run(command, "--journal nature", outputs("calm", formats));
  for (const count of counts) {
    const shards = Array.from({ length: count }, (_, k) =>
      here.start(command, `--checkpoint of${count} --shard ${count - k}/${count}`),
    );
    expect(await Promise.all(shards.map(async (child) => (await once(child, "exit"))[0]))).toEqual(
      Array(count).fill(0),
    );
    expect(warningsOf(here.run(`merge of${count} --journal nature`, outputs("out", formats)))).toEqual(
      warningsOf(calm),
    );
    for (const format of formats) here.expectSame(`out.${format}`, `calm.${format}`);
  }
});

test("merge names the missing shards, and refuses a foreign one", () => {
  const here = workspace();
  for (const shard of [1, 4]) here.run(SWEEP, `--checkpoint kept --shard ${shard}/5`);
  const { status, stderr } = here.attempt("merge kept -o out.csv");
  expect([status, stderr]).toEqual([2, expect.stringContaining("shards 2/5, 3/5, 5/5 are missing")]);
  here.run(SWEEP, "--set eta=0.3 --checkpoint other --shard 2/5");
  copyFileSync(here.path("other/tiles/1.tile"), here.path("kept/tiles/1.tile"));
  expect(here.attempt("merge kept -o out.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/1\.tile.*another study/),
  });
  expect(here.list()).not.toContain("out.csv");
  rmSync(here.path("kept/tiles/1.tile"));
  expect(here.bash(`${/episweep run .* -o/.exec(stderr)[0]} out.csv`).status).toBe(0);
});

test.each([
  ["--shard 1/2", /needs a folder/],
  ["--shard 0/2 --checkpoint kept", /from 1/],
  ["--shard 3/2 --checkpoint kept", /no shard 3 of 2/],
  ["--shard 1/2 --checkpoint kept -o out.csv", /takes no output/],
  ["--slurm 2", /needs files/],
  ["--slurm 2 -o absent/out.csv --checkpoint kept", /cannot write this file/],
  ["--slurm 2 -o out.csv --sbatch=--array=1", /sets --array itself/],
  ["--print-script", /go with --slurm/],
])("%s is refused before anything is written", (flags, message) => {
  const here = workspace();
  expect(here.attempt(SWEEP, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(here.list()).toEqual([]);
});
