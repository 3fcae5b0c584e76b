// The files that are written from a model alone. Each writer is loaded when its file is first asked for.

import type { DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import type { DocumentFormat } from "../../src/io/document/formats.ts";
import { report } from "../../src/library/report.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { modelOf } from "../state/session.ts";

export interface Order {
  readonly format: DocumentFormat | "sbml" | "tikz";
  /** The stem of the file's name. */
  readonly name: string;
  readonly study: DiagramStudy;
  readonly until?: number;
}

export interface Written {
  readonly name: string;
  readonly blob: Blob;
  readonly warnings: readonly Diagnostic[];
}

export async function write({ format, name, study, until }: Order): Promise<Written> {
  const file = (extension: string, content: string | Uint8Array, warnings: Written["warnings"]): Written => ({
    name: `${name}.${extension}`,
    blob: new Blob([content as BlobPart]),
    warnings,
  });
  const { set, figure } = study;
  const model = modelOf(study.model, set);
  if (format === "sbml") {
    const { exportSbml } = await import("../../src/exchange/sbml/export.ts");
    const { text, warnings } = exportSbml(model, new Map(Object.entries(set)));
    return file("xml", text, warnings);
  }
  if (format === "tikz") {
    const [{ draw }, { diagramTex }, { forAnyEngine }] = await Promise.all([
      import("./diagram.ts"),
      import("../../src/figure/diagram/tikz.ts"),
      import("../../src/analysis/pdflatex.ts"),
    ]);
    return file("tex", forAnyEngine(diagramTex(draw(study))), []);
  }
  const { bytes, figures, warnings } = await report(model, { format, name, set, until, journal: figure?.journal });
  if (format !== "tex") return file(format, bytes, warnings);
  const { zipped } = await import("../../src/io/document/zip.ts");
  const beside = Object.fromEntries(figures.map((each) => [each.name, each.bytes]));
  return file("zip", zipped({ [`${name}.tex`]: bytes, ...beside }), warnings);
}
