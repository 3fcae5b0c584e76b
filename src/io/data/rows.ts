// The rows that `--where` keeps, and what tells apart those that share a time.

import { quoted } from "../../model/characters.ts";
import { nearestName } from "../../model/names.ts";
import { listed } from "../../model/settable.ts";
import { isNumber } from "../sheet/header.ts";
import type { Row } from "../sheet/rows.ts";
import { forEachRecord, type Sheet } from "../sheet/sheet.ts";
import type { Cell, Source } from "../sheet/source.ts";
import { type DataOptions, folded, pasted, sidesOf } from "./options.ts";

export interface Filter {
  readonly column: Cell;
  readonly value: string;
}

/** The header that an option names. `retyped` is that option with another header. */
export function columnNamed(
  source: Source,
  headers: readonly Cell[],
  name: string,
  retyped: (header: string) => string,
): Cell {
  const exact = headers.filter(({ text }) => text === name);
  const [found, second] = exact.length > 0 ? exact : headers.filter(({ text }) => folded(text) === folded(name));
  if (second) {
    const message = `there are two columns called ${quoted(name)}`;
    source.refuse({ code: "duplicate-column", message, fix: "rename one of them" }, second);
  }
  if (found) return found;
  const names = headers.map(({ text }) => text);
  const near = closest(name, names);
  return source.refuse({
    code: "unknown-column",
    message: `there is no column ${quoted(name)}, only ${listed(names.map(quoted))}`,
    fix: near ? `did you mean ${retyped(near)}?` : `name one of them, as in ${retyped(names.at(-1) ?? "column")}`,
  });
}

const closest = (typed: string, texts: string[]): string | undefined =>
  nearestName(typed, texts) ?? texts.find((text) => folded(text).includes(folded(typed)));

export function filtersOf(source: Source, headers: readonly Cell[], where: readonly string[]): Filter[] {
  return where.map((text) => {
    const [name, value] = sidesOf(text);
    if (value === undefined) {
      const message = `${pasted("where", text)} needs both a column and a value`;
      source.refuse({ code: "bad-value", message, fix: `write ${pasted("where", `${headers[0]?.text}=${text}`)}` });
    }
    return { value, column: columnNamed(source, headers, name, (header) => pasted("where", `${header}=${value}`)) };
  });
}

/** Without accents, punctuation or spaces. */
const bare = (text: string): string =>
  folded(text)
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "");

export function rowsWhere(sheet: Sheet, filters: readonly Filter[], { onWarning }: DataOptions): Row[] {
  const rows: Row[] = [];
  const wanted = filters.map(({ value }) => folded(value));
  /** For each filter, its column's values in the rows that passed the filters before it but not this one. */
  const refused = filters.map(() => new Set<string>());
  forEachRecord(sheet, (row) => {
    const failed = filters.findIndex(({ column }, k) => folded(row.cells[column.column] ?? "") !== wanted[k]);
    if (failed < 0) rows.push(row);
    else {
      const { column, value } = filters[failed];
      const cell = { line: row.line, column: column.column, text: row.cells[column.column] ?? "" };
      if (!refused[failed].has(cell.text) && !isNumber(value) && bare(value) && bare(cell.text) === bare(value)) {
        const message = `rows with ${quoted(cell.text)} are left out, though it is nearly ${quoted(value)}`;
        const fix = "if they are the same, spell them alike";
        onWarning?.({ code: "near-match", message, fix, ...sheet.source.placeOf(cell) });
      }
      refused[failed].add(cell.text);
    }
  });
  if (rows.length > 0) return rows;
  sheet.source.throwIfAny();
  const last = refused.findLastIndex(({ size }) => size > 0);
  const [{ column, value }, values] = [filters[last], [...refused[last]]];
  const near = closest(value, values);
  const option = pasted("where", `${column.text}=${near ?? values[0]}`);
  return sheet.source.refuse({
    code: "no-rows",
    message: `no row${last > 0 ? " that the other filters keep" : ""} has ${quoted(value)} in the column ${column.text}, only ${listed(values.map(quoted))}`,
    fix: near ? `did you mean ${option}?` : `choose one, as in ${option}`,
  });
}

/** `labels` are the columns that hold neither the time nor the observations. */
export function refuseSeveral(source: Source, rows: readonly Row[], labels: readonly Cell[], at: Cell): never {
  const differing = labels
    .map(({ column, text }) => ({ text, values: [...new Set(rows.map(({ cells }) => cells[column] ?? ""))] }))
    .filter(({ values }) => values.length > 1)
    // A column with gaps, as of provinces, subdivides one without, which is to be chosen from first.
    .sort((a, b) => Number(a.values.includes("")) - Number(b.values.includes("")) || b.values.length - a.values.length);
  // A region's name is more use than its code or its latitude.
  const telling = differing.find(({ values }) => values.some((value) => value && !isNumber(value))) ?? differing[0];
  const message = `there are ${rows.length} rows for ${at.text}`;
  if (!telling) source.refuse({ code: "repeated-time", message, fix: "remove all but one, or add them together" }, at);
  const also = differing.filter((each) => each !== telling && each.values.some((value) => value && !isNumber(value)));
  const more = also.length > 0 ? `; they also differ in ${listed(also.map(({ text }) => text))}` : "";
  const option = pasted("where", `${telling.text}=${telling.values.find(Boolean)}`);
  return source.refuse(
    {
      code: "several-rows",
      message: `${message}, which the column ${telling.text} tells apart: ${listed(telling.values.map(quoted))}${more}`,
      fix: `choose one, as in ${option}`,
    },
    at,
  );
}
