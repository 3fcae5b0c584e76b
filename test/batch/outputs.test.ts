import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { grantedCores } from "../../src/run/cores.node.ts";
import { SWEEP, until, workspace } from "./shell.ts";

const ENDLESS = "sweep seaqir --vary sigma=0:0.2:100000 --vary alpha=0.01:0.6:100000";

test.each([
  ["-o absent/out.csv", /no such file or folder/],
  ["-o folder.csv", /is a folder/],
  ["-o out.xlsx", /names no format/],
  ["-o out.csv -o ./out.csv", /twice/],
  ["-o out.csv --checkpoint file", /cannot write to this folder/],
])("%s is refused before an endless sweep starts", (flags, message) => {
  const here = workspace();
  mkdirSync(here.path("folder.csv"));
  writeFileSync(here.path("file"), "");
  expect(here.attempt(ENDLESS, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(here.list()).toEqual(["file", "folder.csv"]);
});

test("no output overwrites an input, even through a link", () => {
  const here = workspace();
  writeFileSync(here.path("rows.csv"), "beta\n0.3\n");
  symlinkSync("rows.csv", here.path("link.csv"));
  here.run("sweep sir --table rows.csv --save-study study.json -o out.parquet --checkpoint kept");
  const before = here.state(".");
  for (const command of [
    "sweep sir --table rows.csv -o link.csv",
    "run study.json -o study.json",
    "plot out.parquet -o out.parquet",
    "merge kept -o kept/episweep-checkpoint.json",
  ])
    expect(here.attempt(command)).toMatchObject({ status: 2, stderr: expect.stringContaining("overwrite an input") });
  expect(here.state(".")).toEqual(before);
});

test("a closed pipe ends an endless sweep quietly", () => {
  const { status, stdout, stderr } = workspace().bash(`set -o pipefail; episweep ${ENDLESS} | head -1`);
  expect([status, stdout, stderr]).toEqual([0, "sigma,alpha,r0,endemic,status\n", ""]);
});

test("a reader that has stopped holds the run back", async () => {
  const here = workspace();
  const child = here.start(ENDLESS, "--workers 2 --checkpoint kept");
  const ended = once(child, "exit");
  await until(() => here.list("kept/tiles").includes("0.tile"));
  // Long enough for another whole run, in which this one must not get any further.
  here.run("sweep seaqir --vary sigma=0:0.2:1000 --vary alpha=0.01:0.6:1000 -o other.csv");
  const tiles = here.list("kept/tiles");
  child.kill();
  await ended;
  expect(tiles).toEqual(["0.tile"]);
});

test.each([
  SWEEP,
  "simulate sir --until 50 --vary beta=0.3,0.4",
  "sensitivity sir --method morris --vary beta=triangular:0.1:0.2:0.6 --vary gamma --seed 3",
])("every file that holds a study runs to the same numbers: %s", (command) => {
  const here = workspace();
  here.run(command, "--save-study study.json -o a.csv -o a.json -o a.parquet -o a.svg -o a.png --dpi 50");
  for (const file of ["study.json", "a.json", "a.parquet", "a.svg", "a.png"]) {
    expect(here.run("run", file).stdout, file).toBe(String(here.read("a.csv")));
    expect(here.read(file).includes(here.path(""))).toBe(false);
  }
});

test.each([
  ["no limit", {}, { "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "max 100000\n" }, 16],
  ["Slurm's CPUs for a task", { SLURM_CPUS_PER_TASK: "3", SLURM_CPUS_ON_NODE: "8" }, {}, 3],
  ["Slurm's CPUs on the node", { SLURM_CPUS_ON_NODE: "1" }, {}, 1],
  [
    "a quota above its own group",
    {},
    { "proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/cpu.max": "250000 100000\n" },
    3,
  ],
  [
    "a version 1 quota",
    {},
    {
      "proc/self/cgroup": "5:cpuset:/\n4:cpu,cpuacct:/docker/x\n",
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "50000\n",
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
    },
    1,
  ],
])("the default worker count follows %s", (_, env, files, expected) => {
  const { path } = workspace();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  }
  expect(grantedCores(env, path(""), 16)).toBe(expected);
});
