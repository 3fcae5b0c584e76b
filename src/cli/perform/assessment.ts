import { toCsv } from "../../io/csv.ts";
import { sensitivityJson } from "../../io/json.ts";
import { sensitivityReport } from "../../sensitivity/report.ts";
import type { SensitivityResult } from "../../sensitivity/result.ts";
import { isFigure, type Output, standardOutput } from "../outputs.ts";
import { tell } from "../terminal.ts";

/** The report goes to standard error. On a terminal it stands in for the CSV, which would only repeat it. */
export async function writeAssessment(result: SensitivityResult, outputs: readonly Output[]): Promise<void> {
  for (const { format, to } of outputs) {
    if (format === "csv" && !(to === standardOutput && process.stdout.isTTY && process.stderr.isTTY))
      await to.write(toCsv(result));
    if (format === "json") await to.write(sensitivityJson(result));
    if (format === "parquet") await (await import("../../io/parquet/write.ts")).writeIndices(result, to);
  }
  if (outputs.some(isFigure)) {
    const { illustrate, writeFigure } = await import("./figures.ts");
    await writeFigure(await illustrate(result, result.study.figure), outputs);
  }
  if (!outputs.some(({ format, to }) => format === "json" && to === standardOutput))
    tell(sensitivityReport(result.study, result));
}
