import { expect, test } from "vitest";
import { chooseTicks } from "../../src/figure/layout/ticks.ts";
import { timeAxis } from "../../src/figure/plots/observations.ts";
import { plainText } from "../../src/figure/text/runs.ts";
import { drawFigure, loadModel, readObservations } from "../../src/index.ts";
import { runSimulation } from "../../src/studies/simulate/run.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { textsOf } from "./reading.ts";

const axisOf = (timeUnit, until, start = "2020-03-02") =>
  timeAxis({ timeUnit }, [], { times: [0, until], series: [], start }, {});
const labelsOf = (axis) => chooseTicks(axis, 20, true).map(({ label }) => plainText(label));

test.each([
  ["day", 4, ["2 Mar", "3 Mar", "4 Mar", "5 Mar", "6 Mar"]],
  ["week", 4, ["2 Mar", "9 Mar", "16 Mar", "23 Mar", "30 Mar"]],
  ["month", 20, ["Jul 2020", "Jan 2021", "Jul 2021"]],
  ["year", 4, ["2021", "2022", "2023", "2024"]],
])("ticks in %ss up to %s", (unit, until, labels) => {
  expect(labelsOf(axisOf(unit, until))).toEqual(labels);
});

test.each(["hour", "day", "Weeks", "bulan", "yr", undefined])("a date read in %s is drawn at that date", (unit) => {
  const model = loadModel(`${unit ? `time: ${unit}` : ""}\nx' = 1`);
  const [, time] = readObservations(model, "date,x\n2020-03-02,1\n2021-07-01,2").times;
  const { calendar } = axisOf(unit, time);
  expect(Math.round(calendar.start + time * calendar.unit)).toBe(Date.UTC(2021, 6, 1));
});

test("where dates would not do, the axis shows t", () => {
  for (const axis of [axisOf("generation", 9), axisOf("hour", 9), axisOf("year", 1e6), axisOf("day", 9, "soon")])
    expect(plainText(axis.label)).toMatch(/^Time/);
});

test("a time course shows the dates of its data", async () => {
  const model = loadModel("sir");
  const data = { times: [0, 28], series: [{ of: "I", increase: false, values: [0, 0] }], start: "2020-12-14" };
  const result = await runSimulation(model, {
    ...studyHeader(model),
    kind: "simulate",
    set: {},
    axes: [],
    show: [],
    data,
  });
  expect(textsOf((await drawFigure(result)).svg)).toEqual(expect.arrayContaining(["Date (2020–2021)", "4 Jan"]));
});
