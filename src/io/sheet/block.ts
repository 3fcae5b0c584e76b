// The block of numbers in a table whose header and row labels may or may not be there.

import { LIMITS, pastLimit } from "../../model/limits.ts";
import { DELIMITERS, isNumber } from "./header.ts";
import { forEachRow, type Row } from "./rows.ts";
import type { Source } from "./source.ts";

export interface Block {
  readonly rows: readonly Row[];
  /** Their cells from `first` up to `end` are values. */
  readonly first: number;
  readonly end: number;
  /** A text for each cell of a row. */
  readonly header?: readonly string[];
}

const hasNumber = ({ cells }: Row): boolean => cells.some(isNumber);
const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;

function split(source: Source, text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let cells = 0;
  forEachRow(text, delimiter, (row) => {
    cells += row.cells.length;
    if (cells > 2 * LIMITS.elements)
      source.refuse({ code: "limit", message: pastLimit("the table", 2 * LIMITS.elements, "cells") });
    if (!row.cells[0].startsWith("#") || /^#[A-Z]/.test(row.cells[0])) rows.push(row);
    return true;
  });
  return rows;
}

/** By the first delimiter that most rows have. Sets that of the source. */
export function rowsOf(source: Source): Row[] {
  const { text } = source;
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    const rows = split(source, text, delimiter);
    source.delimiter = delimiter;
    // Under a heading of one word, a comma between two runs of digits is a decimal mark.
    const isDecimal =
      delimiter === "," &&
      rows[0]?.cells.length === 1 &&
      rows.slice(1).every(({ cells }) => /^-?\d+(,\d+)?$/.test(cells.join()));
    const isUsed =
      rows.some((row) => row.cells.length > 1 && hasNumber(row)) &&
      rows.every((row) => row.cells.length > 1 || !hasNumber(row));
    if (isUsed && !isDecimal) return rows;
  }
  source.delimiter = "\t";
  const single = split(source, text, "\t");
  return single.some(hasNumber) ? single : split(source, text.replace(/^ +| +$/gm, "").replace(/ +/g, " "), " ");
}

/** As 1, 2, 3 or 0, 5, 10, 15+: what numbers the rows or the columns of a table. */
function isNumbering(texts: readonly string[]): boolean {
  const numbers = texts.filter(isNumber).map(Number);
  return (
    texts.every(Boolean) && numbers.every((value, k) => Number.isInteger(value) && (k === 0 || value > numbers[k - 1]))
  );
}

/** Numbers count as a header or as labels only where they rise, and the block would otherwise be too large by one. */
export function blockOf(all: readonly Row[], height?: number, width?: number): Block {
  let top = Math.max(0, all.findIndex(hasNumber));
  const bottom = all.findLastIndex(hasNumber) + 1;
  const corner = all[top]?.cells.findIndex((cell) => cell !== "") ?? 0;
  const heading = all[top]?.cells.slice(corner, widthOf(all[top])) ?? [];
  const hasWordsAbove = top > 0 && widthOf(all[top - 1]) > 1;
  const isNumbered = isNumbering(heading) && (heading.length > 1 || corner > 0);
  if (bottom - top - 1 === height && isNumbered && !hasWordsAbove) top++;
  const rows = all.slice(top, bottom);
  const end = rows.reduce((widest, row) => Math.max(widest, widthOf(row)), 0);
  const columnAt = (k: number): string[] => rows.map(({ cells }) => cells[k] ?? "");
  const above = all[top - 1];
  const isHeader = above && widthOf(above) >= end - 1 && (widthOf(above) > 1 || end <= 2);
  // R leaves out the cell above its row names.
  const header = isHeader ? [...(above.cells.length < end ? [""] : []), ...above.cells] : undefined;
  let first = 0;
  while (first < end - 1 && 2 * columnAt(first).filter(isNumber).length <= rows.length) first++;
  if (end - first - 1 === width && isNumbering(columnAt(first)) && (header || width > 1)) first++;
  return { rows, first, end, header };
}
