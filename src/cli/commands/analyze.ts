import { analyze } from "../../analysis/analyze.ts";
import { analysisLatex } from "../../analysis/latex.ts";
import { analysisReport, thresholdReport } from "../../analysis/report.ts";
import { threshold } from "../../analysis/threshold.ts";
import { storedWarnings } from "../../io/json.ts";
import { badValue } from "../../io/option-values.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { UNCERTAINTY } from "../../studies/options/uncertainty.ts";
import { axes } from "../../studies/options/values.ts";
import type { Flags } from "../flags.ts";
import { standardOutput } from "../outputs.ts";
import { contextOf, openModel, readFlags } from "../settings.ts";
import { printable, warn } from "../terminal.ts";

interface ReportFlags extends Flags {
  readonly json?: boolean;
}

async function print(
  result: { readonly warnings: readonly Diagnostic[] },
  { json }: ReportFlags,
  text: () => string,
): Promise<void> {
  await standardOutput.write(
    json ? `${JSON.stringify({ ...result, warnings: storedWarnings(result.warnings) }, null, 2)}\n` : printable(text()),
  );
  warn(result.warnings);
}

export async function analyzeModel(name: string, flags: ReportFlags & { readonly latex?: boolean }): Promise<void> {
  if (flags.json && flags.latex) badValue("--json and --latex cannot go together");
  const [set, { model }] = await contextOf(await openModel(name), flags);
  const analysis = await analyze(model, { set });
  await print(analysis, flags, () => (flags.latex ? analysisLatex : analysisReport)(model, analysis));
}

export async function findThreshold(
  name: string,
  flags: ReportFlags & { readonly vary: readonly string[] },
): Promise<void> {
  const [set, context] = await contextOf(await openModel(name), flags);
  const [vary, second] = await axes().read(flags.vary, "--vary", context);
  if (second) badValue("threshold varies one parameter", "for two, sweep them: the heatmap shows the line R0 = 1");
  if ("values" in vary) badValue("threshold searches a range, not a list", `write --vary ${vary.name}=low:high`);
  const result = await threshold(context.model, { set, vary, ...(await readFlags(UNCERTAINTY, flags, context)) });
  await print(result, flags, () => thresholdReport(result));
}
