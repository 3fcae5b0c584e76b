import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalog } from "../../src/index.ts";
import { workspace } from "./shell.ts";

test("an exported model is named wherever a model can be, and no source is overwritten", () => {
  const { path, run, attempt, read } = workspace();
  run("export seaqir --set alpha=0.2 -o m.xml");
  const r0Of = (model) => JSON.parse(run(`analyze ${model} --json`).stdout).r0;
  expect(r0Of("m.xml")).toBeCloseTo(r0Of("seaqir --set alpha=0.2"), 12);
  run("import m.xml --set alpha=0.3 -o m.epi");
  expect(r0Of("m.epi")).toBeCloseTo(r0Of("seaqir --set alpha=0.3"), 12);
  writeFileSync(path("m.txt"), read("m.xml"));
  for (const wrong of ["-o m.txt", "-o m.R", "--set alfa=1", "--set alpha", "--infected X"])
    expect(attempt(`import m.txt ${wrong}`).status, wrong).toBe(2);
  expect(read("m.txt")).toEqual(read("m.xml"));
});

// Debian's python3-sbml5 is for its own Python.
const PYTHON = "/usr/bin/python3";
const hasLibSbml = spawnSync(PYTHON, ["-c", "import libsbml"]).status === 0;
const VALIDATE = `import libsbml, sys
for path in sys.argv[1:]:
    document = libsbml.readSBML(path)
    for kind in (libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, libsbml.LIBSBML_CAT_MODELING_PRACTICE):
        document.setConsistencyChecks(kind, False)
    document.checkConsistency()
    print(document.getModel().getNumSpecies(), document.getErrorLog().toString())`;

test.skipIf(!hasLibSbml && !process.env.CI)("libSBML finds no fault in exported models", () => {
  const { path, run } = workspace();
  writeFileSync(
    path("odd.epi"),
    `${catalog.get("sir")}\nk = 1\nwhen I > 9 or not k: k = (S < I(0)) + mod(t, 2)\nat 1: S = S/2`,
  );
  const models = ["age-seirs", "pulse-vaccination", "odd.epi"];
  for (const model of models) run(`export ${model} -o ${model}.xml`);
  const { stdout } = spawnSync(PYTHON, ["-c", VALIDATE, ...models.map((model) => path(`${model}.xml`))], {
    encoding: "utf8",
  });
  expect(stdout).toBe("20 \n3 \n3 \n");
});
