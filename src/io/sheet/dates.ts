import { quoted } from "../../model/characters.ts";
import { DAYS_IN, instantOf, type Order } from "./calendar.ts";
import type { Cell, Source } from "./source.ts";

const WRITE_ISO = "write the dates year first, as 2020-04-13 (in Excel, the custom format yyyy-mm-dd)";
const WRITE_WEEKS =
  'write ISO weeks as 2021-W13, or put "week" in the name of the column and give it to --time; only some years have a week 53';

/** The length in days of the model's unit of time. */
export function daysIn(timeUnit: string | undefined, source: Source): number {
  const unit = (timeUnit ?? "day").toLowerCase();
  const [, days] = DAYS_IN.find(([pattern]) => pattern.test(unit)) ?? [];
  if (days === undefined) {
    source.refuse({
      code: "unknown-time-unit",
      message: `dates cannot be converted to the model's unit of time, ${quoted(unit)}`,
      fix: "use a column t, or make the model's time: hour, day, week, month or year",
    });
  }
  return days;
}

const lengthOf = (instants: readonly number[]): number => Math.abs(instants[instants.length - 1] - instants[0]);

/** One order of day and month holds for the whole column. */
export function instantsOf(cells: readonly Cell[], source: Source): number[] {
  const read = (order: Order): number[] => cells.map(({ text }) => instantOf(text, order));
  const dayFirst = read("day-first");
  if (cells.every(({ text }) => /^\d{4}/.test(text)) && !dayFirst.some(Number.isNaN)) return dayFirst;
  const monthFirst = read("month-first");
  for (const [i, cell] of cells.entries()) {
    if (!Number.isNaN(dayFirst[i]) || !Number.isNaN(monthFirst[i])) continue;
    const message = cell.text ? `${quoted(cell.text)} is not a date` : "this row has no date";
    const fix = /^\d{4}-W?\d\d?$/i.test(cell.text) ? WRITE_WEEKS : `${WRITE_ISO}, and remove notes and totals`;
    source.error(cell, { code: "bad-date", message, fix });
  }
  source.throwIfAny();

  const needsMonthFirst = cells[dayFirst.findIndex(Number.isNaN)];
  const needsDayFirst = cells[monthFirst.findIndex(Number.isNaN)];
  if (needsMonthFirst && needsDayFirst) {
    const message = `${needsMonthFirst.text} has the month first, but ${needsDayFirst.text} on line ${needsDayFirst.line} has the day first`;
    source.refuse({ code: "mixed-dates", message, fix: WRITE_ISO }, needsMonthFirst);
  }
  const instants = needsMonthFirst ? monthFirst : dayFirst;
  // No country writes the month first with dots.
  const open = cells.find(({ text }, i) => dayFirst[i] !== monthFirst[i] && !/^\d+\. ?\d+\./.test(text));
  if (open && !needsMonthFirst && !needsDayFirst) {
    const message = `day and month cannot be told apart in ${open.text}, nor in any other date here`;
    source.refuse({ code: "ambiguous-date", message, fix: WRITE_ISO }, open);
  }
  // 20-04-13, 20-04-14 are more likely two days of 2020 than one day of two years.
  const yearFirst = read("year-first");
  if (!yearFirst.some(Number.isNaN) && lengthOf(yearFirst) < lengthOf(instants)) {
    const message = `day and year cannot be told apart in ${cells[0].text}`;
    source.refuse({ code: "ambiguous-date", message, fix: WRITE_ISO }, cells[0]);
  }
  return instants;
}
