// What a table of observations holds, for lists to choose from, and choices that read it.

import { gathered } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { isDate } from "../sheet/calendar.ts";
import { isNumber } from "../sheet/header.ts";
import type { Row } from "../sheet/rows.ts";
import { forEachRecord } from "../sheet/sheet.ts";
import type { Cell, Source } from "../sheet/source.ts";
import { layoutOf, sheetOf } from "./layout.ts";
import { type DataOptions, folded } from "./options.ts";
import { INCREASE, isClock, isDaily, NAMES_CASES, Quantities } from "./quantities.ts";
import { datedTimeline, hasDates } from "./timeline.ts";

/** `DataOptions`, with each side of an equals sign apart. */
export interface Choices {
  readonly time?: string;
  /** Where the dates are the columns there is one, which names no column. */
  readonly observe?: readonly { readonly of: string; readonly column?: string }[];
  readonly where?: readonly { readonly column: string; readonly value?: string }[];
  readonly start?: string;
  readonly end?: string;
}

export interface Survey {
  /** The dates are the columns. They are then not among `columns`. */
  readonly isWide: boolean;
  readonly columns: readonly string[];
  /** Those of them that hold mostly numbers. */
  readonly numeric: readonly string[];
  /** Those that were asked for as far as they apply, and guesses for the rest. */
  readonly choices: Choices;
  readonly options: DataOptions;
  /** For each of the choices' `where`, the values in the rows that those before it keep. */
  readonly values: readonly (readonly string[])[];
  /** The header, and the first rows that are kept. */
  readonly preview: readonly (readonly string[])[];
}

/** Enough to see what each column is. */
const PREVIEW = { rows: 5, columns: 12 };
/** A column is judged by this many of its filled cells. */
const JUDGED = 200;

const textIn = ({ cells }: Row, { column }: Cell): string => cells[column] ?? "";
const valuesIn = (rows: readonly Row[], cell: Cell): string[] => [...new Set(rows.map((row) => textIn(row, cell)))];

function holdsMostly(rows: readonly Row[], cell: Cell, test: (text: string) => boolean): boolean {
  const texts: string[] = [];
  for (const row of rows) if (textIn(row, cell) && texts.push(textIn(row, cell)) === JUDGED) break;
  return 2 * texts.filter(test).length > texts.length;
}

/** The rows of the first time that several have. Without a `clock`, each row has every time. */
function sharingATime(rows: readonly Row[], clock: Cell | undefined): readonly Row[] {
  if (!clock) return rows;
  const seen = new Set<string>();
  const again = rows.find((row) => seen.size === seen.add(textIn(row, clock)).size);
  return again ? rows.filter((row) => textIn(row, clock) === textIn(again, clock)) : [];
}

/** The filters that were asked for, and more of `labels` for as long as one tells apart rows that share a time. */
function narrowed(
  all: readonly Row[],
  columns: readonly Cell[],
  labels: readonly Cell[],
  clock: Cell | undefined,
  asked: NonNullable<Choices["where"]>,
): { rows: readonly Row[]; where: { column: string; value: string }[]; values: string[][] } {
  const found = { rows: all, where: [] as { column: string; value: string }[], values: [] as string[][] };
  const keep = (cell: Cell, wanted?: string): void => {
    const values = valuesIn(found.rows, cell).sort();
    const value = values.find((each) => each === wanted) ?? values[0];
    found.rows = found.rows.filter((row) => folded(textIn(row, cell)) === folded(value));
    found.where.push({ column: cell.text, value });
    found.values.push(values);
  };
  for (const { column, value } of asked) {
    const cell = columns.find(({ text }) => text === column);
    if (cell) keep(cell, value);
  }
  for (;;) {
    const sharing = sharingATime(found.rows, clock);
    const telling = labels.filter((cell) => new Set(valuesIn(sharing, cell).map(folded)).size > 1);
    // A column with gaps, as of provinces, subdivides one without.
    const cell = telling.find((each) => !valuesIn(sharing, each).includes("")) ?? telling[0];
    if (!cell) return found;
    keep(cell);
  }
}

/** What a column is likeliest to observe: a counter of cases if the model has one, and else the infected. */
export function likelyQuantity(model: Model, header = ""): string {
  const own = new Quantities(model).keyOf(header);
  if (own && !isClock(own)) return own;
  const states = gathered(model.states);
  if (states.includes("C")) return isDaily(header) ? `${INCREASE}C` : "C";
  return states.includes("I") ? "I" : (model.infected.at(-1) ?? states[0]);
}

function guessedSeries(model: Model, quantities: Quantities, headers: readonly string[]): Choices["observe"] {
  const own = headers.filter((header) => quantities.keyOf(header) !== undefined);
  const likely = headers.find((header) => NAMES_CASES.test(header)) ?? headers[0];
  return (own.length ? own : [likely]).map((column) => ({ of: likelyQuantity(model, column), column }));
}

export function survey(model: Model, source: Source, isWorkbook: boolean, asked: Choices): Survey {
  const quantities = new Quantities(model);
  const { sheet, isWide } = sheetOf(source, quantities, [], true, isWorkbook);
  const all: Row[] = [];
  forEachRecord(sheet, (row) => all.push(row));
  source.throwIfAny();
  const columns = sheet.columns.filter(({ text }) => !(isWide && isDate(text)));
  const numeric = columns.filter((cell) => holdsMostly(all, cell, isNumber));
  const clock = isWide
    ? undefined
    : (columns.find(({ text }) => text === asked.time) ??
      columns.find(({ text }) => isClock(quantities.keyOf(text))) ??
      columns.find((cell) => holdsMostly(all, cell, isDate)) ??
      columns[0]);
  const others = columns.filter((cell) => cell !== clock);
  const labels = others.filter((cell) => !numeric.includes(cell));
  const { rows, where, values } = narrowed(all, others, labels, clock, asked.where ?? []);

  const headers = others.filter((cell) => numeric.includes(cell)).map(({ text }) => text);
  const kept = asked.observe?.filter(({ of, column }) => quantities.keyOf(of) && (isWide || column !== clock?.text));
  const observe = (kept?.length ? kept : guessedSeries(model, quantities, isWide ? [] : headers)) ?? [];
  // Only a file that is read by its own headers may have replicates.
  const isPlain =
    !isWide &&
    !where.length &&
    others.length === observe.length &&
    observe.every(({ of, column = "" }) => quantities.keyOf(column) === of);
  const choices = { ...asked, time: clock?.text, observe, where };
  const shown = sheet.columns.slice(0, PREVIEW.columns);
  return {
    isWide,
    columns: columns.map(({ text }) => text),
    numeric: numeric.map(({ text }) => text),
    choices,
    options: {
      ...choices,
      observe: isPlain ? [] : observe.map(({ of, column }) => (column === undefined ? of : `${of}=${column}`)),
      where: where.map(({ column, value }) => `${column}=${value}`),
    },
    values,
    preview: [sheet.header, ...rows.slice(0, PREVIEW.rows)].map((row) => shown.map((cell) => textIn(row, cell))),
  };
}

/** The times of the rows that are kept, rising, as `start` and `end` take them. */
export function momentsOf(model: Model, source: Source, isWorkbook: boolean, options: DataOptions): string[] {
  const [quantities, whole] = [new Quantities(model), { ...options, start: undefined, end: undefined }];
  const layout = layoutOf(source, quantities, whole, isWorkbook);
  if (!hasDates(layout, quantities, whole))
    return [...new Set(layout.moments.map(({ text }) => text))].sort(
      (a, b) => Number.parseFloat(a) - Number.parseFloat(b),
    );
  const { times, dateAt = String } = datedTimeline(layout, model.timeUnit, whole);
  return [...new Set(times)].sort((a, b) => a - b).map(dateAt);
}
