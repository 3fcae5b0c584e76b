import { writeFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { loadModel } from "../../src/index.ts";
import { parquetSink } from "../../src/io/parquet/write.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { planSweep } from "../../src/studies/sweep/plan.ts";
import { Reducer } from "../../src/studies/sweep/reduce.ts";
import { runner } from "../../src/studies/sweep/run.ts";
import { SWEEP, workspace } from "./shell.ts";

const database = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
const query = (sql) => database.runAndReadAll(sql);

test.each([
  SWEEP,
  "sweep seaqir --vary sigma=0:0.95:301 --vary alpha=0.01:0.6:250 --metric endemic",
  "sweep sir --table rows.csv",
  "simulate sir --until 50 --vary beta=0.3,0.4",
  "sensitivity sir --method sobol --vary beta=0.1:0.2 --vary mu=0:0 --samples 64",
])("DuckDB finds the values of the CSV in the Parquet file: %s", async (command) => {
  const here = workspace();
  writeFileSync(here.path("rows.csv"), "name,beta\nKöln,0.3\nβ low,0.01\n");
  here.run(command, "-o out.parquet -o out.csv");
  const [names, ...rows] = String(here.read("out.csv"))
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const found = await query(`SELECT * FROM '${here.path("out.parquet")}'`);
  expect(found.columnNames().slice(0, names.length)).toEqual(names);
  const fields = found.getRows().map((row) => row.slice(0, names.length).map((value) => String(value ?? "")));
  expect(fields.join("\n")).toBe(rows.join("\n"));
  const [[metadata]] = (
    await query(`SELECT decode(value) FROM parquet_kv_metadata('${here.path("out.parquet")}')`)
  ).getRows();
  expect(JSON.parse(metadata)).toMatchObject({
    format: "episweep-result",
    version: 1,
    study: { kind: command.split(" ")[0] },
  });
});

test.each([
  [SWEEP, "-o"],
  ["sweep odd.epi --vary r0=0.5:3:20 --vary status=1:2:9", "-o"],
  ["sweep seirv-migration --metric r0,endemic:I", "-o"],
  ["sweep seaqir --vary sigma=0:0.95:2300 --vary alpha=0.01:0.6:1900 --metric endemic", "-o"],
  ["sensitivity sir --method prcc --samples 200", "-o"],
  ["sensitivity sir --method sobol --samples 200 --scatter", "--save-samples"],
])("plot draws what the run drew: %s", (command, saving) => {
  const here = workspace();
  writeFileSync(
    here.path("odd.epi"),
    "infected: I\nS' = 1 - r0*S*I - S\nI' = r0*S*I - status*I\nr0 = 2\nstatus = 1\nS(0) = 1",
  );
  const warningsOf = ({ stderr }) => stderr.match(/^warning.*|.*flagged.*/gm);
  const direct = here.run(command, "--journal plos -o direct.svg", saving, "out.parquet");
  expect(warningsOf(here.run("plot out.parquet -o again.svg"))).toEqual(warningsOf(direct));
  here.expectSame("again.svg", "direct.svg");
});

async function saveAgain(here, codec) {
  const [[metadata]] = (
    await query(`SELECT decode(value) FROM parquet_kv_metadata('${here.path("out.parquet")}')`)
  ).getRows();
  const options = `FORMAT parquet, COMPRESSION ${codec}, KV_METADATA { episweep: '${metadata.replaceAll("'", "''")}' }`;
  await query(`COPY (SELECT * FROM '${here.path("out.parquet")}') TO '${here.path("again.parquet")}' (${options})`);
  return here.attempt("plot again.parquet -o again.csv");
}

test("a result that was saved again with compression is read, or its codec is named", async () => {
  const here = workspace();
  here.run(SWEEP, "-o out.parquet -o out.csv");
  for (const codec of ["zstd", "gzip", "brotli"]) {
    expect((await saveAgain(here, codec)).status, codec).toBe(0);
    here.expectSame("again.csv", "out.csv");
  }
  expect((await saveAgain(here, "lz4")).stderr).toMatch(/compressed with LZ4/);
});

test("a large table stays out of the footer, and the file still holds it", async () => {
  const here = workspace();
  const model = loadModel("sir");
  const table = { columns: [{ name: "beta", values: [0.123456, 0.5] }] };
  const plan = planSweep(model, { ...studyHeader(model), kind: "sweep", set: {}, axes: [], table, metrics: ["r0"] });
  const out = { write: async (bytes) => writeFileSync(here.path("out.parquet"), bytes, { flag: "a" }) };
  await runner.run(plan, { sinks: [parquetSink(plan, plan.study, out, 0)] });
  const [[metadata]] = (
    await query(`SELECT decode(value) FROM parquet_kv_metadata('${here.path("out.parquet")}')`)
  ).getRows();
  expect(metadata).not.toContain("0.123456");
  expect(here.run("run out.parquet").stdout).toContain("\n0.123456,");
  expect((await saveAgain(here, "snappy")).stderr).toContain("was lost when another program saved it");
});

test("plot refuses a file that is cut short, foreign or sorted anew", async () => {
  const here = workspace();
  here.run(SWEEP, "-o out.parquet");
  writeFileSync(here.path("short.parquet"), here.read("out.parquet").subarray(0, 5000));
  const [[metadata]] = (
    await query(`SELECT decode(value) FROM parquet_kv_metadata('${here.path("out.parquet")}')`)
  ).getRows();
  const copy = (name, options) =>
    query(`COPY (FROM '${here.path("out.parquet")}' ORDER BY r0) TO '${here.path(name)}' (FORMAT parquet${options})`);
  await copy("foreign.parquet", "");
  await copy("sorted.parquet", `, KV_METADATA {episweep: '${metadata.replaceAll("'", "''")}'}`);
  for (const [name, message] of Object.entries({
    short: "not a whole Parquet",
    foreign: "holds no episweep study",
    sorted: "sorted",
    absent: "no such file",
  }))
    expect(here.attempt(`plot ${name}.parquet -o out.svg`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
});

test("a reduced sweep holds true cells, and loses no flag and no best fit", () => {
  const model = loadModel("sir");
  const axes = [
    { name: "beta", from: 0, to: 2999, count: 3000 },
    { name: "gamma", from: 0, to: 2499, count: 2500 },
  ];
  const data = { times: [1], series: [{ of: "I", increase: false, values: [1] }] };
  const plan = planSweep(model, {
    ...studyHeader(model),
    kind: "sweep",
    set: {},
    axes,
    metrics: ["r0", "misfit"],
    data,
  });
  const reducer = new Reducer(plan);
  const [flagged, best] = [3001, 1_234_567];
  for (let first = 0; first < plan.cells; first += 75_000) {
    const cells = new Float64Array(75_000).map((_, k) => first + k);
    const columns = [
      { values: cells, status: new Uint8Array(75_000).map((_, k) => (first + k === flagged ? 3 : 0)) },
      { values: cells.map((cell) => Math.abs(cell - best)), status: new Uint8Array(75_000) },
    ];
    reducer.add({ first, count: 75_000, columns });
  }
  const [x, y] = reducer.axes().map(({ values }) => values);
  expect([x.length, y.length, x.at(-1), y.at(-1)]).toEqual([2000, 2000, 2999, 2499]);
  const [r0, misfit] = reducer.metrics;
  expect([...r0.values.filter((value, k) => value !== x[k % 2000] + 3000 * y[Math.floor(k / 2000)])]).toEqual([
    flagged,
  ]);
  const [exactX, exactY] = reducer.axes(best).map(({ values }) => values);
  const least = misfit.values.indexOf(0);
  expect(exactX[least % 2000] + 3000 * exactY[Math.floor(least / 2000)]).toBe(best);
});
