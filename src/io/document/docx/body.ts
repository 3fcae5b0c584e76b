// Blocks as WordprocessingML, ECMA-376 part 1, section 17. Word insists on the schema's order of children.

import { escaped } from "../../../exchange/sbml/markup.ts";
import {
  type Block,
  type BlockOf,
  type Cell,
  type Document,
  numberOf,
  PAGE,
  sizeOnPage,
  type Text,
  textOf,
} from "../blocks.ts";
import { columnWidths } from "../columns.ts";
import { flatLines } from "../maths/breaks.ts";
import { omml } from "../maths/omml.ts";
import { KEEP_WITH_NEXT, type Style, TABLE_STYLE, twips } from "./styles.ts";

const EMU_PER_MM = 36_000;
const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
/** A table of up to this many rows stays on one page. */
const SHORT_TABLE = 15;

const run = (text: string): string => `<w:r><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
const paragraph = (style: Style, content: string, properties = ""): string =>
  `<w:p><w:pPr><w:pStyle w:val="${style}"/>${properties}</w:pPr>${content}</w:p>`;

/** A plain number is text, which can be searched and pasted into a spreadsheet. */
const inline = (text: Text): string =>
  text
    .map((part) => {
      if (typeof part === "string") return run(part);
      return /^-?[\d.]+$/.test(part.tex) ? run(part.tex.replace("-", "−")) : omml(part.tex);
    })
    .join("");

/** Word centres an equation that has a paragraph to itself, unless it is told otherwise. */
const displayed = (equation: string, side: string): string =>
  `<m:oMathPara><m:oMathParaPr><m:jc m:val="${side}"/></m:oMathParaPr>${equation}</m:oMathPara>`;

/** Its number is a field, which Word counts again when the table or figure is moved. */
function caption(noun: string, number: number, text: Text, properties = ""): string {
  const field = `<w:fldSimple w:instr=" SEQ ${noun} \\* ARABIC ">${run(String(number))}</w:fldSimple>`;
  return paragraph("Caption", run(`${noun} `) + field + inline([". ", ...text]), properties);
}

function table(block: BlockOf<"table">): string {
  const { columns, rows } = block;
  const widths = columnWidths(block).map(twips);
  const row = (cells: readonly Cell[], place: number): string => {
    const keep = place === 0 || (place < rows.length && rows.length <= SHORT_TABLE) ? KEEP_WITH_NEXT : "";
    const written = cells.map((cell, k) => {
      const side = columns[k].holds === "numbers" ? "right" : "left";
      const text = textOf(cell);
      const content = inline(text);
      const isAlone = text.length === 1 && content.startsWith("<m:oMath>");
      const line = paragraph(
        "TableText",
        isAlone ? displayed(content, side) : content,
        `${keep}<w:jc w:val="${side}"/>`,
      );
      return `<w:tc><w:tcPr><w:tcW w:w="${widths[k]}" w:type="dxa"/></w:tcPr>${line}</w:tc>`;
    });
    return `<w:tr><w:trPr><w:cantSplit/>${place ? "" : "<w:tblHeader/>"}</w:trPr>${written.join("")}</w:tr>`;
  };
  return [
    `<w:tbl><w:tblPr><w:tblStyle w:val="${TABLE_STYLE}"/><w:tblW w:w="0" w:type="auto"/><w:jc w:val="center"/>`,
    '<w:tblLook w:val="0020" w:firstRow="1"/></w:tblPr>',
    `<w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("")}</w:tblGrid>`,
    ...[columns.map(({ head }) => head), ...rows].map(row),
    "</w:tbl>",
  ].join("");
}

/** The name of a figure's relationship, and of its file. */
export const imageName = (number: number): string => `image${number}`;

function picture({ drawing, name }: BlockOf<"figure">, number: number): string {
  const [cx, cy] = sizeOnPage(drawing).map((mm) => Math.round(mm * EMU_PER_MM));
  const [size, identity] = [`cx="${cx}" cy="${cy}"`, `id="${number}" name="${name}"`];
  return [
    `<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0" xmlns:wp="${DRAWING}/wordprocessingDrawing"><wp:extent ${size}/><wp:docPr ${identity}/>`,
    `<a:graphic xmlns:a="${DRAWING}/main"><a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">`,
    `<pic:nvPicPr><pic:cNvPr ${identity}/><pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill><a:blip r:embed="${imageName(number)}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`,
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`,
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>",
  ].join("");
}

function element(block: Block, number: number, next?: Block): string {
  switch (block.kind) {
    case "heading":
      return paragraph(`Heading${block.level}`, run(block.text));
    case "paragraph":
      return paragraph("Normal", inline(block.text), next?.kind === "equations" ? KEEP_WITH_NEXT : "");
    case "equations":
      return flatLines(block.lines)
        .map(({ source, goesOn }) =>
          paragraph(goesOn ? "EquationContinued" : "Equation", displayed(omml(source), "left")),
        )
        .join("");
    case "table":
      return caption("Table", number, block.caption, KEEP_WITH_NEXT) + table(block);
    case "figure":
      return paragraph("Figure", picture(block, number)) + caption("Figure", number, block.caption);
  }
}

export function body({ title, blocks }: Document): string {
  const margins = ["top", "right", "bottom", "left"].map((side) => `w:${side}="${twips(PAGE.margin)}"`).join(" ");
  return [
    "<w:body>",
    paragraph("Title", run(title)),
    ...blocks.map((block, k) => element(block, numberOf(block, blocks), blocks[k + 1])),
    // Word wants a paragraph after a table.
    blocks.at(-1)?.kind === "table" ? paragraph("Normal", "") : "",
    `<w:sectPr><w:pgSz w:w="${twips(PAGE.width)}" w:h="${twips(PAGE.height)}"/>`,
    `<w:pgMar ${margins} w:header="0" w:footer="0" w:gutter="0"/></w:sectPr></w:body>`,
  ].join("\n");
}
