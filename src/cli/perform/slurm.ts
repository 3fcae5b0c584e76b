// The shell script that submits a study's shards as a job array, and its merge as a job that waits for them.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { manifestPath } from "../../io/checkpoint/manifest.node.ts";
import { badValue } from "../../io/option-values.ts";
import { shellWord } from "../../io/shell.ts";
import type { Study } from "../../studies/kinds.ts";
import { studyText } from "../../studies/study-file.ts";
import type { PerformFlags } from "../flags.ts";
import { standardOutput } from "../outputs.ts";
import { tell } from "../terminal.ts";

const ANSWER_MS = 5000;
/** The script's exit code where the shards are running and their merge is not. */
const NO_MERGE = 3;

interface Submission {
  readonly folder: string;
  readonly shards: number;
  /** The shards that have tiles to compute. */
  readonly wanted: readonly number[];
  /** With the figure options of this submission, which a later one may change in the manifest. */
  readonly study: Study;
}

export function checkSbatchOptions(options: readonly string[] = []): void {
  for (const option of options) {
    if (!/^(--[^\s=]+(=|$)|-\w\S*$)/.test(option))
      badValue(
        `--sbatch takes one option as one word, and not "${option}"`,
        "as in --sbatch=--time=30 --sbatch=--partition=short",
      );
    if (/^(-a|--array|--wrap)/.test(option))
      badValue(`episweep sets ${option.split("=")[0]} itself`, "give the number of shards to --slurm");
  }
}

/** An array's indices must be below MaxArraySize. Where Slurm does not answer, sbatch has the last word. */
export function checkArraySize(shards: number): void {
  const { stdout } = spawnSync("scontrol", ["show", "config"], { encoding: "utf8", timeout: ANSWER_MS });
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(stdout ?? "")?.[1]);
  if (shards >= size)
    badValue(
      `--slurm ${shards} needs a larger job array than this cluster allows: its MaxArraySize is ${size}`,
      size > 1 ? `give --slurm ${size - 1} or fewer` : "submit each --shard as a job of its own",
    );
}

/** Named by its content, so that no submission changes another's. */
function studyPath({ folder, study }: Submission): string {
  return resolve(
    folder,
    "logs",
    `study-${createHash("sha256").update(studyText(study)).digest("hex").slice(0, 16)}.json`,
  );
}

/** Slurm reads a log's name as a pattern, unless it has a backslash: then it drops one from each pair. */
const logPattern = (folder: string, name: string): string =>
  folder.includes("\\") ? join(folder.replaceAll("\\", "\\\\"), "slurm.out") : join(folder.replaceAll("%", "%%"), name);

/** `1-3,7`. */
function rangesOf(tasks: readonly number[]): string {
  const follows = (k: number): boolean => tasks[k] === tasks[k - 1] + 1;
  return tasks.map((task, k) => (!follows(k) ? `${k ? "," : ""}${task}` : follows(k + 1) ? "" : `-${task}`)).join("");
}

function scriptFor(submitted: Submission, flags: PerformFlags): string {
  const { folder: given, shards, wanted: tasks } = submitted;
  const { output = [], saveSamples, saveStudy, workers, sbatch = [] } = flags;
  const [folder, wanted] = [resolve(given), rangesOf(tasks)];
  const line = (...words: string[]): string => words.map(shellWord).join(" ");
  const episweep = line("exec", process.execPath, realpathSync(process.argv[1]));
  const running = workers === undefined ? [] : ["--workers", workers];
  const files = Object.entries({
    "--output": output,
    "--save-samples": [saveSamples],
    "--save-study": [saveStudy],
  }).flatMap(([option, paths]) => paths.flatMap((path) => (path === undefined ? [] : [option, resolve(path)])));
  const submission = (name: string, log: string): string =>
    line(
      "sbatch",
      `--job-name=${name}`,
      `--output=${logPattern(join(folder, "logs"), log)}`,
      "--open-mode=append",
      // It would hide the job's number, which the merge must wait for.
      ...sbatch.filter((option) => !/^(-Q|--qui(et?)?)$/.test(option)),
      "--parsable",
    );
  const array = [
    `shard=${shellWord(`${episweep} ${line("run", manifestPath(folder), "--checkpoint", folder, ...running)} --shard "$SLURM_ARRAY_TASK_ID/${shards}"`)}`,
    `array=$(${submission("episweep", "shard-%A_%a.out")} --array=${wanted} --wrap="$shard")`,
    `echo "submitted shards ${wanted} of ${shards} as job \${array%%;*}" >&2`,
    "# Even after a failed shard, so that the merge's log names what is missing.",
  ];
  return [
    "#!/bin/sh",
    "set -eu",
    ...(wanted ? array : []),
    `merge=${shellWord(`${episweep} ${line("merge", folder, "--figure-of", studyPath(submitted), ...files)}`)}`,
    `job=$(${submission("episweep-merge", "merge-%j.out")}${wanted ? ` --dependency="afterany:\${array%%;*}"` : ""} --wrap="$merge") || exit ${wanted ? NO_MERGE : 1}`,
    `echo "submitted the merge as job \${job%%;*}" >&2`,
    "",
  ].join("\n");
}

export async function submit(submission: Submission, flags: PerformFlags): Promise<void> {
  const logs = join(submission.folder, "logs");
  mkdirSync(logs, { recursive: true });
  writeFileSync(studyPath(submission), studyText(submission.study));
  const script = scriptFor(submission, flags);
  if (flags.printScript) return standardOutput.write(script);
  const { status } = spawnSync("sh", ["-c", script], { stdio: ["ignore", "inherit", "inherit"] });
  if (status === null || status === 127)
    throw new Error("sbatch was not found\n  fix: submit from a machine that has Slurm, or add --print-script");
  if (status === NO_MERGE)
    throw new Error(
      `Slurm took the shards, but not their merge\n  fix: when they are done, run episweep merge ${shellWord(submission.folder)} -o ...`,
    );
  if (status !== 0) throw new Error("Slurm did not take the job");
  tell(`the logs go to ${logs}; the same command submits again whatever is then missing`);
}
