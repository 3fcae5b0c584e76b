import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./shell.ts";

const MODEL = `index: i = 1..2\nx[i]' = k[i]*s\nk[i] = read("data\\k.csv")\ns = 1\n`;
const SWEEP = "sweep in/m.epi --vary s=1,2 --metric final:x[2] --until 1";

test("a model reads beside its own file, and what is stored from it never reads again", () => {
  const { path, run, attempt, read } = workspace();
  mkdirSync(path("in/data"), { recursive: true });
  writeFileSync(path("in/m.epi"), MODEL);
  writeFileSync(path("in/data/k.csv"), "3\n4\n");
  run(SWEEP, "-o a.csv -o a.svg -o a.parquet --save-study a.json");
  expect(attempt(SWEEP, "-o in/data/k.csv").status).toBe(2);

  writeFileSync(
    path("reading.json"),
    JSON.stringify({ ...JSON.parse(read("a.json")), model: MODEL.replace("data", "in/data") }),
  );
  expect(attempt("run reading.json").stderr).toMatch(/cannot read one/);
  rmSync(path("in/data"), { recursive: true });
  for (const stored of ["a.json", "a.svg", "a.parquet"]) expect(run("run", stored).stdout).toBe(String(read("a.csv")));
  expect(attempt(SWEEP).stderr).toMatch(/m\.epi:3:8: error: data\\k\.csv: cannot read this file/);
});
