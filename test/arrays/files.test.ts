import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { drawFigure, InputError, loadModel, run, sweep } from "../../src/index.ts";
import { readSession } from "../../web/state/session.ts";
import { refusal } from "../model/helpers.ts";

const modelOf = (line, file, members = "1..3") =>
  loadModel(`index: i, j = ${members}\nx' = 0\n${line}`, "m.epi", { read: () => file });
const read = (...args) => modelOf(...args).parameters.map(({ value }) => value);
const [MATRIX, COLUMN] = ['C[i,j] = read("c.csv")', 'N[i] = read("c.csv", "north")'];
const VALUES = [1.5, 2, 3, 4, 5.25, 6, 7, 8, 9];

test.each([
  ["numbers alone", "1.5,2,3\n4,5.25,6\n7,8,9"],
  ["a header", "X1,X2,X3\r\n1.5,2,3\r\n4,5.25,6\r\n7,8,9\r\n"],
  ["both", "age,0-4,5-9,10+\n0-4,1.5,2,3\n5-9,4,5.25,6\n10+,7,8,9"],
  ["labels alone", "a,1.5,2,3\nb,4,5.25,6\nc,7,8,9"],
  ["pandas's numbering", ",0,1,2\n0,1.5,2,3\n1,4,5.25,6\n2,7,8,9"],
  ["a header of numbers", "0,1,2\n1.5,2,3\n4,5.25,6\n7,8,9"],
  ["ages as numbers", "age,0,5,10+\n0,1.5,2,3\n5,4,5.25,6\n10+,7,8,9"],
  ["R's write.csv", '"","V1","V2","V3"\n"1",1.5,2,3\n"2",4,5.25,6\n"3",7,8,9'],
  ["R's write.table", '"V1" "V2" "V3"\n"1" 1.5 2 3\n"2" 4 5.25 6\n"3" 7 8 9'],
  ["intervals with commas", '"","[0,5)","[5,10)","10+"\n"[0,5)",1.5,2,3\n"[5,10)",4,5.25,6\n"10+",7,8,9'],
  ["aligned columns", "   1.5000e+00   2   3\n   4   5.25   6\n   7   8   9"],
  ["decimal commas", "1,5;2;3\n4;5,25;6\n7;8;9"],
  [
    "tabs, a title and a note",
    "Contacts, 2017\n\n\ta\tb\tc\na\t1.5\t2\t3\nb\t4\t5.25\t6\nc\t7\t8\t9\n\nSource: made up",
  ],
  ["empty margins", ",,,,\n,1.5,2,3,\n,4,5.25,6,\n,7,8,9,"],
])("a matrix with %s is read", (_, file) => {
  expect(read(MATRIX, file)).toEqual(VALUES);
});

test("the indices of the left side say which way a matrix lies", () => {
  const model = modelOf('C[i,j] = read("c.csv")\nT[i,j] = C[j,i]\ny\' = T[1,2]', "1,2,3\n4,5,6\n7,8,9");
  expect(model.text).toContain("C[i,j] = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]\n");
});

test.each([
  [COLUMN, 'age,south,north\n0-4,1,"1,200,000"\n5-9,2,20\n10+,3,30', [1200000, 20, 30]],
  [COLUMN, "place;a;b;c\nsouth;1;2;3\nNorth;1,5;20;30", [1.5, 20, 30]],
  ['N[i] = read("c.csv")', "10,20,30", [10, 20, 30]],
  ['N[i] = read("c.csv")', "people\n1,5\n2,5\n3", [1.5, 2.5, 3]],
  ["N[i] = 1000*read(\n  'c.csv')  # people", "a,1\nb,2\nc,3", [1000, 2000, 3000]],
  ["N[i] = read(“c#1.csv”)", ",0\n0,7\n1,8\n2,9", [7, 8, 9]],
])("%j reads one column or row", (line, file, values) => {
  expect(read(line, file)).toEqual(values);
  expect(loadModel(modelOf(line, file).text).parameters.map(({ value }) => value)).toEqual(values);
});

test("named members are found by their labels, in any order", () => {
  expect(read(MATRIX, ",Old,Young\nYoung,2,1\nOld,4,3", "young, old")).toEqual([1, 2, 3, 4]);
  expect(read(COLUMN, "who,south,north\nold,0,2\nyoung,0,1", "young, old")).toEqual([1, 2]);
});

test.each([
  [MATRIX, "1.1,2,3,4\n5,6,7,8\n9,1,2,3\n4,5,6,7", /4 rows of 4 numbers, but the model needs 3 rows of 3/],
  [MATRIX, "1,2,3\n4,NA,6\n7,8,9", /c\.csv, line 2: "NA"/],
  [MATRIX, "NA,2,3\nNA,5,6\n7,8,9", /3 rows of 2/],
  [MATRIX, "1,2,3\n4,5\n7,8,9", /line 2: this row has no value/],
  [MATRIX, ",a,b,c\nc,1,2,3\nb,4,5,6\na,7,8,9", /different orders/],
  [MATRIX, "0-4,1,2,3\n10-14,4,5,6\n5-9,7,8,9", /sorted as text/],
  [MATRIX, "", /0 rows/],
  [COLUMN, "a,south\n1,2\n3,4\n5,6", /no column "north"/],
  [COLUMN, "a,north\nx,1\ny,2\nz,3\ntotal,6", /4 numbers, but the model needs 3/],
  [COLUMN, "a;north\nx;1.200\ny;980\nz;30", /ambiguous/],
  ['N[i] = read("c.csv")', "a,b\n5,2\n3,4\n5,6", /2 columns of numbers/],
])("%s refuses %j, with the model's line", (line, file, message) => {
  expect(refusal(() => read(line, file))).toEqual([
    expect.objectContaining({ message: expect.stringMatching(message), span: expect.objectContaining({ line: 3 }) }),
  ]);
});

function workbook(sheets) {
  const strings = [];
  const cell = (value, column, row) => {
    const at = `r="${"ABCDE"[column]}${row + 2}"`;
    return typeof value === "number"
      ? `<c ${at}><v>${value}</v></c>`
      : `<c ${at} t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const rowsOf = (rows) =>
    rows.map((row, r) => `<row r="${r + 2}">${row.map((value, c) => cell(value, c, r)).join("")}</row>`).join("");
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      names.map((name, k) => [
        `xl/worksheets/s${k}.xml`,
        `<worksheet><sheetData>${rowsOf(sheets[name])}</sheetData></worksheet>`,
      ]),
    ),
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${names.map((name, k) => `<sheet name="${name}" r:id="i${k}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, k) => `<Relationship Id="i${k}" Target="worksheets/s${k}.xml"/>`).join("")}</Relationships>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

test("a workbook gives a sheet by its name, or its only one", () => {
  const contacts = [["X1", "X2", "X3"], VALUES.slice(0, 3), VALUES.slice(3, 6), VALUES.slice(6)];
  const people = [
    ["age", "north"],
    ["a", 1.234],
    ["b", 20],
    ["c", 30],
  ];
  const both = workbook({ Atlantis: contacts, people });
  expect(read('C[i,j] = read("c.xlsx", "Atlantis")', both)).toEqual(VALUES);
  expect(read('N[i] = read("c.xlsx", "people", "north")', both)).toEqual([1.234, 20, 30]);
  expect(read(COLUMN, workbook({ people, empty: [] }))).toEqual([1.234, 20, 30]);
  expect(refusal(() => read(MATRIX, both))[0].message).toMatch(/has the sheets "Atlantis", "people"/);
  expect(refusal(() => read(MATRIX, both.slice(0, 200)))[0].code).toBe("bad-workbook");
});

test("any file gives values or an error", () => {
  const pieces = ["1", "2.5", "0", "a", ",", ",", ";", "\t", " ", "\n", "\n", '"', "-", "1,2\n"];
  const property = fc.property(
    fc.array(fc.constantFrom(...pieces), { maxLength: 20 }),
    fc.constantFrom(MATRIX, COLUMN, 'N[i] = read("c")'),
    (parts, line) => {
      try {
        expect(read(line, parts.join(""), "1..2").every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 17, numRuns: 2000 });
});

test("a study and its figure hold the values that were read, and a model in a study or a link reads no file", async () => {
  const text = 'index: i = 1..2\nx[i]\' = k[i]*s\nk[i] = read("package.json")\ns = 0,5';
  const result = await sweep(loadModel(text, "m.epi", { read: () => "1.125\n2.0" }), {
    vary: [{ name: "s", values: [1, 2] }],
    metrics: ["final:x"],
    until: 1,
  });
  expect([...(await run(result.study)).metrics[0].values].map((value) => value.toFixed(9))).toEqual([
    "3.125000000",
    "6.250000000",
  ]);
  expect((await drawFigure(result)).svg).not.toContain("package.json");
  const study = { ...result.study, model: text };
  await expect(run(study)).rejects.toThrow(/cannot read one/);
  expect(refusal(() => readSession({ study }))[0].code).toBe("no-files");
  expect(refusal(() => loadModel(text))[0].code).toBe("no-files");
});
