import { describe, expect, test } from "vitest";
import type { Observations } from "../../src/engine/integration.ts";
import { readObservations } from "../../src/io/observations.ts";
import { parseModel } from "../../src/model/parse.ts";
import { fixture, refusal } from "../model/helpers.ts";

const MODEL = "I' = -I\nT' = I\nC' = I\nill = I + T";
const read = (text: string, unit = ""): Observations =>
  readObservations(parseModel(`${MODEL}\ntime: ${unit}`), Buffer.from(text), "d.csv");
const timesOf = (dates: string[], unit?: string): readonly number[] =>
  read(`date;I\n${dates.map((date) => `${date};1`).join("\n")}`, unit).times;

test("dated cases are the same as timed ones", () => {
  const [dated, timed] = ["dated-cases", "observed"].map((name) =>
    readObservations(parseModel(MODEL), fixture(`inputs/${name}.csv`), name),
  );
  expect(timed).toEqual({ times: [0, 10, 20, 40], series: [{ of: "I", increase: false, values: [10, 80, 150, 20] }] });
  expect(dated).toEqual({ ...timed, start: expect.any(String) });
});

test("columns are states, definitions or increases, and may have gaps", () => {
  expect(read("Time;T;ILL;Increase: c\n0;1;;\n0,5;NA;2\n1;;;3")).toEqual({
    times: [0, 0.5, 1],
    series: [
      { of: "T", increase: false, values: [1, null, null] },
      { of: "ill", increase: false, values: [null, 2, null] },
      { of: "C", increase: true, values: [null, null, 3] },
    ],
  });
});

test("rows are put in order of time", () => {
  expect(read("t,I\n2,20\n0,5\n2,21")).toMatchObject({ times: [0, 2, 2], series: [{ values: [5, 20, 21] }] });
  expect(read("date,increase:C\n2020-03-01,7\n2020-02-28,5")).toMatchObject({
    times: [0, 2],
    series: [{ values: [5, 7] }],
  });
});

describe("dates", () => {
  test.each([
    ["2020-04-13", "2020-05-03"],
    ["2020/4/13", "2020/5/3"],
    ["20200413", "20200503"],
    ["13/04/2020", "03/05/2020"],
    ["4/13/20", "5/3/20"],
    ["01.04.2020", "21.04.2020"],
    ["13-Apr-20", "3-May-20"],
    ["Monday, April 13th, 2020", "Sunday, May 3rd, 2020"],
    ["Senin, 13 April 2020", "Minggu, 3 Mei 2020"],
    ["13. März 2020", "2. April 2020"],
    ["4/13/2020 12:00:00 AM", "5/3/2020 0:00"],
    ["2020-04-13T07:00:00+07:00", "2020-05-03T00:00:00.000Z"],
    ["43934", "2020-05-03"],
  ])("%s to %s is 20 days", (first, last) => expect(timesOf([first, last])).toEqual([0, 20]));

  test("with dots the day comes first", () => expect(timesOf(["01.02.2020", "02.02.2020"])).toEqual([0, 1]));

  test("are converted to the model's unit of time", () => {
    expect(timesOf(["2020-01-01", "2020-01-15"], "Weeks")).toEqual([0, 2]);
    expect(timesOf(["2020-01-01", "2024-01-01"], "year")).toEqual([0, 4]);
    expect(refusal(() => timesOf(["2020-01-01"], "generation"))).toMatchObject([{ code: "unknown-time-unit" }]);
  });

  test.each([
    [["01/02/2020", "02/02/2020"], "ambiguous-date"],
    [["20-04-13", "20-04-14"], "ambiguous-date"],
    [["13/04/2020", "04/14/2020"], "mixed-dates"],
    [["2021-02-28", "2021-02-29"], "bad-date"],
    [["13/04", "2020-04-14"], "bad-date"],
    [["2020-04-13", "Total"], "bad-date"],
    [["2020-04-13", "2020-04-14", "2002-04-15", "2020-04-16"], "unordered-times"],
  ])("%j is refused as %s", (dates, code) => expect(refusal(() => timesOf(dates))).toMatchObject([{ code }]));
});

test.each([
  ["t,increase:il\n0,1", "unknown-column", "increase:ill?"],
  ["I,C\n1,2", "no-time", "t or date"],
  ["t,date,I\n0,2020-01-01,1", "duplicate-column", "time"],
  ["t,I\n0,\n1,", "no-observations", "observed"],
  ["t,I\n-1,1", "negative-time", "-1"],
  ["t,I\n,1", "bad-cell", "no value for t"],
  ["t,I\n0,-", "bad-cell", "not a number"],
  ["t,I\n2020-04-13,1", "bad-cell", "head this column date"],
  ["t,I\n13/04,1", "bad-cell", "head this column date"],
  ["t,increase:C\n1,1\n1,2", "repeated-time", "twice"],
  ["t;I\n0;980\n1;1.234", "ambiguous-number", "1234"],
])("%j is refused as %s", (text, code, words) => {
  const [error] = refusal(() => read(text));
  expect(error.code).toBe(code);
  expect(`${error.message} ${error.fix}`).toContain(words);
});
