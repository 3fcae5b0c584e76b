// Files as each released format version wrote them. They are never written anew: name.* must still give name.csv.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { workspace } from "./shell.ts";

const STORED = fileURLToPath(new URL("../fixtures/stored/", import.meta.url));
const FILES = readdirSync(STORED).flatMap((version) =>
  readdirSync(STORED + version).map((name) => `${version}/${name}`),
);

function stored() {
  const here = workspace();
  cpSync(STORED, here.path(""), { recursive: true });
  return here;
}

/** A later release may differ in the last digits. */
function expectSameNumbers(csv, file) {
  const [found, expected] = [csv, readFileSync(`${STORED}${file.split(".")[0]}.csv`, "utf8")].map((text) =>
    text.split(/[,\n]/),
  );
  const isClose = (field, k) =>
    field !== "" && Math.abs(Number(field) - Number(expected[k])) <= 1e-5 * Math.abs(Number(expected[k]));
  expect(found.map((field, k) => (isClose(field, k) ? expected[k] : field))).toEqual(expected);
}

test.each(FILES.filter((file) => /\.(json|parquet|svg|png)$/.test(file)))("%s runs again", (file) => {
  expectSameNumbers(stored().run("run", file).stdout, file);
});

test.each(FILES.filter((file) => file.endsWith(".parquet")))("%s is read and drawn", (file) => {
  const here = stored();
  here.run("plot", file, "-o out.svg -o out.csv");
  expectSameNumbers(String(here.read("out.csv")), file);
});

test.each(FILES.filter((file) => file.endsWith(".checkpoint")))("%s is merged and resumed", (folder) => {
  const here = stored();
  expectSameNumbers(here.run("merge", folder).stdout, folder);
  rmSync(here.path(`${folder}/tiles/1.tile`));
  const { stdout, stderr } = here.run(`run ${folder}/episweep-checkpoint.json --checkpoint ${folder}`);
  expect(stderr).toContain("2 of 3 tiles done");
  expectSameNumbers(stdout, folder);
});

test.each([
  ["run", "v1/sweep.study.json", "v1/sweep.study.json"],
  ["run", "v1/sweep.result.json", "v1/sweep.result.json"],
  ["plot -o out.svg", "v1/sweep.parquet", "v1/sweep.parquet"],
  ["merge", "v1/sweep.checkpoint", "v1/sweep.checkpoint/episweep-checkpoint.json"],
])("%s refuses a later version of %s by its number", (command, argument, file) => {
  const here = stored();
  writeFileSync(
    here.path(file),
    here
      .read(file)
      .toString("latin1")
      .replace(/("version": ?)1/, "$19"),
    "latin1",
  );
  expect(here.attempt(command, argument)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("format version 9"),
  });
});
