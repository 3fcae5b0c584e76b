// The sheets of an Excel workbook (ECMA-376, SpreadsheetML) as CSV text. A formula gives the value that was saved with it.

import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { strFromU8, unzipSync } from "fflate";
import { quoted } from "../../model/characters.ts";
import { InputError } from "../../model/diagnostic.ts";
import { LIMITS, pastLimit } from "../../model/limits.ts";
import { listed } from "../../model/settable.ts";
import { DAY, isoOf } from "./calendar.ts";
import { SAVE_AS_CSV } from "./source.ts";

/** Bytes of one unpacked part. Its tree takes about twenty times that. */
const LARGEST_PART = 50_000_000;
/** The built-in number formats that show a date (ECMA-376, 18.8.30), with the East Asian ones. */
const DATE_FORMATS = /^(?:1[4-7]|22|2[7-9]|3[016]|5[0-478])$/;
/** 31 December 9999, the last that Excel shows. */
const LAST_DAY = 2_958_465;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** By its name without any prefix, at any depth but not inside another. */
function inside(element: XmlElement | undefined, name: string): XmlElement[] {
  return (element?.children ?? []).flatMap((child) => {
    if (!(child instanceof XmlElement)) return [];
    // A phonetic reading is no part of its cell's text.
    return child.name.replace(/.*:/, "") === name ? child : child.name.endsWith("rPh") ? [] : inside(child, name);
  });
}

const textOf = (element: XmlElement, name: string): string =>
  inside(element, name)
    .map(({ text }) => text)
    .join("");

/** 0 for `A7`. */
const columnOf = (reference: string): number =>
  [...reference.replace(/\d+/, "")].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;

export class Workbook {
  /** Each visible sheet's part, by its name. */
  readonly sheets: ReadonlyMap<string, string>;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
    /** With `dates`, a cell that is formatted as a date gives its ISO date instead of its day number. */
    private readonly reads: { readonly dates?: boolean } = {},
  ) {
    const links = inside(this.part("xl/_rels/workbook.xml.rels"), "Relationship").map(({ attributes }) => attributes);
    const sheets = inside(this.part("xl/workbook.xml"), "sheet").filter(
      ({ attributes }) => !attributes.state?.endsWith("idden"),
    );
    this.sheets = new Map(
      sheets.map(({ attributes }) => {
        const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
        const target = links.find(({ Id }) => Id === id)?.Target ?? "";
        return [attributes.name, target.startsWith("/") ? target.slice(1) : `xl/${target}`];
      }),
    );
    if (!this.sheets.size) this.refuse("not-csv", "this is neither a CSV file nor an .xlsx workbook", SAVE_AS_CSV);
  }

  /** A line for each row. Without a name, there must be just one sheet that holds anything; `how` says how to name one. */
  csv(name: string | undefined, how: string): string {
    const names = [...this.sheets.keys()];
    if (name === undefined) {
      const filled = names.length > 20 ? [] : names.map((each) => this.csv(each, how)).filter((text) => text.trim());
      if (filled.length === 1) return filled[0];
      this.refuse("which-sheet", `the workbook has the sheets ${listed(names.map(quoted))}`, how);
    }
    const part = this.sheets.get(names.find((each) => each.trim().toLowerCase() === name.trim().toLowerCase()) ?? "");
    if (!part)
      this.refuse("unknown-sheet", `there is no sheet ${quoted(name)}`, `use one of ${listed(names.map(quoted))}`);
    const strings = inside(this.part("xl/sharedStrings.xml"), "si").map((item) => textOf(item, "t"));
    const dateOf = this.reads.dates ? this.dateReader() : undefined;
    const lines: string[] = [];
    for (const row of inside(this.part(part), "row")) {
      const cells: string[] = [];
      for (const cell of inside(row, "c")) {
        const column = cell.attributes.r ? columnOf(cell.attributes.r) : cells.length;
        const text = dateOf?.(cell) ?? this.fieldOf(cell, strings);
        if (column < LIMITS.tableColumns) cells[column] = text;
        else if (text) this.refuse("limit", pastLimit("the sheet", LIMITS.tableColumns, "columns"));
      }
      const line = Number(row.attributes.r ?? lines.length + 1);
      if (!(line <= LIMITS.tableRows)) this.refuse("limit", pastLimit("the sheet", LIMITS.tableRows, "rows"));
      lines[line - 1] = cells.join(",");
    }
    return lines.join("\n");
  }

  private dateReader(): (cell: XmlElement) => string | undefined {
    const styles = this.part("xl/styles.xml");
    const codes = new Map(
      inside(inside(styles, "numFmts")[0], "numFmt").map(({ attributes }) => [
        attributes.numFmtId,
        attributes.formatCode,
      ]),
    );
    const isDate = inside(inside(styles, "cellXfs")[0], "xf").map(({ attributes: { numFmtId } }) => {
      const code = codes.get(numFmtId);
      // Quoted text, escaped characters and colours such as [Red] are no part of the pattern.
      return code ? /[dy]|mmm/i.test(code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, "")) : DATE_FORMATS.test(numFmtId);
    });
    const from1904 = /^(?:1|true)$/.test(
      inside(this.part("xl/workbook.xml"), "workbookPr")[0]?.attributes.date1904 ?? "",
    );
    return (cell) => {
      const { s = "0", t = "n" } = cell.attributes;
      const days = isDate[Number(s)] && t === "n" ? Number.parseFloat(textOf(cell, "v")) : Number.NaN;
      if (!(days >= 0 && days <= LAST_DAY)) return undefined;
      // Excel counts a 29 February 1900, day 60, that never was.
      const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
      return isoOf(epoch + 1000 * Math.round((days * DAY) / 1000));
    };
  }

  private fieldOf(cell: XmlElement, strings: readonly string[]): string {
    const [value, type] = [textOf(cell, "v"), cell.attributes.t ?? "n"];
    // A number in a workbook has no separators, and a fourth decimal shows that.
    if (type === "n") return value.replace(/\.\d{3}$/, "$&0");
    const text =
      type === "s" ? (strings[Number(value)] ?? "") : type === "b" ? String(value === "1") : value || textOf(cell, "t");
    return text && `"${text.replaceAll('"', '""').replace(/\s+/g, " ")}"`;
  }

  private part(path: string): XmlElement | undefined {
    try {
      const { [path]: part } = unzipSync(this.bytes, {
        filter: ({ name, originalSize }) => {
          if (name === path && originalSize > LARGEST_PART)
            this.refuse("limit", pastLimit("the unpacked sheet", LARGEST_PART, "bytes"), SAVE_AS_CSV);
          return name === path;
        },
      });
      return (part && parseXml(strFromU8(part)).root) ?? undefined;
    } catch (error) {
      if (error instanceof InputError) throw error;
      return this.refuse("bad-workbook", "this workbook is damaged", SAVE_AS_CSV);
    }
  }

  private refuse(code: string, message: string, fix?: string): never {
    throw new InputError({ code, message, fix, file: this.file });
  }
}
