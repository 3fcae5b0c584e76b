import { GENERATOR, studyChunk, studyElement } from "./embedded.ts";
import type { Drawing, FigureAssets, FigureFormat } from "./figure.ts";
import { utf8 } from "./formats/bytes.ts";
import { encodePng, resolutionChunk } from "./formats/png.ts";
import type { Scene } from "./scene/marks.ts";
import { base64, writeSvg } from "./scene/svg.ts";
import { FACES, inCoreFont, plainText } from "./text/runs.ts";

/** The faces that the scene uses, each in the smaller cut where that will do. */
export async function fontElement(scene: Scene, assets: FigureAssets): Promise<string> {
  const runs = scene.marks.flatMap((mark) => (mark.kind === "text" ? mark.label : []));
  const rules = FACES.map(async (face) => {
    const used = plainText(runs.filter((run) => (run.face ?? "regular") === face));
    if (!used) return "";
    const data = base64(await assets.font(`${face}${inCoreFont(used) ? "-core" : ""}.woff`));
    const style = { regular: "", italic: "font-style:italic;", bold: "font-weight:bold;" }[face];
    return `@font-face{font-family:Arimo;${style}src:url(data:font/woff;base64,${data})}\n`;
  });
  return `<style>\n${(await Promise.all(rules)).join("")}</style>`;
}

/** The figure as a file. Each format's library is loaded when it is first asked for. */
export async function exportFigure(figure: Drawing, format: FigureFormat, assets: FigureAssets): Promise<Uint8Array> {
  const { scene, study, dpi } = figure;
  if (format === "svg") return utf8(writeSvg(scene, `${studyElement(study)}\n${await fontElement(scene, assets)}`));
  if (format === "pdf") return (await import("./formats/pdf.ts")).encodePdf(scene, GENERATOR, assets);
  const bitmap = await (await import("./formats/pixels.ts")).rasterize(figure, assets);
  if (format === "png") return encodePng(bitmap, [resolutionChunk(dpi), studyChunk(study)]);
  return (await import("./formats/tiff.ts")).encodeTiff(bitmap, dpi);
}
