import { type BlockOf, type Cell, TEXT_WIDTH, textOf } from "./blocks.ts";
import { widthOf } from "./maths/breaks.ts";
import { layOut } from "./maths/layout.ts";

/** In mm: of 11 points. */
const EM = 3.9;
/** In ems: a mean letter of a bold heading. */
const LETTER = 0.56;
/** In mm, on each side of a cell: LaTeX's 6 points. */
export const CELL_PADDING = 2.1;
/** In mm: prose keeps this much even beside very long names. */
const NARROWEST_PROSE = 30;

const cellWidth = (cell: Cell): number =>
  textOf(cell).reduce(
    (sum, part) => sum + EM * (typeof part === "string" ? LETTER * part.length : widthOf(layOut(part.tex))),
    2 * CELL_PADDING,
  );

/** In mm, with their padding, for the formats that do not size a table's columns by themselves. */
export function columnWidths({ columns, rows }: BlockOf<"table">): number[] {
  const natural = columns.map(({ head }, k) => Math.max(cellWidth(head), ...rows.map((row) => cellWidth(row[k]))));
  const isProse = (k: number): boolean => columns[k].holds === "prose";
  const left = natural.reduce((rest, width, k) => rest - (isProse(k) ? 0 : width), TEXT_WIDTH);
  const share = Math.max(NARROWEST_PROSE, left / columns.filter((_, k) => isProse(k)).length);
  return natural.map((width, k) => (isProse(k) ? Math.min(width, share) : width));
}
