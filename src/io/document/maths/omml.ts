// Word's own equations: Office Math, ECMA-376 part 1, section 22.1. Word insists on the schema's order of children.

import { escaped } from "../../../exchange/sbml/markup.ts";
import { type Box, isOperator, layOut, type Role, type Row, TERM_SIGNS, THIN_SPACE } from "./layout.ts";

const FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>';
/** Plain text, and not the style "p", which LibreOffice sets in italics. */
const UPRIGHT = "<m:rPr><m:nor/></m:rPr>";
/** Of no width. LibreOffice shows an error for a sign that lacks an operand, as at the start of a line. */
const NOTHING = `<m:r>${UPRIGHT}${FONT}<m:t>\u200b</m:t></m:r>`;

const run = (role: Role, text: string): string =>
  `<m:r>${role === "upright" || role === "text" ? UPRIGHT : ""}${FONT}<m:t xml:space="preserve">${escaped(text)}</m:t></m:r>`;
const part = (tag: string, boxes: Row): string => `<m:${tag}>${row(boxes)}</m:${tag}>`;
const fenced = (open: string, body: string, close: string): string =>
  `<m:d><m:dPr><m:begChr m:val="${open}"/><m:endChr m:val="${close}"/></m:dPr><m:e>${body}</m:e></m:d>`;

const isSumSign = (box: Box): boolean => isOperator(box.kind === "scripts" ? box.base : box, "∑");

/** A sum sign holds the rest of its term. */
function row(boxes: Row): string {
  const at = boxes.findIndex(isSumSign);
  if (at < 0) return boxes.map(element).join("");
  const sign = boxes[at];
  const next = boxes.findIndex((box, k) => k > at && isOperator(box, TERM_SIGNS));
  const end = next < 0 ? boxes.length : next;
  const index = (sign.kind === "scripts" && sign.sub) || [];
  const properties = `<m:chr m:val="∑"/><m:limLoc m:val="undOvr"/>${index.length ? "" : '<m:subHide m:val="1"/>'}<m:supHide m:val="1"/>`;
  const sum = `<m:nary><m:naryPr>${properties}</m:naryPr>${part("sub", index)}<m:sup/>${part("e", boxes.slice(at + 1, end))}</m:nary>`;
  return row(boxes.slice(0, at)) + sum + row(boxes.slice(end));
}

function element(box: Box): string {
  switch (box.kind) {
    case "glyphs":
      if (box.role === "function") return run("upright", THIN_SPACE + box.text);
      // As text, since LibreOffice would miss a star's operands, or a bracket's partner on another line.
      return run(box.role === "bracket" || isOperator(box, "∗′") ? "upright" : box.role, box.text);
    case "group":
      return row(box.body) || NOTHING;
    case "root":
      return `<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>${part("e", box.body)}</m:rad>`;
    case "fenced":
      return fenced(box.open, row(box.body), box.close);
    case "fraction":
      return `<m:f>${part("num", box.above)}${part("den", box.below)}</m:f>`;
    case "scripts": {
      const { base, sub, sup } = box;
      const tag = `m:s${sub ? "Sub" : ""}${sup ? "Sup" : ""}`;
      return `<${tag}>${part("e", [base])}${sub ? part("sub", sub) : ""}${sup ? part("sup", sup) : ""}</${tag}>`;
    }
    default: {
      const rows = box.rows.map((cells) => `<m:mr>${cells.map((cell) => part("e", cell)).join("")}</m:mr>`);
      const matrix = `<m:m>${rows.join("")}</m:m>`;
      return box.kind === "cases" ? fenced("{", matrix, "") : fenced("(", matrix, ")");
    }
  }
}

export const omml = (source: string): string => `<m:oMath>${row(layOut(source))}</m:oMath>`;
