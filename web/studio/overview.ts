// The parts of the Model tab, as the report words them.

import { analyze, analyzeNumbers } from "../../src/analysis/analyze.ts";
import { equilibriaChapter } from "../../src/analysis/chapters/equilibria.ts";
import { equationsChapter, parametersChapter } from "../../src/analysis/chapters/model.ts";
import { formulasChapter, reproductionChapter } from "../../src/analysis/chapters/reproduction.ts";
import { thresholdBlocks } from "../../src/analysis/chapters/threshold.ts";
import { type ThresholdOptions, threshold } from "../../src/analysis/threshold.ts";
import type { Block } from "../../src/io/document/blocks.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { checkSet } from "../../src/run/settings.ts";
import { modelOf } from "../state/session.ts";

export type Topic =
  | { readonly about: "text" | "numbers" | "formulas" }
  | { readonly about: "critical"; readonly sought: ThresholdOptions };

export type Question = Topic & { readonly model: string; readonly set: Readonly<Record<string, number>> };

export type ChapterName = "equations" | "values" | "reproduction" | "equilibria" | "formulas" | "critical";

export interface Answer {
  /** Each without its heading. */
  readonly chapters: Partial<Record<ChapterName, readonly Block[]>>;
  readonly r0?: number | null;
  readonly warnings?: readonly Diagnostic[];
}

const body = (chapter: readonly Block[]): Block[] => chapter.slice(1);

export async function answer(question: Question): Promise<Answer> {
  const { set } = question;
  const model = modelOf(question.model, set);
  switch (question.about) {
    case "text": {
      const values = body(parametersChapter(model, checkSet(model, set)));
      return { chapters: { equations: body(equationsChapter(model)), values } };
    }
    case "numbers": {
      const numbers = await analyzeNumbers(model, { set });
      const [reproduction, equilibria] = [reproductionChapter, equilibriaChapter].map((of) => body(of(model, numbers)));
      return { chapters: { reproduction, equilibria }, r0: numbers.r0, warnings: numbers.warnings };
    }
    case "formulas":
      return { chapters: { formulas: body(formulasChapter(await analyze(model, { set }))) } };
    case "critical": {
      const { [question.sought.vary.name]: _, ...others } = set;
      const found = await threshold(model, { ...question.sought, set: others });
      return { chapters: { critical: thresholdBlocks(found) }, warnings: found.warnings };
    }
  }
}
