import { type BlockOf, type Cell, TEXT_WIDTH, textOf } from "./blocks.ts";
import { widthOf } from "./maths/breaks.ts";
import { layOut } from "./maths/layout.ts";

/** In mm: of 12 points, at which LibreOffice sets equations whatever the size of the text. */
const EM = 4.25;
/** In ems: a mean letter, erring on the wide side. */
const LETTER = 0.55;
/** In mm, on each side of a cell: LaTeX's 6 points. */
export const CELL_PADDING = 2.1;
/** In mm: a cell that is a little too narrow clips its equation. */
const SLACK = 2;
/** In mm: prose keeps this much even beside very long names. */
const NARROWEST_PROSE = 30;
/** A font that stands in for a missing one may have digits this much wider, and a number must not wrap. */
const WIDE_DIGITS = 1.25;

const cellWidth = (cell: Cell): number =>
  textOf(cell).reduce(
    (sum, part) => sum + EM * (typeof part === "string" ? LETTER * part.length : widthOf(layOut(part.tex))),
    2 * CELL_PADDING + SLACK,
  );

/** In mm, with their padding, for the formats that do not size a table's columns by themselves. */
export function columnWidths({ columns, rows }: BlockOf<"table">): number[] {
  const least = columns.map(({ head }, k) => Math.max(cellWidth(head), ...rows.map((row) => cellWidth(row[k]))));
  const isNumbers = (k: number): boolean => columns[k].holds === "numbers";
  const roomy = least.map((width, k) => (isNumbers(k) ? WIDE_DIGITS * width : width));
  const fixed = roomy.reduce((sum, width, k) => sum + (columns[k].holds === "prose" ? NARROWEST_PROSE : width), 0);
  const natural = fixed <= TEXT_WIDTH ? roomy : least;
  const isProse = (k: number): boolean => columns[k].holds === "prose";
  const left = natural.reduce((rest, width, k) => rest - (isProse(k) ? 0 : width), TEXT_WIDTH);
  const share = Math.max(NARROWEST_PROSE, left / columns.filter((_, k) => isProse(k)).length);
  return natural.map((width, k) => (isProse(k) ? Math.min(width, share) : width));
}
