import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SLOW, SWEEP, until, workspace } from "./shell.ts";

/** Only the cluster of .ci/slurm: a developer's own must not get these jobs. */
const SLURM_CONF = process.env.EPISWEEP_TEST_SLURM;
const ODD = `it's a "folder" $(touch oops) \`touch oops\` 100%j`;

test("the printed script keeps odd paths as text, and passes options to sbatch", () => {
  const here = workspace();
  mkdirSync(here.path("bin"));
  // Stands in for sbatch, and runs each task at once.
  writeFileSync(
    here.path("bin/sbatch"),
    `#!/bin/sh
    printf '%s\\n' "$@" >> options
    for word; do case $word in --wrap=*) job=\${word#*=};; --array=1-2) tasks="1 2";; esac; done
    for task in \${tasks:-0}; do SLURM_ARRAY_TASK_ID=$task sh -c "$job" >&2; done
    echo "77;cluster"`,
  );
  chmodSync(here.path("bin/sbatch"), 0o755);
  const odd = `${ODD}\n\\`;
  const { stdout } = here.run(SWEEP, "--slurm 2 --print-script --sbatch=--time=5", [
    `--sbatch=--comment=${ODD}`,
    "-o",
    `${odd}.csv`,
  ]);
  expect(here.list().filter((name) => /\.(csv|tile)$/.test(name))).toEqual([]);
  writeFileSync(here.path("submit.sh"), stdout);
  expect(here.bash("PATH=$PWD/bin:$PATH sh submit.sh").status).toBe(0);
  expect(String(here.read("options")).split("\n")).toEqual(
    expect.arrayContaining(["--time=5", `--comment=${ODD}`, "--dependency=afterany:77"]),
  );
  expect(String(here.read(`${odd}.csv`))).toBe(here.run(SWEEP).stdout);
  expect(here.list()).not.toContain("oops");
});

test.skipIf(!SLURM_CONF && !process.env.CI)(
  "on a real Slurm, a cancelled task is named by the merge, and is all that a second submission computes",
  { timeout: 240_000 },
  async () => {
    expect(SLURM_CONF).toBeTruthy();
    const here = workspace({ SLURM_CONF });
    const slurm = (command, ...args) =>
      execFileSync(command, args, { env: { ...process.env, SLURM_CONF }, encoding: "utf8" });
    const drained = () =>
      expect.poll(() => slurm("squeue", "--noheader"), { timeout: 100_000, interval: 250 }).toBe("");
    const logs = (kind) =>
      here
        .list(`${ODD}/logs`)
        .filter((name) => name.startsWith(kind))
        .map((name) => here.read(`${ODD}/logs/${name}`))
        .join("");
    const command = [SLOW, "--slurm 3 --sbatch=--time=5", ["--checkpoint", ODD, "-o", `${ODD}.parquet`]];

    const [array, merge] = here.run(...command, "--sbatch=--hold").stderr.match(/(?<=job )\d+/g);
    slurm("scancel", `${array}_2`);
    slurm("scontrol", "release", `${array}_1,${array}_3,${merge}`);
    await drained();
    await until(() => logs("merge").includes("shard 2/3 is missing"));
    const before = here.state(`${ODD}/tiles`);
    expect(before.length).toBe(32);

    expect(here.run(...command).stderr).toContain("submitted shards 2 of 3");
    await drained();
    here.run(SLOW, "-o calm.parquet");
    here.expectSame(`${ODD}.parquet`, "calm.parquet");
    expect(here.state(`${ODD}/tiles`)).toEqual(expect.arrayContaining(before));
    expect(
      logs("shard")
        .match(/shard \d\/3/g)
        .sort(),
    ).toEqual(["shard 1/3", "shard 2/3", "shard 3/3"]);
    expect(here.list()).not.toContain("oops");
  },
);
