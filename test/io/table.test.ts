import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { csvText } from "../../src/io/csv-text.ts";
import { readTable } from "../../src/io/table.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { Table } from "../../src/run/design.ts";
import { fixture, refusal } from "../model/helpers.ts";

const model = parseModel(
  "S' = -beta*S*I/N + s\nI' = force*S - gamma*I\nforce = beta*I/N\nbeta = 1\ngamma = 1\nN = 1\ns = 0",
);
const read = (text: string): Table => readTable(model, Buffer.from(text), "t.csv");
const valuesOf = (text: string): (readonly number[])[] => read(text).columns.map(({ values }) => values);

test("a sheet from Excel under Indonesian settings", () => {
  expect(readTable(model, fixture("inputs/scenarios-from-excel.csv"), "t.csv")).toEqual({
    columns: [
      { name: "beta", values: [0.25, 0.75] },
      { name: "gamma", values: [0.25, 0.25] },
    ],
    labels: ["low", "high"],
  });
});

test.each([
  "beta,I(0)\n0.5,10\n0.25,20",
  "β\ti(0)\r0,5\t10\r\n0,25\t20\n",
  "sep=;\nBETA;I(0);;\n50%;10;;\n;;;\n1/4;2E+01;;",
  'beta , "I(0)"\n "0,5" , 10\n\n"0,25",\u00a020\u200b',
  "beta, gamma and more\nExported;2024\n\nbeta;I(0)\n0.5;10\n# a note\n0.25;20",
  "beta\nbeta,I(0)\n0.5,10\n0.25,20",
  '"","beta","I(0)"\n"1",0.5,10\n"2",0.25,20',
  ",,\n,beta,I(0)\n,0.5,10\n,0.25,20\n\u001a",
])("%j is the same table", (text) => {
  expect(read(text)).toEqual({
    columns: [
      { name: "beta", values: [0.5, 0.25] },
      { name: "I(0)", values: [10, 20] },
    ],
  });
});

test("labels keep their commas, quotes and line breaks", () => {
  expect(read('Name,beta\n"a, ""b""\nc",1\n,2\n#3,3').labels).toEqual(['a, "b"\nc', "", "#3"]);
});

test("a label keeps its joiners, and may be Total", () => {
  expect(read("name,beta\n👨\u200d💻,0.5\nTotal,1").labels).toEqual(["👨\u200d💻", "Total"]);
});

describe("1.234 and 1,234", () => {
  test.each([
    ["beta,N\n1.234,2", 1.234],
    ["beta\n1.234", 1.234],
    ["beta;N\n1.234;0.5", 1.234],
    ["beta;N\n1,234;0,5", 1.234],
    ["beta\n1,234\n0,5", 1.234],
    ["beta;N\n1.234;0,5", 1234],
    ["beta\tN\n1.234\t3.947.567", 1234],
    ['beta,N\n"1,234",0.5', 1234],
  ])("in %j it is %d", (text, value) => expect(valuesOf(text)[0][0]).toBe(value));

  test.each([
    "beta;N\n1.234;2",
    "beta;N\n1,234;2",
    "beta\n1,234",
    "N\n980\n1.234",
    "beta;N;s\n1.234;0,5;0.5",
    "beta\tN\n1.234\t0,5",
  ])("in %j it is refused", (text) => expect(refusal(() => read(text))).toMatchObject([{ code: "ambiguous-number" }]));
});

test.each([
  ["beta,gama\n1,2", "unknown-column", "gamma?"],
  ["Skenario\nbta;I0\n1;2", "unknown-column", "beta?"],
  ["beta gamma\n1 2", "unknown-column", "spaces"],
  ["beta,S\n1,2", "not-settable", "S(0)"],
  ["force\n1", "not-settable", "beta, N"],
  ["beta,β\n1,2", "duplicate-column", "beta"],
  ["beta,gamma\n0,5,0,25", "extra-cell", "semicolons"],
  [",beta\n0.3,1", "extra-cell", "no header"],
  ["beta,gamma\n1", "bad-cell", "gamma"],
  ["beta\n#DIV/0!", "bad-cell", "not a number"],
  ["beta\n1\nbeta,gamma\n1,2", "bad-cell", "not a number"],
  ['name,beta\n"a,1\nb,2', "bad-quotes", "close"],
  ["name,beta\na,1\nb,2\nTotal,3", "total-row", "sum"],
  ["1,2\n3,4", "no-header", "names"],
  ["name\na", "no-columns", "parameter"],
  ["beta\n", "empty-table", "no rows"],
  ["", "empty-table", "empty"],
  ["PK\u0003\u0004", "not-csv", "Save As"],
])("%j is refused as %s", (text, code, words) => {
  const [error] = refusal(() => read(text));
  expect(error.code).toBe(code);
  expect(`${error.message} ${error.fix}`).toContain(words);
});

test("names in another code page are refused, not garbled", () => {
  const named = (name: Uint8Array) =>
    readTable(model, Buffer.concat([Buffer.from("beta,name\n1,"), name]), "t.csv").labels;
  // Омск in Windows-1251, and 北京 in GBK.
  for (const hex of ["ceecf1ea", "b1b1bea9"]) {
    expect(refusal(() => named(Buffer.from(hex, "hex")))).toMatchObject([{ code: "encoding", span: { line: 2 } }]);
  }
  expect(named(Buffer.from("Омск"))).toEqual(["Омск"]);
  expect(named(Buffer.from("vacinação «média»", "latin1"))).toEqual(["vacinação «média»"]);
});

test("an error points at its cell, past empty rows and quoted line breaks", () => {
  expect(refusal(() => read('name;beta\n\n"a\nb";1\n"x;x"; x'))).toMatchObject([
    { file: "t.csv", span: { line: 5, column: 8, length: 1 }, sourceLine: '"x;x"; x' },
  ]);
});

test("any text gives a table of finite numbers or an input error", () => {
  const piece = fc.constantFrom(...',;\t\n\n" .-%#', "beta", "name", "N", "1", "0,5", "1.234", "1e999");
  const property = fc.property(fc.constantFrom("", "beta\n", "name;N\n"), fc.array(piece), (head, pieces) => {
    try {
      expect(
        valuesOf(head + pieces.join(""))
          .flat()
          .every(Number.isFinite),
      ).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
});

test("a table may be as long as the limit, and no longer", () => {
  const longest = `beta\n${"1\n".repeat(LIMITS.tableRows)}`;
  expect(valuesOf(longest)[0].length).toBe(LIMITS.tableRows);
  expect(refusal(() => read(`${longest}1`))).toMatchObject([{ code: "limit" }]);
});

test.each([
  ["low", "low"],
  ['a, "b"', '"a, ""b"""'],
  ["=1+1", "'=1+1"],
  [" @SUM(A1)", "' @SUM(A1)"],
  ["a;-1\t+2", `"a;'-1\t'+2"`],
])("the text %j goes into our CSV as %j", (text, field) => expect(csvText(text)).toBe(field));
