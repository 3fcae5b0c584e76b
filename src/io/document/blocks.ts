// A document in no format. A string is always plain text, which each writer escapes in its own way.

import type { Drawing } from "../../figure/figure.ts";
import { latexName, latexNumber, latexSides, latexSyntax } from "../../model/latex.ts";
import type { WrittenEquation } from "../../model/model.ts";
import type { Written } from "../../model/syntax.ts";

/** In the LaTeX that `model/latex.ts` writes, and never a user's own. The other formats lay it out from that. */
export interface Maths {
  readonly tex: string;
}

export type Inline = string | Maths;
export type Text = readonly Inline[];
export type Cell = Inline | number | Text;

export interface Equation {
  readonly left: Maths;
  /** By default an equals sign. */
  readonly relation?: Maths;
  readonly right: Maths;
}

export interface Column {
  readonly head: Cell;
  /** Prose takes the width that the others leave, and wraps. Numbers are set to the right. */
  readonly holds: "names" | "prose" | "numbers";
}

export type Block =
  | { readonly kind: "heading"; readonly level: 1 | 2; readonly text: string }
  | { readonly kind: "paragraph"; readonly text: Text }
  | { readonly kind: "equations"; readonly lines: readonly Equation[] }
  | {
      readonly kind: "table";
      readonly caption: Text;
      readonly columns: readonly Column[];
      readonly rows: readonly (readonly Cell[])[];
    }
  /** Its `name`, in lower-case letters, tells its file from those of the other figures. */
  | { readonly kind: "figure"; readonly name: string; readonly caption: Text; readonly drawing: Drawing };

export type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

export interface Document {
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** In mm: A4 with margins of 25, in which every format is set. */
export const PAGE = { width: 210, height: 297, margin: 25 } as const;
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;
/** In mm: it leaves room on the page for a heading and a caption. */
const TALLEST_FIGURE = 200;

/** As many as `analyze` prints. */
const DIGITS = 6;

export const tex = (source: string): Maths => ({ tex: source });
export const symbol = (name: string): Maths => tex(latexName(name));
export const numeral = (value: number, digits = DIGITS): Maths => tex(latexNumber(value, digits));
export const maths = (syntax: Written): Maths => tex(latexSyntax(syntax));

/** A rate has a derivative on its left. A `value` follows the right side. */
export function equation(line: Omit<WrittenEquation, "isRate"> & { isRate?: boolean; value?: number }): Equation {
  const [left, right] = latexSides({ isRate: false, ...line });
  const value = line.value === undefined || line.right.kind === "number" ? right : numeral(line.value).tex;
  return { left: tex(left), right: tex(value === right ? right : `${right} = ${value}`) };
}

export const heading = (text: string, level: 1 | 2 = 1): Block => ({ kind: "heading", level, text });
export const paragraph = (...text: Text): Block => ({ kind: "paragraph", text });
export const equations = (lines: readonly Equation[]): Block[] => (lines.length ? [{ kind: "equations", lines }] : []);

/** With commas between them. */
export const listed = (items: readonly Text[]): Text => items.flatMap((item, k) => (k ? [", ", ...item] : item));

export const textOf = (cell: Cell): Text => (typeof cell === "number" ? [numeral(cell)] : [cell].flat());

/** In mm: a figure's own size, or less where that would not fit the page. */
export function sizeOnPage({ width, height }: Drawing): [width: number, height: number] {
  const scale = Math.min(1, TEXT_WIDTH / width, TALLEST_FIGURE / height);
  return [width * scale, height * scale];
}

/** The number of each table among the tables, and of each figure among the figures. */
export const numberOf = (block: Block, blocks: readonly Block[]): number =>
  blocks.filter(({ kind }) => kind === block.kind).indexOf(block) + 1;
