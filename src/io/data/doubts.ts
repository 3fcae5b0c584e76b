// Warnings about data that load, but may not mean what they were read as.

import type { Observations } from "../../engine/integration.ts";
import type { Model } from "../../model/model.ts";
import type { Cell, Problem } from "../sheet/source.ts";
import type { Layout } from "./layout.ts";
import { type DataOptions, pasted } from "./options.ts";
import { INCREASE, isDaily } from "./quantities.ts";
import { NAMES_WEEKS, type Timeline } from "./timeline.ts";

export interface Reading extends Pick<Layout, "clock" | "series">, Pick<Timeline, "dateAt"> {
  readonly model: Model;
  readonly data: Observations;
  readonly options: DataOptions;
  readonly isWorkbook: boolean;
  /** Both by the row of `data`. */
  momentAt(row: number): Cell;
  cellAt(series: number, row: number): Cell;
}

type Doubts = Generator<[Problem, Cell]>;

/** Months differ in length by up to this share. */
const UNEVEN = 0.11;

export function* doubtsAbout(reading: Reading): Doubts {
  for (const check of [units, leadingZeros, firstIncrease, thousands, dailyCounts]) yield* check(reading);
}

function* units({ model, clock, dateAt, momentAt }: Reading): Doubts {
  const [cell, name, unit] = [momentAt(0), clock?.text ?? "", model.timeUnit ?? "day"];
  const isWeekly = NAMES_WEEKS.test(name);
  if (dateAt && !isWeekly && /^\d{4}[-/]\d\d$/.test(cell.text) && !/month|bulan/i.test(`${name} ${unit}`)) {
    const message = `${cell.text} is read as a month, not as a week`;
    const fix = `for weeks, put "week" in the column's name and give it to --time, or write ${cell.text.replace(/\D/, "-W")}`;
    yield [{ code: "months-or-weeks", message, fix }, cell];
  }
  const counted = /(?:bi)?week|month|year/i.exec(name.replace(/minggu|pekan/i, "week"))?.[0].toLowerCase();
  if (
    !dateAt &&
    clock &&
    counted &&
    !unit
      .toLowerCase()
      .replace(/minggu|pekan|wk/, "week")
      .startsWith(counted)
  ) {
    const message = `the numbers in ${name} are taken as the model's time, whose unit is ${model.timeUnit ?? "not declared"}`;
    const fix = `give --time a column of dates, or write the model's rates per ${counted} with time: ${counted}`;
    yield [{ code: "time-unit", message, fix }, clock];
  }
}

function* leadingZeros({ data: { times, series }, dateAt, options, momentAt }: Reading): Doubts {
  if (!dateAt || options.start !== undefined) return;
  const first = times.findIndex((_, row) => series.some(({ values }) => values[row]));
  // An increase needs the row before it to be counted from.
  const start = series.some(({ increase, values }) => increase && values[first]) ? first - 1 : first;
  if (start <= 0) return;
  const rows = first === 1 ? "row is" : `${first} rows are`;
  const message = `t = 0 is ${dateAt(0)}, but the first ${rows} zero or empty: the counts begin on ${dateAt(times[first])}`;
  const fix = `add --start ${dateAt(times[start])} to start there, or --start ${dateAt(0)} to keep these rows`;
  yield [{ code: "leading-zeros", message, fix }, momentAt(0)];
}

function* firstIncrease({ data: { times, series }, options, momentAt }: Reading): Doubts {
  const [first, step] = [times[0], times[1] - times[0]];
  if (options.start === undefined || first === 0 || !(Math.abs(first - step) > UNEVEN * step)) return;
  if (!series.some(({ increase, values }) => increase && values[0] !== null)) return;
  const [since, next] = [first, step].map((time) => Number(time.toPrecision(4)));
  const message = `the first count is set against the whole rise since --start, a time of ${since}, though the next covers ${next}`;
  const fix = "if it covers one interval only, put a row with no count one interval before it";
  yield [{ code: "first-increase", message, fix }, momentAt(0)];
}

function* thousands({ data, cellAt, isWorkbook }: Reading): Doubts {
  // A workbook's numbers come with a fourth decimal, which in a text file settles the matter.
  const grouped = isWorkbook ? /^[1-9]\d{0,2}[.,]\d{3}0?$/ : /^[1-9]\d{0,2}[.,]\d{3}$/;
  for (const [k, { values }] of data.series.entries()) {
    const filled = [...values.keys()].filter((row) => values[row] !== null);
    const valueAt = (row: number | undefined): number => values[row ?? -1] ?? Number.NaN;
    const fractions = filled.filter((row) => !Number.isInteger(values[row]));
    const allGrouped = fractions.every((row) => grouped.test(cellAt(k, row).text));
    // As 980 and then 1.02, where a spreadsheet took 1.020 for a decimal.
    const fall = filled.find((row, i) => {
      const [before, after] = [valueAt(filled[i - 1]), Number((1000 * valueAt(row)).toPrecision(12))];
      const isCount = Number.isInteger(before) && Number.isInteger(after) && !Number.isInteger(values[row]);
      return isCount && after >= 1000 && after < 10 * before;
    });
    const row = fall ?? (allGrouped ? fractions[0] : undefined);
    if (row !== undefined) {
      const [cell, count] = [cellAt(k, row), Math.round(1000 * valueAt(row))];
      const message = `${valueAt(row).toFixed(3)} is read as a decimal, but may be the count ${count} with a mark between thousands`;
      const fix = `if these are counts, write ${count}, without the marks${isWorkbook ? "" : `; if not, write ${valueAt(row).toFixed(4)}`}`;
      yield [{ code: "thousands-or-decimals", message, fix }, cell];
    }
    const comma = filled.find((each) => valueAt(each) >= 1000 && /^\d+,\d{3}$/.test(cellAt(k, each).text));
    // Hundreds without a mark, or millions with two, show that the commas group.
    const isShown = (each: number): boolean => /^\d{3}$|,\d{3}[.,]/.test(cellAt(k, each).text);
    if (comma !== undefined && !filled.some(isShown)) {
      const cell = cellAt(k, comma);
      const message = `${cell.text} is read as the count ${values[comma]}, not as a decimal`;
      yield [{ code: "thousands-or-decimals", message, fix: `if it is a decimal, write ${cell.text}0` }, cell];
    }
  }
}

function* dailyCounts({ model, series }: Reading): Doubts {
  for (const column of series) {
    const { key, text } = column;
    if (key === text || !isDaily(text) || !model.states.some(({ name }) => name === key)) continue;
    const message = `${text} sounds like counts for each day or week, but is set against the level of ${key}`;
    const fix = `if ${key} adds them up, use ${pasted("observe", `${INCREASE}${key}=${text}`)}`;
    yield [{ code: "daily-counts", message, fix }, column];
  }
}
