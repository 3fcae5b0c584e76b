// The model section of a paper: its chapters, in order.

import { type Analysis, analyze } from "../analysis/analyze.ts";
import { equilibriaChapter } from "../analysis/chapters/equilibria.ts";
import { methodChapter, warningsChapter } from "../analysis/chapters/method.ts";
import { equationsChapter, leftOut, parametersChapter } from "../analysis/chapters/model.ts";
import { formulasChapter, reproductionChapter } from "../analysis/chapters/reproduction.ts";
import { checkSize } from "../figure/check.ts";
import { type Document, heading, paragraph } from "../io/document/blocks.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import { evaluator } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { resized } from "../model/parse.ts";
import { badSetting, checkCall, checkSet } from "../run/settings.ts";
import {
  type Chapter,
  controlChapter,
  courseChapter,
  diagramChapter,
  planeChapter,
  type Subject,
  sensitivityChapter,
} from "./chapters.ts";
import type { ReportSettings } from "./options/report.ts";

/** Only what the model cannot have is left out. Any other failure is ours, and must show. */
function reasonFor(error: unknown): string {
  if (error instanceof InputError) return error.diagnostics[0].message;
  throw error;
}

async function titled(title: string, write: () => Promise<Chapter>): Promise<Chapter> {
  const chapter = await write().catch((error: unknown): Chapter => ({ blocks: [leftOut(reasonFor(error))] }));
  return { ...chapter, blocks: [heading(title), ...chapter.blocks] };
}

/** Or the reason why there is none. */
function analysisOf({ model, set }: Subject): Promise<Analysis | string> {
  const analysis = analyze(model, { set: Object.fromEntries(set) });
  const at = evaluator(model, set);
  // Values that break a requirement are the user's mistake, and no property of the model.
  return model.requirements.some(({ condition }) => at(condition) === 0) ? analysis : analysis.catch(reasonFor);
}

async function analysed(subject: Subject, analysis: Analysis | string): Promise<Chapter[]> {
  if (typeof analysis === "string")
    return [{ blocks: [heading("Reproduction number, equilibria and sensitivity"), leftOut(analysis)] }];
  const { model } = subject;
  return [
    { blocks: reproductionChapter(model, analysis), warnings: analysis.warnings },
    { blocks: formulasChapter(analysis) },
    { blocks: equilibriaChapter(model, analysis) },
    await titled("Sensitivity", () => sensitivityChapter(subject, analysis)),
  ];
}

export async function composeReport(
  written: Model,
  { set: given, until, journal, ...unknown }: ReportSettings,
): Promise<Document & { readonly warnings: readonly Diagnostic[] }> {
  checkCall(written, unknown);
  // A chapter would take a bad setting for something that the model cannot have.
  if (until !== undefined && !(Number.isFinite(until) && until > 0))
    badSetting(`--until must be above 0, not ${until}`);
  checkSize({ journal });
  const model = resized(written, Object.entries(given ?? {}));
  const subject = { model, set: checkSet(model, given), journal };
  const analysis = await analysisOf(subject);
  const chapters: Chapter[] = [
    { blocks: model.source ? [paragraph(`Source: ${model.source}`)] : [], warnings: model.warnings },
    await titled("Flow diagram", async () => diagramChapter(subject)),
    { blocks: equationsChapter(model) },
    { blocks: parametersChapter(model, subject.set) },
    ...(await analysed(subject, analysis)),
    await titled("Time course", () => courseChapter(subject, until)),
    await titled("Parameter plane", () =>
      planeChapter(subject, typeof analysis !== "string" && analysis.regime === "outbreak"),
    ),
    ...(model.objective ? [await titled("Optimal control", () => controlChapter(subject, until))] : []),
  ];
  const all = chapters.flatMap(({ warnings = [] }) => warnings);
  const warnings = [...new Map(all.map((warning) => [warning.message, warning])).values()];
  const methods = chapters.flatMap(({ method }) => method ?? []);
  return {
    title: model.title ?? "Model report",
    blocks: [
      ...chapters.flatMap(({ blocks }) => blocks),
      ...warningsChapter(warnings),
      ...methodChapter(typeof analysis === "string" ? undefined : analysis, methods),
    ],
    warnings,
  };
}
