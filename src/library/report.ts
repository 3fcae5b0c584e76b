// The chapters and the writers are loaded on first use.

import { DOCUMENT_FORMATS, type DocumentFiles, type DocumentFormat } from "../io/document/formats.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { badSetting } from "../run/settings.ts";
import type { ReportSettings } from "../studies/options/report.ts";

export interface ReportOptions extends ReportSettings {
  /** By default `docx`. */
  readonly format?: DocumentFormat;
  /** What the names of a LaTeX report's figures begin with. By default `report`. */
  readonly name?: string;
}

export interface Report extends DocumentFiles {
  /** The report lists them too. */
  readonly warnings: readonly Diagnostic[];
}

/** The model section of a paper, as the bytes of a file. */
export async function report(model: Model, options: ReportOptions = {}): Promise<Report> {
  const { format = "docx", name = "report", ...settings } = options;
  if (!DOCUMENT_FORMATS.includes(format))
    badSetting(`there is no report format "${format}"`, `use one of ${DOCUMENT_FORMATS.join(", ")}`);
  const [{ composeReport }, { writeDocument }] = await Promise.all([
    import("../studies/report.ts"),
    import("../io/document/write.ts"),
  ]);
  const content = await composeReport(model, settings);
  return { ...(await writeDocument(content, format, name)), warnings: content.warnings };
}
