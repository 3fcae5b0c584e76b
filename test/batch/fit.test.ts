import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./shell.ts";

const FIT = "fit m.epi --data d.csv --estimate a=0:9";

test("every file that holds a fit gives its numbers again, and a bad count is named with its line", () => {
  const { path, run, attempt, read } = workspace();
  writeFileSync(path("m.epi"), "x' = a\na = 1  # mine\n");
  writeFileSync(path("d.csv"), "t,x\n1,2\n2,-1\n3,9\n");
  run(FIT, "-o a.csv -o a.json -o a.parquet -o a.svg -o a.epi");
  expect(String(read("a.epi"))).toMatch(/^x' = a\na = 1\.92857\d* {2}# mine\n$/);
  for (const stored of ["a.json", "a.parquet", "a.svg"]) expect(run("run", stored).stdout).toBe(String(read("a.csv")));
  run("plot a.parquet -o b.csv");
  expect(read("b.csv")).toEqual(read("a.csv"));
  expect(attempt(FIT, "--loss poisson").stderr).toMatch(/d\.csv:3.*negative count/);
  expect(attempt(FIT, "-o m.epi").status).toBe(2);
  expect(attempt("simulate m.epi --until 1 -o b.epi").status).toBe(2);
});
