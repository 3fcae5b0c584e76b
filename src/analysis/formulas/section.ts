import type { Written } from "../../model/syntax.ts";

/** `left = right`, with its value where it has one. */
export interface FormulaLine {
  readonly left: Written;
  readonly right: Written;
  readonly value?: number;
}

/** Formulas that belong together, ready to be set in any format. */
export interface FormulaSection {
  /** As in "Disease-free state". Like the note, it is plain text. */
  readonly title: string;
  /** Where they hold, or why there are none. */
  readonly note?: string;
  readonly lines: readonly FormulaLine[];
}
