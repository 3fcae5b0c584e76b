// From the cells of times or dates to the model's time, between `--start` and `--end`.

import { quoted } from "../../model/characters.ts";
import { parseNumber } from "../../model/number.ts";
import { DAY, instantOf, isDate, isoOf } from "../sheet/calendar.ts";
import { daysIn, instantsOf } from "../sheet/dates.ts";
import type { NumberReader } from "../sheet/numbers.ts";
import type { Cell, Source } from "../sheet/source.ts";
import type { Layout } from "./layout.ts";
import { type DataOptions, pasted } from "./options.ts";
import { DATE, type Quantities } from "./quantities.ts";
import { refuseSeveral } from "./rows.ts";

export interface Timeline {
  /** Of each of the layout's moments. */
  readonly times: readonly number[];
  /** The moments between the start and the end, in the file's order. */
  readonly kept: readonly number[];
  /** Where there are dates: that of a time. */
  readonly dateAt?: (time: number) => string;
}

/** Even 13/04, which elsewhere would be a fraction. */
const LIKE_A_DATE = /^\d+(?:\/|-\w+-|-W?\d\d$|\.\d\d?\.\d)/i;
/** In English and Indonesian. */
export const NAMES_WEEKS = /week|minggu|pekan/i;
const YEAR_AND_WEEK = /^((?:19|20)\d\d)(?:[-/_ ](\d\d?)|(\d\d))$/;

const asWeek = (text: string): string => text.replace(YEAR_AND_WEEK, "$1-W$2$3");

export function hasDates({ clock, moments }: Layout, quantities: Quantities, options: DataOptions): boolean {
  if (!clock || quantities.keyOf(clock.text) === DATE) return true;
  if (options.time === undefined && !options.observe?.length) return false;
  const { text } = moments[0];
  // Only the header tells a spreadsheet's day number from a time.
  const isDayNumber = /date|tanggal|tgl/i.test(clock.text) && !Number.isNaN(instantOf(text, "day-first"));
  return isDayNumber || isDate(NAMES_WEEKS.test(clock.text) ? asWeek(text) : text);
}

export function datedTimeline(layout: Layout, unit: string | undefined, options: DataOptions): Timeline {
  const source: Source = layout.sheet.source;
  const length = DAY * daysIn(unit, source);
  const spelled = (text: string): string => (NAMES_WEEKS.test(layout.clock?.text ?? "") ? asWeek(text) : text);
  const instants = instantsOf(
    layout.moments.map((cell) => ({ ...cell, text: spelled(cell.text) })),
    source,
  );
  const bound = (flag: "start" | "end"): number | undefined => {
    const text = options[flag]?.trim();
    if (text === undefined) return undefined;
    const readings = (["day-first", "month-first"] as const).map((order) => instantOf(spelled(text), order));
    const [instant, other = instant] = readings.filter((reading) => !Number.isNaN(reading));
    if (instant !== undefined && instant === other && !/^\d\d-\d\d-\d\d$/.test(text)) return instant;
    const message = `${pasted(flag, text)} is not a date that can be read in one way only`;
    return source.refuse({ code: "bad-date", message, fix: `write it year first, as --${flag} ${isoOf(instants[0])}` });
  };
  const start = bound("start") ?? instants.reduce((a, b) => Math.min(a, b));
  // A day without an hour lasts until its midnight.
  const end = (bound("end") ?? Number.POSITIVE_INFINITY) + (options.end?.includes(":") ? 0 : DAY - 1);
  return {
    times: instants.map((instant) => (instant - start) / length),
    kept: between(layout, instants, start, end),
    dateAt: (time) => isoOf(start + Math.round(time * length)),
  };
}

/** The values are final once `numbers` has settled. */
export function typedTimes({ moments, clock, sheet }: Layout, numbers: NumberReader): number[] {
  const times: number[] = [];
  for (const cell of moments) {
    if (LIKE_A_DATE.test(cell.text)) {
      const message = `${quoted(cell.text)} looks like a date, not a time`;
      const fix = `head this column date, add ${pasted("time", clock?.text ?? "t")}, or write times as decimals`;
      sheet.source.refuse({ code: "bad-cell", message, fix }, cell);
    }
    numbers.append(times, cell.text, cell.line, { column: cell.column, key: "t" });
  }
  return times;
}

export function numberedTimeline(layout: Layout, typed: readonly number[], options: DataOptions): Timeline {
  const [start, end] = (["start", "end"] as const).map((flag) => {
    const text = options[flag];
    if (text === undefined) return undefined;
    const value = isDate(text) ? undefined : parseNumber(text);
    if (value !== undefined) return value;
    const dated = layout.labels.find(({ column }) => isDate(layout.rows[0].cells[column] ?? ""));
    return layout.sheet.source.refuse({
      code: "bad-value",
      message: `the column ${layout.clock?.text} holds numbers, and ${pasted(flag, text)} is not one`,
      fix: dated ? `use the dates, with ${pasted("time", dated.text)}` : `give a number, as in --${flag}=${typed[0]}`,
    });
  });
  return {
    times: start === undefined ? typed : typed.map((time) => time - start),
    kept: between(layout, typed, start ?? Number.NEGATIVE_INFINITY, end ?? Number.POSITIVE_INFINITY),
  };
}

function between({ sheet, moments }: Layout, values: readonly number[], start: number, end: number): number[] {
  const kept = [...values.keys()].filter((k) => values[k] >= start && values[k] <= end);
  if (kept.length > 0) return kept;
  return sheet.source.refuse({
    code: "no-rows",
    message: `no row lies between the start and the end: the data run from ${moments[0].text} to ${moments.at(-1)?.text}`,
    fix: "correct --start or --end",
  });
}

export function refuseSharedTimes({ sheet, rows, labels, moments, clock }: Layout, { times, kept }: Timeline): void {
  const seen = new Set<number>();
  const again = kept.find((k) => seen.size === seen.add(times[k]).size);
  if (again === undefined) return;
  const sharing = rows.filter((_, k) => times[k] === times[again]);
  if (clock) refuseSeveral(sheet.source, sharing, labels, moments[again]);
  const message = `there are two columns for ${moments[again].text}`;
  sheet.source.refuse({ code: "duplicate-column", message, fix: "remove one of them" }, moments[again]);
}

/** Rows may run newest first. A date out of order is most likely mistyped, and would move t = 0 if it were sorted. */
export function checkTimes(
  { moments, sheet: { source } }: Layout,
  { times: all, kept }: Timeline,
  must: { ordered: boolean; distinct: boolean },
): void {
  // With the rows that were left out between those kept, where a mistyped year would hide.
  const [from, to] = [kept[0], kept[kept.length - 1] + 1];
  const times = all.slice(from, to);
  const cells: readonly Cell[] = moments.slice(from, to);
  const earliest = kept.reduce((a, b) => (all[b] < all[a] ? b : a));
  if (all[earliest] < 0) {
    const { text } = moments[earliest];
    source.error(moments[earliest], {
      code: "negative-time",
      message: `the time ${text} is before the model starts`,
      fix: `count time from it with --start=${all[earliest]}, or leave out the rows before 0 with --start 0`,
    });
  }
  const steps = times.map((time, row) => (row === 0 ? 0 : Math.sign(time - times[row - 1])));
  const direction = steps.reduce((a, b) => a + b) < 0 ? -1 : 1;
  for (const [row, cell] of cells.entries()) {
    if (must.ordered && steps[row] === -direction) {
      const message = `${cell.text} is out of order: it follows ${cells[row - 1].text}`;
      source.error(cell, { code: "unordered-times", message, fix: "correct it, or sort the rows by time" });
    } else if (must.distinct && row > 0 && steps[row] === 0) {
      const message = `${cell.text} is there twice, so the increase since the row before has no time to happen in`;
      source.error(cell, { code: "repeated-time", message, fix: "add the two rows together" });
    }
  }
  source.throwIfAny();
}
