import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./shell.ts";

const SAMPLED = "sweep seaqir --vary sigma=0:0.3:20 --vary alpha=0.01:0.6:9 --uncertain theta=0.5:0.9 --samples 300";

test("shards, a stored result and a figure of samples all give the same bytes", () => {
  const { run, expectSame } = workspace();
  const { stderr } = run(SAMPLED, "-o a.csv -o a.json -o a.parquet -o a.svg");
  expect(stderr).toMatch(/up to 50% of the samples/);
  for (const shard of ["2/2", "1/2"]) run(SAMPLED, "--checkpoint kept --workers 2 --shard", shard);
  run("merge kept -o b.json -o b.parquet");
  run("plot a.parquet -o b.csv -o b.svg");
  run("run a.svg -o c.csv");
  for (const kind of ["json", "parquet", "csv", "svg"]) expectSame(`a.${kind}`, `b.${kind}`);
  expectSame("a.csv", "c.csv");
});

test("a fit's file gives samples, unless it leaves an estimate undetermined", () => {
  const { path, run, attempt } = workspace();
  writeFileSync(path("m.epi"), "x' = a*b\na = 1; b = 1\n");
  writeFileSync(path("d.csv"), "t,x\n1,2.1\n2,3.8\n3,6.3\n4,7.9\n");
  run("fit m.epi --data d.csv --estimate a -o one.json");
  const { rows } = JSON.parse(
    run("sweep m.epi --vary b=1 --metric final:x --until 1 --uncertain one.json --json").stdout,
  );
  // Least squares through the origin, with Student's t for three degrees of freedom.
  const slope = 60.2 / 30;
  const reach = 3.182446 * Math.sqrt((2.1 ** 2 + 3.8 ** 2 + 6.3 ** 2 + 7.9 ** 2 - 30 * slope ** 2) / 3 / 30);
  expect(rows[0]["low(final:x)"]).toBeCloseTo(slope - reach, 3);
  expect(rows[0]["high(final:x)"]).toBeCloseTo(slope + reach, 3);
  expect(run("simulate m.epi --at 1 --uncertain one.json --set b=2").stderr).toMatch(/made with b = 1/);
  run("fit m.epi --data d.csv --estimate a,b -o two.json");
  expect(attempt("simulate m.epi --at 1 --uncertain two.json").stderr).toMatch(/two\.json.*do not determine/);
  writeFileSync(path("cut.json"), '{"format":');
  expect(attempt("simulate m.epi --at 1 --uncertain cut.json").stderr).toMatch(/cut\.json.*not valid JSON/);
});
