// Values printed in the catalog's studies, or computed with SymPy, mpmath (40 digits) and SciPy (tolerance 1e-12).
// In the files, a path into the output leads to an exact value or to [value, rtol, atol].
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const episweep = (command) =>
  new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ exit: error?.code ?? 0, stdout, stderr });
    execFile(process.execPath, [here("../../dist/cli.js"), ...command.split(" ")], { cwd: here("../fixtures") }, done);
  });

function rowsOf(csv) {
  const [names, ...lines] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const value = (text) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text));
  return lines.map((fields) => Object.fromEntries(fields.map((text, k) => [names[k], value(text)])));
}

describe.each(readdirSync(here(".")).filter((name) => name.endsWith(".json")))("%s", (file) => {
  test.each(JSON.parse(readFileSync(here(file), "utf8")))(
    "$title",
    async ({ command, exit = 0, says = "", values }) => {
      const run = await episweep(command);
      expect(run.exit, run.stderr).toBe(exit);
      expect(run.stderr).toMatch(new RegExp(says));
      expect(run.stderr).not.toMatch(/^\s+at /m);
      const output = run.stdout.startsWith("{") ? JSON.parse(run.stdout) : { rows: rowsOf(run.stdout) };
      for (const [path, wanted] of Object.entries(values)) {
        const found = path.split("/").reduce((node, key) => node[key], output);
        if (!Array.isArray(wanted)) expect(found, path).toBe(wanted);
        else
          expect(Math.abs((found ?? Number.NaN) - wanted[0]), path).toBeLessThanOrEqual(
            wanted[2] + wanted[1] * Math.abs(wanted[0]),
          );
      }
    },
  );
});
