import Papa from "papaparse";

export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  /** Without the spaces around them. */
  readonly cells: readonly string[];
  readonly hasBadQuotes: boolean;
}

/** Invisible, and no part of any word: the joiners, which are, stay. */
const PADDING = /[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;

/** Calls `visit` with each row that holds anything, until it returns false. No more than one row is held at a time. */
export function forEachRow(text: string, delimiter: string, visit: (row: Row) => boolean): void {
  let line = 1;
  Papa.parse<string[]>(withoutSpaceBeforeQuotes(text, delimiter).replace(PADDING, ""), {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text into lines first.
    fastMode: false,
    step({ data, errors }, parser) {
      const row = { line, cells: data.map((cell) => cell.trim()), hasBadQuotes: errors.length > 0 };
      line++;
      for (const cell of data) if (cell.includes("\n")) line += cell.split("\n").length - 1;
      if (row.cells.some((cell) => cell !== "") && !visit(row)) parser.abort();
    },
  });
}

/** By the standard, the quotes in `a, "b"` are part of the cell. Nobody who types that means it. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  if (!/[ \u00a0]"/.test(text)) return text;
  const pattern = new RegExp(`(?<=^|[${delimiter}])[ \\u00a0]*("[^"]*(?:""[^"]*){0,1000}")`, "gm");
  return text.replace(pattern, "$1");
}
