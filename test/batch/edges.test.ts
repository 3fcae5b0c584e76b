// Where a run meets signals, pipes, and files that are not its own.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import fs, { writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { OutputFile, removeAbandoned } from "../../src/io/files.node.ts";
import { SLOW, until, workspace } from "./shell.ts";

const partials = (here) => here.list().filter((name) => name.endsWith(".partial"));

test.each(["SIGINT", "SIGTERM"])(
  "%s ends a run that never pauses, and leaves the old file and nothing else",
  async (signal) => {
    const here = workspace();
    writeFileSync(here.path("c.csv"), "earlier");
    const child = here.start("simulate sir --until 3000000 --every 1 -o c.csv");
    const closed = once(child, "close");
    await until(() => partials(here).some((name) => fs.statSync(here.path(name)).size > 0));
    child.kill(signal);
    expect((await closed)[1]).toBe(signal);
    expect([here.list(), String(here.read("c.csv"))]).toEqual([["c.csv"], "earlier"]);
  },
);

test("a hangup does not end a run that has no terminal, as under nohup", async () => {
  const here = workspace();
  const child = here.start(SLOW, "-o out.csv");
  const closed = once(child, "close");
  await until(() => partials(here).length > 0);
  child.kill("SIGHUP");
  expect([await closed, here.list()]).toEqual([[0, null], ["out.csv"]]);
});

test("a closed pipe ends only the pipe's output", () => {
  const here = workspace();
  here.run("sweep seaqir -o calm.parquet");
  const script =
    "set -o pipefail; episweep sweep seaqir --json -o x.parquet | head -1; episweep sweep seaqir --save-study s.json | head -1";
  expect(here.bash(script).status).toBe(0);
  here.expectSame("x.parquet", "calm.parquet");
  expect(JSON.parse(here.read("s.json"))).toMatchObject({ kind: "sweep" });
});

test.each(["other.epi", "notes.txt"])("--save-study does not replace %s", (name) => {
  const here = workspace();
  writeFileSync(here.path(name), "x' = 1");
  expect(here.attempt("sweep sir --save-study", name)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".json"),
  });
  expect(String(here.read(name))).toBe("x' = 1");
});

/** An output whose name cannot be renamed over, like a mount point. */
async function mounted(here) {
  const { renameSync } = fs;
  writeFileSync(here.path("out.csv"), "a longer, earlier text");
  const file = new OutputFile(here.path("out.csv"));
  fs.renameSync = (from, to) => {
    if (to === file.target) throw Object.assign(new Error("busy"), { code: "EBUSY" });
    renameSync(from, to);
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs.renameSync = renameSync;
    syncBuiltinESMExports();
  });
  await file.write("results");
  return file;
}

test("a file that cannot be renamed over is written in place", async () => {
  const here = workspace();
  (await mounted(here)).commit(true);
  expect([here.list(), String(here.read("out.csv"))]).toEqual([["out.csv"], "results"]);
});

test("where that fails too, the results are kept, and the error says where", async () => {
  const here = workspace();
  const file = await mounted(here);
  fs.rmSync(file.target);
  fs.mkdirSync(file.target);
  const kept = `out.csv.${process.pid}.kept`;
  expect(() => file.commit(true)).toThrow(kept);
  file.discard();
  expect(String(here.read(kept))).toBe("results");
});

test.skipIf(process.platform !== "linux")("leftovers go only if they are from this container", () => {
  const here = workspace();
  const file = new OutputFile(here.path("out.csv"));
  file.discard();
  const { pid } = spawnSync("true");
  const own = file.partial.replace(/\d+\.partial$/, `${pid}.partial`);
  const other = own.replace(/-\d+(\.\d+\.partial)$/, "-1$1");
  for (const path of [own, other]) writeFileSync(path, "");
  removeAbandoned(here.path(""));
  expect(here.list().map(here.path)).toEqual([other]);
});

/** Slurm's commands as scripts. sbatch keeps each job for later, and prints its number unless it is quiet. */
function cluster(sbatch = "") {
  const here = workspace();
  fs.mkdirSync(here.path("bin"));
  const scripts = {
    scontrol: 'echo "MaxArraySize            = 5"',
    sbatch: `${sbatch}\nfor word; do case $word in --wrap=*) echo "(\${word#*=})" >> jobs;; --quiet) quiet=1;; esac; done; [ -n "$quiet" ] || echo 7`,
  };
  for (const [name, body] of Object.entries(scripts))
    writeFileSync(here.path(`bin/${name}`), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const submit = (flags) =>
    here.bash(`PATH=$PWD/bin:$PATH; episweep sweep sir --vary beta=0.1:1:9 --checkpoint kept ${flags}`);
  return { here, submit };
}

test("each of two submissions to one folder keeps its own figure, also with --sbatch=--quiet", () => {
  const { here, submit } = cluster();
  expect(submit("--slurm 1 --title First -o a.svg --sbatch=--quiet").stderr).toContain("merge as job 7");
  submit("--slurm 1 --title Second --journal plos -o b.svg");
  expect(here.bash("SLURM_ARRAY_TASK_ID=1 sh -e jobs").status).toBe(0);
  expect(String(here.read("a.svg"))).toMatch(/width="180mm"[\s\S]*<title>First/);
  expect(String(here.read("b.svg"))).toContain("<title>Second");
});

test("an array past MaxArraySize is refused, and a merge that Slurm refuses is named", () => {
  const { here, submit } = cluster('case "$*" in *--dependency*) exit 1;; esac');
  expect(submit("--slurm 5 -o a.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--slurm 4 or fewer"),
  });
  expect(here.list()).not.toContain("kept");
  expect(submit("--slurm 4 -o a.csv").stderr).toContain("took the shards, but not their merge");
});
