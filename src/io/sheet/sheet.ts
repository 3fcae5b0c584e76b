import { quoted } from "../../model/characters.ts";
import { LIMITS, pastLimit } from "../../model/limits.ts";
import { findHeader, type Header } from "./header.ts";
import { forEachRow, type Row } from "./rows.ts";
import type { Cell, Problem, Source } from "./source.ts";

/** What the headers of one kind of table can be. */
export interface Vocabulary {
  /** The one form of a header, or undefined if it means nothing here. */
  keyOf(header: string): string | undefined;
  whyUnknown(header: string): Problem;
}

export interface Column extends Cell {
  readonly key: string;
}

export interface Sheet {
  readonly source: Source;
  readonly header: Header;
  readonly columns: readonly Column[];
}

const BAD_QUOTES: Problem = {
  code: "bad-quotes",
  message: "a quoted cell in this row does not end properly",
  fix: 'close it with ", and write a quote inside it as ""',
};

/** Refuses a header that no table can have, and sets the source's delimiter. */
export function checkHeader(source: Source, header: Header | undefined, isKnown: (name: string) => boolean): Header {
  if (!header)
    source.refuse({
      code: "empty-table",
      message: "the file is empty",
      fix: "write a row of names, then rows of values",
    });
  const { line, cells, delimiter } = header;
  source.delimiter = delimiter;
  const first = { line, column: 0, text: cells[0] };
  if (header.hasBadQuotes) source.refuse(BAD_QUOTES, first);
  if (cells.findLastIndex((text) => text !== "") >= LIMITS.tableColumns) {
    source.refuse({ code: "limit", message: pastLimit("the table", LIMITS.tableColumns, "columns") }, first);
  }
  if (cells.every((text) => !/^\p{L}|^_/u.test(text) && !isKnown(text))) {
    source.refuse(
      { code: "no-header", message: "the table has no header", fix: "add a first row that names each column" },
      first,
    );
  }
  return header;
}

/** Finds the header and checks its names. */
export function openSheet(source: Source, vocabulary: Vocabulary): Sheet {
  const isKnown = (name: string): boolean =>
    name.length <= 2 * LIMITS.nameLength && vocabulary.keyOf(name) !== undefined;
  const header = checkHeader(source, findHeader(source.text, isKnown), isKnown);
  const { line, cells } = header;
  const columns = new Map<string, Column>();
  for (const [column, text] of cells.entries()) {
    if (text === "") continue;
    const cell = { line, column, text };
    const key = vocabulary.keyOf(text);
    if (key === undefined) source.error(cell, spacedHeaders(text, vocabulary) ?? vocabulary.whyUnknown(text));
    else if (!columns.has(key)) columns.set(key, { ...cell, key });
    else
      source.error(cell, {
        code: "duplicate-column",
        message: `there are two columns for ${key}`,
        fix: "remove one of them",
      });
  }
  source.throwIfAny();
  return { source, header, columns: [...columns.values()] };
}

/** The problem, if this is several headers with only spaces between them. */
export function spacedHeaders(text: string, vocabulary: Pick<Vocabulary, "keyOf">): Problem | undefined {
  const words = text.split(/\s+/);
  if (words.length === 1 || words.some((word) => vocabulary.keyOf(word) === undefined)) return undefined;
  return {
    code: "unknown-column",
    message: `${quoted(text)} is read as one column, since spaces do not separate`,
    fix: "separate the columns with commas, semicolons or tabs",
  };
}

/** Calls `visit` with each row of values that fits under the header. */
export function forEachRecord({ source, header, columns }: Sheet, visit: (row: Row) => void): void {
  let count = 0;
  let firstIndex: number | undefined;
  /** R and pandas number the rows in a first column without a name. */
  const isIndex = (text: string): boolean => {
    firstIndex ??= text === "0" ? 0 : 1;
    return text === String(firstIndex + count - 1);
  };
  forEachRow(source.text, header.delimiter, (row) => {
    const { line, cells } = row;
    if (row.hasBadQuotes) source.refuse(BAD_QUOTES, { line, column: 0, text: "" });
    if (line <= header.line || isComment(cells)) return true;
    if (++count > LIMITS.tableRows) {
      source.refuse({
        code: "limit",
        message: pastLimit("the table", LIMITS.tableRows, "rows"),
        fix: "split it into several files",
      });
    }
    const column = cells.findIndex((text, i) => text !== "" && !header.cells[i] && !(i === 0 && isIndex(text)));
    if (column < 0) visit(row);
    else source.error({ line, column, text: cells[column] }, unheaded(cells[column], header));
    return true;
  });
  if (count === 0) source.refuse({ code: "empty-table", message: "there are no rows under the header" }, columns[0]);
}

function isComment(cells: readonly string[]): boolean {
  return /^#(?: |$)/.test(cells[0]) && !cells.slice(1).some((cell) => /^[-+.,\d]+$/.test(cell));
}

function unheaded(text: string, { delimiter }: Header): Problem {
  const commas = "; if the numbers have decimal commas, separate the columns with semicolons";
  return {
    code: "extra-cell",
    message: `${quoted(text)} is in a column that has no header`,
    fix: `name the column or remove it${delimiter === "," ? commas : ""}`,
  };
}
