// A document as plain text, for a program that takes nothing richer from the clipboard.

import { type Block, type Cell, textOf } from "./blocks.ts";
import { type Box, layOut, type Row } from "./maths/layout.ts";

const row = (boxes: Row): string => boxes.map(element).join("").replace(/ +/g, " ").trim();

/** In brackets, unless it is one name or one number. */
function operand(boxes: Row): string {
  const text = row(boxes);
  return /^-?[\p{L}\p{N}_.*]+$/u.test(text) ? text : `(${text})`;
}

function element(box: Box): string {
  switch (box.kind) {
    case "glyphs":
      if (box.role === "space") return " ";
      return box.text.replace("−", "-").replace(/^[=←±<>≤≥]$/, " $& ");
    case "group":
      return row(box.body);
    case "root":
      return `sqrt(${row(box.body)})`;
    case "fenced":
      return `${box.open}${row(box.body)}${box.close}`;
    case "fraction":
      return ` ${operand(box.above)}/${operand(box.below)} `;
    case "scripts":
      return `${element(box.base)}${box.sub ? `_${operand(box.sub)}` : ""}${box.sup ? `^${operand(box.sup)}` : ""}`;
    default:
      return `[${box.rows.map((cells) => cells.map(row).join(", ")).join("; ")}]`;
  }
}

/** A power of ten is written as a spreadsheet reads it. */
const plainMaths = (source: string): string => row(layOut(source)).replace(/(\d) ?× ?10\^(-?\d+)/g, "$1e$2");

export const plainCell = (cell: Cell): string =>
  textOf(cell)
    .map((part) => (typeof part === "string" ? part.replace(/\s/g, " ") : plainMaths(part.tex)))
    .join("");

function lines(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [block.text];
    case "paragraph":
      return [plainCell(block.text)];
    case "equations":
      return block.lines.map(({ left, relation = "=", right }) => [left, relation, right].map(plainCell).join(" "));
    case "table":
      return [block.columns.map(({ head }) => head), ...block.rows].map((cells) => cells.map(plainCell).join("\t"));
    case "figure":
      return [plainCell(block.caption)];
  }
}

/** A table has tabs between its cells, and no caption. */
export const plainFragment = (blocks: readonly Block[]): string => `${blocks.flatMap(lines).join("\n")}\n`;
