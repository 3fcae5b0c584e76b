// Runs the built command in a folder that lasts for one test.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Text is cut at its spaces, and a list is taken as it is. */
const wordsOf = (parts) => parts.flatMap((part) => (typeof part === "string" ? part.split(" ") : part));

export function workspace(env = {}) {
  const folder = mkdtempSync(join(tmpdir(), "episweep-batch-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const options = { cwd: folder, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 1e9 };
  const path = (name) => join(folder, name);
  const attempt = (...parts) => spawnSync(process.execPath, [CLI, ...wordsOf(parts)], options);
  const list = (name = ".") => (existsSync(path(name)) ? readdirSync(path(name), { recursive: true }).sort() : []);
  return {
    path,
    attempt,
    list,
    run(...parts) {
      const result = attempt(...parts);
      expect(result.status, result.stderr).toBe(0);
      return result;
    },
    start: (...parts) => spawn(process.execPath, [CLI, ...wordsOf(parts)], options),
    /** `episweep` is a command there. */
    bash: (script) =>
      spawnSync("bash", ["-c", `episweep() { "$0" "$CLI" "$@"; }; CLI=$1; ${script}`, process.execPath, CLI], options),
    read: (name) => readFileSync(path(name)),
    expectSame: (a, b) => expect(readFileSync(path(a)).equals(readFileSync(path(b))), `${a} and ${b}`).toBe(true),
    /** Changes with any file that is added, removed or written. */
    state: (name) => list(name).map((file) => [file, statSync(path(join(name, file))).mtimeMs]),
  };
}

export const until = (holds, timeout = 60_000) => expect.poll(holds, { timeout, interval: 5 }).toBe(true);

/** With invalid cells, warnings and a category among its metrics. */
export const SWEEP =
  "sweep seaqir --vary sigma=0:0.95:41 --vary alpha=0.01:0.6:29 --metric r0,regime,peak:I --until 50";
/** About a second, in 48 tiles. */
export const SLOW =
  "sweep sir --vary beta=0.1:1:128 --vary gamma=0.05:0.5:96 --metric peak --until 100 --solver rk4 --step 0.01";
