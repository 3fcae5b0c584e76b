import { decodeText } from "../../model/decode.ts";
import { type Diagnostic, InputError } from "../../model/diagnostic.ts";
import { LIMITS, pastLimit } from "../../model/limits.ts";
import type { Place } from "./places.ts";

/** One cell. `line` counts from 1 and `column`, which counts cells, from 0. */
export interface Cell {
  readonly line: number;
  readonly column: number;
  readonly text: string;
}

export type Problem = Pick<Diagnostic, "code" | "message" | "fix">;

export const SAVE_AS_CSV = 'in Excel or LibreOffice choose File > Save As, then the type "CSV UTF-8" or "Text CSV"';
/** How .xlsx and .ods files, and .xls files, begin. */
const WORKBOOKS = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];
/** A table's mistakes tend to repeat on every row. */
const ERRORS_SHOWN = 10;

/** The text of a user's table, and the errors found in it. */
export class Source {
  /** With every line ending as `\n`. */
  readonly text: string;
  /** Set once it is known, to tell where a cell starts. */
  delimiter = ",";
  private readonly file: string;
  private readonly errors: (Problem & { cell: Cell })[] = [];

  constructor(bytes: Uint8Array, file: string) {
    this.file = file;
    if (WORKBOOKS.some((start) => start.every((byte, i) => bytes[i] === byte))) {
      this.refuse({
        code: "not-csv",
        message: "this is a spreadsheet workbook (.xlsx, .xls or .ods) or an archive, not a CSV file",
        fix: SAVE_AS_CSV,
      });
    }
    if (bytes.length > LIMITS.tableSize) {
      this.refuse({ code: "limit", message: pastLimit("the file's size", LIMITS.tableSize, "bytes") });
    }
    // Some DOS programs end a file with Ctrl-Z.
    const text = decodeText(bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes);
    if (text.includes("\0")) this.refuse({ code: "not-csv", message: "this is not a text file", fix: SAVE_AS_CSV });
    this.text = text.replace(/\r\n?|[\x85\u2028\u2029]/g, "\n");
  }

  error(cell: Cell, problem: Problem): void {
    if (this.errors.length === ERRORS_SHOWN) {
      this.refuse({ code: "too-many-errors", message: `there are more errors than these ${ERRORS_SHOWN}` });
    }
    this.errors.push({ ...problem, cell });
  }

  /** Gives up on the file, for a reason that lies in `cell` or in the file as a whole. */
  refuse(problem: Problem, cell?: Cell): never {
    throw new InputError(...this.diagnostics(), cell ? this.placed(problem, cell) : { ...problem, file: this.file });
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new InputError(...this.diagnostics());
  }

  private diagnostics(): Diagnostic[] {
    return this.errors
      .toSorted((a, b) => a.cell.line - b.cell.line || a.cell.column - b.cell.column)
      .map(({ cell, ...problem }) => this.placed(problem, cell));
  }

  private placed(problem: Problem, cell: Cell): Diagnostic {
    return { ...problem, ...this.placeOf(cell) };
  }

  placeOf({ line, column, text }: Cell): Place {
    let start = 0;
    for (let i = 1; i < line; i++) start = this.text.indexOf("\n", start) + 1;
    const end = this.text.indexOf("\n", start);
    const sourceLine = this.text.slice(start, end < 0 ? undefined : end);
    let at = 0;
    for (let cells = 0, isQuoted = false; cells < column && at < sourceLine.length; at++) {
      if (sourceLine[at] === '"') isQuoted = !isQuoted;
      if (sourceLine[at] === this.delimiter && !isQuoted) cells++;
    }
    const found = sourceLine.indexOf(text, at);
    const span = found < 0 ? { line, column: at + 1, length: 1 } : { line, column: found + 1, length: text.length };
    return { file: this.file, span, sourceLine };
  }
}
