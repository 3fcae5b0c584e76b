import { escaped } from "../../../exchange/sbml/markup.ts";
import { type Box, isOperator, layOut, type Role, type Row } from "./layout.ts";

const TAGS: Readonly<Record<Exclude<Role, "space">, [tag: string, attributes?: string]>> = {
  variable: ["mi"],
  upright: ["mi", ' mathvariant="normal"'],
  function: ["mo", ' lspace="0.17em" rspace="0" movablelimits="false"'],
  number: ["mn"],
  operator: ["mo"],
  bracket: ["mo", ' stretchy="false"'],
  text: ["mtext"],
};

const row = (boxes: Row): string => `<mrow>${boxes.map(element).join("")}</mrow>`;
const fenced = (open: string, body: string, close: string): string =>
  `<mrow><mo>${open}</mo>${body}${close && `<mo>${close}</mo>`}</mrow>`;

function element(box: Box): string {
  switch (box.kind) {
    case "glyphs": {
      if (box.role === "space") return '<mspace width="0.17em"></mspace>';
      const [tag, attributes = ""] = TAGS[box.role];
      // MathML drops the ordinary spaces at the ends of a text.
      return `<${tag}${attributes}>${escaped(box.text).replaceAll(" ", "\u00a0")}</${tag}>`;
    }
    case "group":
      return row(box.body);
    case "root":
      return `<msqrt>${row(box.body)}</msqrt>`;
    case "fenced":
      return fenced(box.open, row(box.body), box.close);
    case "fraction":
      return `<mfrac>${row(box.above)}${row(box.below)}</mfrac>`;
    case "scripts": {
      const { base, sub, sup } = box;
      const [low, high] = isOperator(base, "∑") ? ["under", "over"] : ["sub", "sup"];
      const tag = `m${sub ? low : ""}${sup ? high : ""}`;
      return `<${tag}>${element(base)}${sub ? row(sub) : ""}${sup ? row(sup) : ""}</${tag}>`;
    }
    default: {
      const rows = box.rows.map((cells) => `<mtr>${cells.map((cell) => `<mtd>${row(cell)}</mtd>`).join("")}</mtr>`);
      return box.kind === "cases"
        ? fenced("{", `<mtable columnalign="left">${rows.join("")}</mtable>`, "")
        : fenced("(", `<mtable>${rows.join("")}</mtable>`, ")");
    }
  }
}

/** Word takes pasted MathML for an equation only with its namespace. */
export const mathml = (source: string, isDisplayed = false): string =>
  `<math xmlns="http://www.w3.org/1998/Math/MathML"${isDisplayed ? ' displaystyle="true"' : ""}>${row(layOut(source))}</math>`;
