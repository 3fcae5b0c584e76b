// The styles of a Word file. Those that Word has built in go by its names, so that an outline, a table of figures and
// a journal's template all find them.

import { CELL_PADDING } from "../columns.ts";

/** A twentieth of a point, in which Word measures the page. */
export const twips = (mm: number): number => Math.round((mm * 1440) / 25.4);

const spacing = (before: number, after: number): string => `<w:spacing w:before="${before}" w:after="${after}"/>`;
const size = (points: number): string => `<w:sz w:val="${2 * points}"/>`;
/** Every system has it, or a font with its widths. */
const FONT = "Times New Roman";
const CENTRED = '<w:jc w:val="center"/>';
export const KEEP_WITH_NEXT = "<w:keepNext/>";

const heading = (level: number, points: number): [string, string, string] => [
  `heading ${level}`,
  `${KEEP_WITH_NEXT}${spacing(320, 120)}<w:outlineLvl w:val="${level - 1}"/>`,
  `<w:b/>${size(points)}`,
];

const STYLES = {
  Title: ["Title", spacing(0, 240) + CENTRED, size(20)],
  Heading1: heading(1, 14),
  Heading2: heading(2, 12),
  Caption: ["caption", `<w:keepLines/>${spacing(200, 120)}${CENTRED}`, size(10)],
  Equation: ["Equation", `${spacing(40, 80)}<w:ind w:left="${twips(6)}"/>`, ""],
  EquationContinued: ["Equation Continued", `${spacing(0, 80)}<w:ind w:left="${twips(16)}"/>`, ""],
  Figure: ["Figure", KEEP_WITH_NEXT + spacing(120, 0) + CENTRED, ""],
  TableText: ["Table Text", spacing(30, 30), ""],
} satisfies Record<string, [name: string, paragraph: string, letters: string]>;

export type Style = keyof typeof STYLES | "Normal";

/** In eighths of a point. */
const rule = (side: string, width: number): string => `<w:${side} w:val="single" w:sz="${width}" w:color="auto"/>`;
const padding = (side: string): string => `<w:${side} w:w="${twips(CELL_PADDING)}" w:type="dxa"/>`;

/** Three rules and no grid, as journals set a table. */
export const TABLE_STYLE = "JournalTable";

export const STYLE_SHEET = [
  `<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="${FONT}" w:hAnsi="${FONT}" w:cs="${FONT}"/>${size(11)}<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>`,
  `<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr>${spacing(120, 120)}</w:pPr></w:style>`,
  ...Object.entries(STYLES).map(
    ([id, [name, paragraph, letters]]) =>
      `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:next w:val="Normal"/><w:qFormat/><w:pPr>${paragraph}</w:pPr><w:rPr>${letters}</w:rPr></w:style>`,
  ),
  `<w:style w:type="table" w:customStyle="1" w:styleId="${TABLE_STYLE}"><w:name w:val="Journal Table"/>`,
  `<w:tblPr><w:tblBorders>${rule("top", 8)}${rule("bottom", 8)}</w:tblBorders><w:tblCellMar>${padding("left")}${padding("right")}</w:tblCellMar></w:tblPr>`,
  `<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders>${rule("bottom", 4)}</w:tcBorders></w:tcPr></w:tblStylePr></w:style>`,
].join("");
