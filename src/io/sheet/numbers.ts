import { quoted } from "../../model/characters.ts";
import { parseNumber } from "../../model/number.ts";
import type { DecimalMark } from "../../model/numeral.ts";
import type { Column, Sheet } from "./sheet.ts";
import type { Cell } from "./source.ts";

/** A cell such as `1.234`, which the rest of the file must settle. */
interface Doubtful extends Cell {
  readonly values: (number | null)[];
  readonly row: number;
}

type Layout = Pick<Sheet, "source"> & { readonly header: Pick<Sheet["header"], "delimiter" | "isSingle"> };

const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const THREE_DECIMALS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const GROUPED = /\d[.,]\d{3}[.,]\d/;

/** Reads a table's numbers, learning its decimal mark from the cells that can be read in one way only. */
export class NumberReader {
  private readonly sheet: Layout;
  private readonly marksSeen = new Set<DecimalMark>();
  private hasGrouping = false;
  /** Columns with whole numbers such as 980, next to which 1.234 looks like a count. */
  private readonly counts = new Set<number>();
  private readonly doubtful: Doubtful[] = [];

  /** `counts` says that the values are likely to be counts, in which a quoted "1,057" is a thousand and more. */
  constructor(
    sheet: Layout,
    private readonly expects: { readonly counts?: boolean } = {},
  ) {
    this.sheet = sheet;
  }

  /** Notes what a cell shows of the decimal mark, without reading it. */
  learn(text: string): void {
    if (!/[.,]/.test(text)) return;
    const marks = ([".", ","] as const).filter((decimalMark) => parseNumber(text, { decimalMark }) !== undefined);
    if (marks.length !== 1) return;
    this.marksSeen.add(marks[0]);
    this.hasGrouping ||= GROUPED.test(text);
  }

  /** Appends a cell's value to `values`. It is final only after `settle`. */
  append(values: (number | null)[], text: string, line: number, { column, key }: Pick<Column, "column" | "key">): void {
    // Nearly every cell takes this path, which is several times as fast as reading it both ways.
    const plain = text.replace(",", ".");
    const value = PLAIN_NUMBER.test(plain) && !THREE_DECIMALS.test(plain) ? Number(plain) : Number.NaN;
    if (Number.isFinite(value)) {
      if (plain.includes(".")) this.marksSeen.add(plain === text ? "." : ",");
      else if (text.length > 1) this.counts.add(column);
      values.push(value);
      return;
    }
    const withPoint = parseNumber(text, { decimalMark: "." });
    const withComma = parseNumber(text, { decimalMark: "," });
    if (withPoint === undefined && withComma === undefined) {
      const message = text
        ? `${quoted(text)} in the column ${key} is not a number`
        : `this row has no value for ${key}`;
      const fix = text
        ? "write a plain number such as 0.25, and remove notes and totals"
        : "fill it in, or remove the row";
      this.sheet.source.error({ line, column, text }, { code: "bad-cell", message, fix });
    } else if (withPoint === undefined || withComma === undefined) {
      this.marksSeen.add(withPoint === undefined ? "," : ".");
      this.hasGrouping ||= GROUPED.test(text);
    } else if (withPoint !== withComma) this.doubtful.push({ line, column, text, values, row: values.length });
    values.push(withPoint ?? withComma ?? Number.NaN);
  }

  /** Gives each doubtful cell its value or its error. */
  settle(): void {
    for (const cell of this.doubtful.splice(0)) {
      const { text, values, row } = cell;
      const own = text.includes(",") ? "," : ".";
      const decimalMark = this.markFor(own, cell.column);
      if (decimalMark) values[row] = parseNumber(text, { decimalMark }) as number;
      else {
        this.sheet.source.error(cell, {
          code: "ambiguous-number",
          message: `${text} is ambiguous: the mark may separate thousands or decimals, and the file does not show which`,
          fix: `write ${text.replace(/[.,]/g, "")} or ${text.replace(/[.,]\d+/, "$&0")}, or save the file without thousands separators`,
        });
      }
    }
  }

  private markFor(own: DecimalMark, column: number): DecimalMark | undefined {
    const { delimiter, isSingle } = this.sheet.header;
    if (this.marksSeen.size > 1) return undefined;
    const [seen] = this.marksSeen;
    if (seen === own) return own;
    if (!seen && own === "," && this.expects.counts && delimiter === "," && !isSingle) return ".";
    if (!seen) return own === "." && (delimiter === "," || isSingle) && !this.counts.has(column) ? "." : undefined;
    // People mix marks by hand, so it takes a second sign to multiply a value by a thousand.
    return this.hasGrouping || (!isSingle && delimiter === (seen === "," ? ";" : ",")) ? seen : undefined;
  }
}
