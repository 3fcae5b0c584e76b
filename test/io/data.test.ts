import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import type { DataOptions } from "../../src/io/data/options.ts";
import { readObservations } from "../../src/io/observations.ts";
import { PLACES } from "../../src/io/sheet/places.ts";
import { parseModel } from "../../src/model/parse.ts";
import { checkData } from "../../src/run/settings.ts";
import { refusal } from "../model/helpers.ts";

const model = parseModel("I' = -I\nC' = I");
const read = (file: string | Uint8Array, options: DataOptions = {}) =>
  readObservations(model, typeof file === "string" ? strToU8(file) : file, "d.csv", options);

const LONG = `date,town,code,cases
2020-03-01,Aru,1,2
2020-03-01,Bo Hill,2,5
2020-03-02,Aru,1,3
2020-03-02,Bo Hill,2,n.d.
2020-03-04,Aru,1,9`;
const WIDE = "Part,Land,Lat,2/28/20,2/29/20,3/1/20\nEast,A,1.5,1,2,3\nWest,A,2.5,4,5,6\n,B,3.5,7,8,9";
const ARU = { observe: ["C=cases"], where: ["Town=aru"] };

test("one region and one column are read, and the rest is ignored", () => {
  const data = read(LONG, ARU);
  expect(data).toEqual({
    times: [0, 1, 3],
    start: "2020-03-01",
    series: [{ of: "C", increase: false, values: [2, 3, 9] }],
  });
  expect(checkData(model, data)).toEqual(data);
  expect(PLACES.get(data)?.(0, 2)).toMatchObject({ file: "d.csv", span: { line: 6, column: 18 } });
});

test("the start is t = 0, and the end is included", () => {
  expect(read(LONG, { ...ARU, start: "2020-02-28", end: "2020-03-02" })).toMatchObject({
    times: [2, 3],
    start: "2020-02-28",
  });
  expect(read(LONG, { ...ARU, start: "2020-03-02" }).times).toEqual([0, 2]);
  expect(read("day,C\n-2,1\n-1,2\n0,3\n1,4", { time: "day", start: "-1", end: "0" }).times).toEqual([0, 1]);
});

test("the dates may be the columns", () => {
  expect(read(WIDE, { observe: ["increase:C"], where: ["Land=B"] })).toMatchObject({
    times: [0, 1, 2],
    series: [{ increase: true, values: [7, 8, 9] }],
  });
});

test("two columns of dates do not make the dates the columns", () => {
  const text = "from,to,n\n2020-01-01,2020-01-07,1\n2020-01-08,2020-01-14,2";
  expect(read(text, { observe: ["C=n"], time: "to" })).toMatchObject({ times: [0, 7], start: "2020-01-07" });
});

test.each([
  ["date", "2020-W53", "2021-W01"],
  ["year_week", "2020-53", "2021-01"],
  ["Week", "202053", "202101"],
])("%s holds the weeks %s and %s", (time, a, b) => {
  expect(read(`${time},C\n${a},1\n${b},2`, { time })).toMatchObject({ times: [0, 7], start: "2020-12-28" });
});

test.each([
  ["", "2020-03-02"],
  ['date1904="1"', "2024-03-03"],
])("a workbook's date cells are dates (%s)", (system, start) => {
  const parts = {
    "xl/workbook.xml": `<workbook><workbookPr ${system}/><sheet name="Cases" r:id="a"/></workbook>`,
    "xl/_rels/workbook.xml.rels": '<all><Relationship Id="a" Target="s.xml"/></all>',
    "xl/styles.xml": '<s><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></s>',
    "xl/s.xml": `<s><row><c s="1"><v>43892</v></c><c s="1"><v>43894</v></c></row><row><c><v>4</v></c><c><v>43000</v></c></row></s>`,
  };
  const book = zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
  expect(read(book, { observe: ["C"], sheet: "cases" })).toMatchObject({
    start,
    times: [0, 2],
    series: [{ values: [4, 43000] }],
  });
});

test.each<[string, DataOptions, string]>([
  [LONG, {}, "--observe increase:C=cases"],
  [LONG, { observe: ["C=cases"] }, "--where town=Aru"],
  [LONG, { observe: ["C=case"] }, "--observe C=cases"],
  [LONG, { observe: ["cases=C"] }, "--observe C=cases"],
  [LONG, { ...ARU, where: ["town=Bo Hil"] }, "--where 'town=Bo Hill'"],
  [LONG, { ...ARU, start: "01/03/2020" }, "--start 2020-03-01"],
  [LONG, { ...ARU, start: "2021-01-01" }, "correct --start"],
  [LONG, { ...ARU, sheet: "a" }, "leave out --sheet"],
  [WIDE, {}, "--observe increase:C"],
  [WIDE, { observe: ["C"], where: ["Land=A"] }, "--where Part=East"],
  [WIDE.replace("3/1/20", "2/30/20"), { observe: ["C"], where: ["Land=B"] }, "year first"],
  ["onset,C\n2020-01-01,1", {}, "--time onset"],
  ["date,C\n2021-W53,1", {}, "week 53"],
  ["date,C\n2020-01-01,1\n2002-01-02,1\n2020-01-03,1\n2020-01-04,1", { start: "2020-01-01" }, "sort the rows"],
])("refusal %# offers its fix", (text, options, fix) => {
  expect(refusal(() => read(text, options))[0].fix).toContain(fix);
});

test.each<[string, DataOptions, string[]]>([
  [LONG, ARU, []],
  [LONG.replace("Aru", "Aru."), ARU, ["near-match"]],
  ["date,C\n2021-01,1\n2021-02,2", {}, ["months-or-weeks"]],
  ["week,C\n1,1\n2,2", { time: "week" }, ["time-unit"]],
  ["t,C\n0,1.649\n1,2.007", {}, ["thousands-or-decimals"]],
  ["t,C\n0,980\n1,1.02", {}, ["thousands-or-decimals"]],
  ["t,C\n0,1.649\n1,2.5", {}, []],
  ['t,C\n0,"1,057"', {}, ["thousands-or-decimals"]],
  ['t,C\n0,857\n1,"1,057"', {}, []],
  ["date,C\n2021-01-01,0\n2021-01-02,2", {}, ["leading-zeros"]],
  ["date,C\n2021-01-01,0\n2021-01-02,2", { start: "2021-01-01" }, []],
  ["date,increase:C\n2021-01-09,1\n2021-01-10,2", { start: "2021-01-01" }, ["first-increase"]],
  ["t,new_cases\n0,1", { observe: ["C=new_cases"] }, ["daily-counts"]],
])("%j with %j warns of %j", (text, options, expected) => {
  const codes: string[] = [];
  read(text, { ...options, onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(expected);
});
