// Finds the cells that hold times and observations, whether the times run down a column or along the header.

import { quoted } from "../../model/characters.ts";
import { LIMITS } from "../../model/limits.ts";
import { listed } from "../../model/settable.ts";
import { isDate } from "../sheet/calendar.ts";
import { findHeader, type Header, isNumber } from "../sheet/header.ts";
import type { Row } from "../sheet/rows.ts";
import { type Column, checkHeader, type Sheet, spacedHeaders } from "../sheet/sheet.ts";
import type { Cell, Source } from "../sheet/source.ts";
import { type DataOptions, folded, pasted, sidesOf } from "./options.ts";
import { isClock, NAMES_CASES, type Quantities } from "./quantities.ts";
import { columnNamed, filtersOf, refuseSeveral, rowsWhere } from "./rows.ts";

export interface Layout {
  readonly sheet: Sheet;
  /** The header of the times. Absent where the dates are the columns. */
  readonly clock?: Cell;
  /** The cell of each time, in the file's order. */
  readonly moments: readonly Cell[];
  /** The row of each time. */
  readonly rows: readonly Row[];
  /** Each has the key of what it observes, and the text of its header. */
  readonly series: readonly Column[];
  /** The other columns. */
  readonly labels: readonly Cell[];
  cellOf(series: number, moment: number): Cell;
}

const cellIn = ({ line, cells }: Row, column: number): Cell => ({ line, column, text: cells[column] ?? "" });
const filledIn = (row: Row): Cell[] => row.cells.map((_, column) => cellIn(row, column)).filter(({ text }) => text);

/** The key and the column, if one is named, of each `--observe`. */
function observedBy(source: Source, quantities: Quantities, texts: readonly string[]): [string, string?][] {
  const seen = new Set<string>();
  return texts.map((text) => {
    const [name, column] = sidesOf(text);
    const key = quantities.keyOf(name);
    if (key === undefined || isClock(key)) {
      const isBackwards = column !== undefined && quantities.keyOf(column) !== undefined;
      source.refuse({
        code: "unknown-name",
        message: `${pasted("observe", text)}: ${quantities.whyUnknown(name)}`,
        fix: `write ${isBackwards ? pasted("observe", `${column}=${name}`) : quantities.offer(column ?? name)}`,
      });
    }
    if (seen.has(key))
      source.refuse({
        code: "duplicate-column",
        message: `${key} is observed twice`,
        fix: "give one --observe for it",
      });
    seen.add(key);
    return [key, column];
  });
}

export function layoutOf(source: Source, quantities: Quantities, options: DataOptions, isWorkbook: boolean): Layout {
  const { observe = [], where = [], time = "" } = options;
  const observed = observedBy(source, quantities, observe);
  const names = [time, ...observed.map(([, column = ""]) => column), ...where.map((text) => sidesOf(text)[0])];
  const { sheet, isWide } = sheetOf(source, quantities, names, observe.length > 0, isWorkbook);
  return (isWide ? wideLayout : longLayout)(sheet, quantities, observed, options);
}

/** Finds the header by the model's names and by `names`. In a wide sheet, the dates are the columns. */
export function sheetOf(
  source: Source,
  quantities: Quantities,
  names: readonly string[],
  isTolerant: boolean,
  isWorkbook: boolean,
): { sheet: Sheet; isWide: boolean } {
  const named = new Set(names.map(folded));
  const isKnown = (name: string): boolean =>
    named.has(folded(name)) || (name.length <= 2 * LIMITS.nameLength && quantities.keyOf(name) !== undefined);
  const long = findHeader(source.text, isKnown);
  const dated = findHeader(source.text, isDate);
  // A row with two dates may be a record, under a header that is as wide or that has a time and more.
  const above = long && dated && long.line < dated.line ? filledIn(long) : [];
  const isTimed = above.length > 1 && above.some(({ text }) => isClock(quantities.keyOf(text)));
  const isWide = dated && dated.cells.filter(isDate).length > 1 && !isTimed && above.length < filledIn(dated).length;
  const header = checkHeader(source, isWide ? dated : long, (name) => isWide || isKnown(name));
  const headers = filledIn(header);
  const columns = headers.map((cell) => ({ ...cell, key: cell.text }));
  const sheet = { source, columns, header: isTolerant ? tolerant(header, isWorkbook) : header };
  return { sheet, isWide: Boolean(isWide) };
}

/** Lets columns without a name be ignored. In text, cells past the header still count: a comma may have split a number. */
function tolerant(header: Header, isWorkbook: boolean): Header {
  const length = isWorkbook ? LIMITS.tableColumns : header.cells.findLastIndex(Boolean) + 1;
  return { ...header, cells: Array.from({ length }, (_, k) => header.cells[k] || "unnamed") };
}

function wideLayout(sheet: Sheet, quantities: Quantities, observed: [string, string?][], options: DataOptions): Layout {
  const source: Source = sheet.source;
  const first = sheet.columns.findIndex(({ text }) => isDate(text));
  // A mistyped date among the others must be refused, not taken for a label.
  const moments = sheet.columns.filter(({ text }, k) => isDate(text) || (k > first && /^\d/.test(text)));
  const labels = sheet.columns.filter((column) => !moments.includes(column));
  if (options.time !== undefined)
    source.refuse({ code: "dates-as-columns", message: "the dates are the columns here", fix: "leave out --time" });
  if (observed.length !== 1 || observed[0][1] !== undefined) {
    source.refuse({
      code: "dates-as-columns",
      message: "the dates are the columns here, so one row gives one series, and no column is named for it",
      fix: `say what it holds with ${quantities.offer()}`,
    });
  }
  const rows = rowsWhere(sheet, filtersOf(source, labels, options.where ?? []), options);
  if (rows.length > 1) refuseSeveral(source, rows, labels, moments[0]);
  return {
    sheet,
    moments,
    labels,
    rows: moments.map(() => rows[0]),
    series: [{ line: rows[0].line, column: 0, text: "", key: observed[0][0] }],
    cellOf: (_, moment) => cellIn(rows[0], moments[moment].column),
  };
}

function longLayout(sheet: Sheet, quantities: Quantities, observed: [string, string?][], options: DataOptions): Layout {
  const { source, columns } = sheet;
  const filters = filtersOf(source, columns, options.where ?? []);
  const named =
    options.time === undefined ? undefined : columnNamed(source, columns, options.time, (name) => pasted("time", name));
  const rest = columns.filter((cell) => cell !== named && !isClock(quantities.keyOf(cell.text)));
  const unfiltered = rest.filter((cell) => !filters.some(({ column }) => column === cell));
  const chosen = observed.map(([key, name]) => {
    const own = name === undefined ? rest.find(({ text }) => quantities.keyOf(text) === key) : undefined;
    const retyped = (header: string): string => pasted("observe", `${key}=${header}`);
    return { ...(own ?? columnNamed(source, columns, name ?? key, retyped)), key };
  });
  const spaced = columns.length === 1 ? spacedHeaders(columns[0].text, quantities) : undefined;
  if (spaced) source.refuse(spaced, columns[0]);
  const rows = rowsWhere(sheet, filters, options);
  const clock = named ?? clockOf(sheet, quantities, rows[0], observed.length > 0);
  const series = observed.length > 0 ? chosen : seriesByHeader(source, unfiltered, quantities, rows[0]);
  return {
    sheet,
    clock,
    rows,
    series,
    moments: rows.map((row) => cellIn(row, clock.column)),
    labels: rest.filter(({ column }) => !series.some((each) => each.column === column)),
    cellOf: (k, moment) => cellIn(rows[moment], series[k].column),
  };
}

function clockOf({ source, columns }: Sheet, quantities: Quantities, sample: Row, isObserved: boolean): Cell {
  const [clock, second] = columns.filter(({ text }) => isClock(quantities.keyOf(text)));
  if (second) {
    const fix = `choose one with ${pasted("time", clock.text)} or ${pasted("time", second.text)}`;
    source.refuse({ code: "duplicate-column", message: "two columns give the time", fix }, second);
  }
  if (clock) return clock;
  const strangers = columns.filter(({ text }) => quantities.keyOf(text) === undefined);
  const likely = strangers.find(({ column }) => isDate(sample.cells[column] ?? "")) ?? strangers[0];
  const values = isObserved ? undefined : strangers.findLast((column) => column !== likely);
  const more = values ? `; then name the observations with ${quantities.offer(values.text)}` : "";
  const fix = `add a column t or date${likely ? `, or name one, as in ${pasted("time", likely.text)}${more}` : ""}`;
  return source.refuse({ code: "no-time", message: "no column gives the time", fix }, likely ?? columns[0]);
}

/** Without `--observe` every column must be the model's, so that a misspelt one is not dropped in silence. */
function seriesByHeader(source: Source, headers: readonly Cell[], quantities: Quantities, sample: Row): Column[] {
  const series: Column[] = [];
  const unknown: Cell[] = [];
  for (const cell of headers) {
    const key = quantities.keyOf(cell.text);
    if (key === undefined) unknown.push(cell);
    else if (!series.some((each) => each.key === key)) series.push({ ...cell, key });
    else {
      const message = `there are two columns for ${key}`;
      source.error(cell, { code: "duplicate-column", message, fix: "remove one of them" });
    }
  }
  if (unknown.length === 0) return series;
  const numeric = unknown.filter(({ column }) => isNumber(sample.cells[column] ?? ""));
  const likely = numeric.find(({ text }) => NAMES_CASES.test(text)) ?? numeric[0] ?? unknown[0];
  const nearest = unknown.length === 1 ? quantities.nearest(likely.text) : undefined;
  const others = unknown.filter((cell) => cell !== likely).map(({ text }) => quoted(text));
  const region = unknown.find((cell) => !numeric.includes(cell) && sample.cells[cell.column]);
  const fixes = [
    series.length > 0 && `to read only the model's, add ${series.map(({ key }) => pasted("observe", key)).join(" ")}`,
    region && `to choose rows, add ${pasted("where", `${region.text}=${sample.cells[region.column]}`)}`,
    `to read a column, add ${quantities.offer(likely.text)}`,
  ];
  return source.refuse(
    {
      code: "unknown-column",
      message: `unknown column: ${quantities.whyUnknown(likely.text)}${others.length > 0 ? `, nor is ${listed(others)}` : ""}`,
      fix: (nearest ? `did you mean ${nearest}? If not: ` : "") + fixes.filter(Boolean).join("; "),
    },
    likely,
  );
}
