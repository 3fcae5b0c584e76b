import PDFDocument from "pdfkit";
import type { FigureAssets } from "../figure.ts";
import type { ImageMark, PathMark, Scene, TextMark } from "../scene/marks.ts";
import { INK } from "../style.ts";
import { FACES, SCRIPT, textWidth } from "../text/runs.ts";
import { concatenate } from "./bytes.ts";
import { encodePng } from "./png.ts";

type Document = PDFKit.PDFDocument;

function drawPath(pdf: Document, { d, fill, stroke, width = 1, dash }: PathMark): void {
  if (!d) return;
  // PDF allows no change of colour or line between building a path and painting it.
  if (fill) pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(width);
  if (dash) pdf.addContent(`[${dash.join(" ")}] 0 d`);
  pdf.path(d).addContent(fill && stroke ? "B" : fill ? "f" : "S");
}

function drawText(pdf: Document, { label, at, anchor, angle }: TextMark, { em, scriptSize }: Scene): void {
  pdf.translate(...at).fillColor(INK.text);
  if (angle) pdf.rotate(angle);
  let x = -{ start: 0, middle: 0.5, end: 1 }[anchor] * textWidth(label, scriptSize) * em;
  for (const run of label) {
    pdf.font(run.face ?? "regular").fontSize(run.script ? scriptSize * em : em);
    pdf.text(run.text, x, run.script ? SCRIPT[run.script] * em : 0, { lineBreak: false, baseline: "alphabetic" });
    x += textWidth([run], scriptSize) * em;
  }
}

function drawImage(pdf: Document, { bitmap, rect, clip }: ImageMark): void {
  pdf.rect(clip.x, clip.y, clip.width, clip.height).clip();
  pdf.image(encodePng(bitmap).slice().buffer, rect.x, rect.y, { width: rect.width, height: rect.height });
}

export async function encodePdf(scene: Scene, generator: string, assets: FigureAssets): Promise<Uint8Array> {
  const fonts = await Promise.all(FACES.map((face) => assets.font(`${face}.ttf`)));
  const pdf = new PDFDocument({
    size: [scene.width, scene.height],
    margin: 0,
    // No default face: Helvetica would be named but not embedded.
    font: "",
    info: { Title: scene.title, Creator: generator, CreationDate: new Date(0) },
  });
  // The file's id is made from the date, which has now served: the same figure must give the same bytes.
  Object.defineProperty(pdf.info, "CreationDate", { enumerable: false });
  const parts: Uint8Array[] = [];
  const written = new Promise((resolve, reject) => {
    pdf.on("data", (part: Uint8Array) => parts.push(part));
    pdf.on("end", resolve);
    pdf.on("error", reject);
  });
  for (const [i, face] of FACES.entries()) pdf.registerFont(face, fonts[i]);
  pdf.lineJoin("round");
  for (const mark of scene.marks) {
    pdf.save();
    if (mark.kind === "path") drawPath(pdf, mark);
    else if (mark.kind === "text") drawText(pdf, mark, scene);
    else drawImage(pdf, mark);
    pdf.restore();
  }
  pdf.end();
  await written;
  return concatenate(parts);
}
