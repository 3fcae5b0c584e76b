import { readNumber, readUncertain, within } from "../../io/option-values.ts";
import { settableValues } from "../../model/evaluate.ts";
import { DEFAULT_METRICS } from "../../sweep/plan.ts";
import { present } from "../../sweep/settings.ts";
import type { Method, SensitivityStudy } from "../../sweep/study.ts";
import { type PerformFlags, perform } from "../perform/perform.ts";
import { flag, openModel, type StudyFlags, splitAtCommas, studyBase } from "../settings.ts";

interface SensitivityFlags extends StudyFlags, PerformFlags {
  readonly method: Method;
  readonly vary?: readonly string[];
  readonly metric?: readonly string[];
  readonly samples?: string;
  readonly seed?: string;
}

export async function sensitivity(name: string, flags: SensitivityFlags): Promise<void> {
  const model = openModel(name);
  const base = await studyBase(model, flags);
  const values = settableValues(model, new Map(Object.entries(base.set)));
  const texts = flags.vary?.flatMap((text) => (text.includes("=") ? text : splitAtCommas([text])));
  const study: SensitivityStudy = present({
    ...base,
    kind: "sensitivity",
    method: flags.method,
    metrics: flags.metric ? splitAtCommas(flags.metric) : DEFAULT_METRICS,
    vary: texts?.map((text) => within(`--vary ${text}`, () => readUncertain(model, text, values))),
    samples: flag("samples", flags.samples, readNumber),
    seed: flag("seed", flags.seed, readNumber),
  });
  await perform(model, study, flags, [name, flags.data]);
}
