import { assets } from "#assets";
import { exportFigure } from "../../figure/export.ts";
import { utf8 } from "../../figure/formats/bytes.ts";
import type { Document } from "./blocks.ts";
import { writeDocx } from "./docx/package.ts";
import type { DocumentFiles, DocumentFormat } from "./formats.ts";
import { writeHtml } from "./html.ts";
import { figureFile, writeLatex } from "./latex.ts";

/** `stem` is the name of the document's file, without folder and extension. */
export async function writeDocument(content: Document, format: DocumentFormat, stem: string): Promise<DocumentFiles> {
  if (format === "html") return { bytes: utf8(writeHtml(content)), figures: [] };
  const figures = content.blocks.filter((block) => block.kind === "figure");
  const images: Uint8Array[] = [];
  for (const { drawing } of figures) images.push(await exportFigure(drawing, format === "tex" ? "pdf" : "png", assets));
  if (format === "docx") return { bytes: writeDocx(content, images), figures: [] };
  return {
    bytes: utf8(writeLatex(content, stem)),
    figures: figures.map((figure, k) => ({ name: figureFile(stem, figure), bytes: images[k] })),
  };
}
