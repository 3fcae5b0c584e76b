import { parseNumber } from "../../model/number.ts";
import { forEachRow, type Row } from "./rows.ts";

export interface Header extends Row {
  readonly delimiter: string;
  /** Nothing in the header shows the delimiter. */
  readonly isSingle: boolean;
}

/** The comma is last: under a header of one column, it can only be a decimal mark. */
export const DELIMITERS = [";", "\t", "|", ","];
/** The header is looked for in this many rows and characters. */
const SEARCHED = { rows: 50, characters: 500_000 };

export const isNumber = (text: string): boolean =>
  /^\d+\.\d+$/.test(text) || (parseNumber(text) ?? parseNumber(text, { decimalMark: "," })) !== undefined;

/**
 * The row, and the delimiter, that give the most names that `isKnown` accepts. Counting delimiters instead
 * would be misled by titles and by decimal commas.
 */
export function findHeader(text: string, isKnown: (name: string) => boolean): Header | undefined {
  let best: Header | undefined;
  let bestScore = Number.NEGATIVE_INFINITY;
  const start = text.slice(0, SEARCHED.characters);
  for (const delimiter of DELIMITERS) {
    let rows = 0;
    let hasSeenName = false;
    forEachRow(start, delimiter, (row) => {
      const filled = row.cells.filter((cell) => cell !== "");
      const numbers = filled.filter(isNumber).length;
      // The values have begun: what follows is not the header, however well it fits.
      if (hasSeenName && numbers > 0 && numbers >= filled.length - 1) return false;
      const known = filled.filter(isKnown).length;
      hasSeenName ||= known > 0;
      // Without any known name, the widest row of words is the one to complain about.
      const score = known > 0 ? known + known / filled.length : -1 / (1 + (numbers > 0 ? 0 : filled.length));
      if (score > bestScore) [best, bestScore] = [{ ...row, delimiter, isSingle: row.cells.length === 1 }, score];
      return ++rows < SEARCHED.rows;
    });
  }
  return best;
}
