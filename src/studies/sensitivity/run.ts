import { storedWarnings } from "../../io/json.ts";
import { counted } from "../../model/limits.ts";
import { canonical } from "../../run/canonical.ts";
import { Collector, stream } from "../../run/collect.ts";
import type { Runner } from "../kind.ts";
import { assess } from "./assess.ts";
import { planSensitivity, type SensitivityPlan } from "./plan.ts";
import { sensitivityReport } from "./report.ts";
import type { Assessment, SensitivityResult } from "./result.ts";
import type { SensitivityStudy } from "./study.ts";

function storedAssessment({ kind, study, model, samples, warnings, ...rest }: SensitivityResult): Assessment {
  return { ...rest, warnings: storedWarnings(warnings) };
}

function json(result: SensitivityResult): string[] {
  const study = canonical(result.study);
  const content = {
    format: "episweep-result",
    version: 1,
    ...storedAssessment(result),
    samples: study.samples,
    seed: study.seed,
    study,
  };
  return [`${JSON.stringify(content, null, 2)}\n`];
}

export const runner: Runner<SensitivityStudy, SensitivityResult, SensitivityPlan> = {
  plan: planSensitivity,
  async run(plan, options) {
    const collector = new Collector(plan);
    // The steps of the local method go far beyond any sensible value, so only the first run speaks of the model.
    const { warnings } = await stream(plan, options, collector, (tally) =>
      plan.study.method === "local" ? tally.warningsOfFirstCell() : tally.warnings("runs"),
    );
    return { result: assess(plan, collector.metrics, warnings), made: counted(plan.cells, "run") };
  },
  json,
  report: (result) => sensitivityReport(result.study, result),
  summary: {
    of: storedAssessment,
    restore({ study, model, metrics }, stored) {
      const empty = metrics.map((metric) => ({ ...metric, values: new Float64Array(), status: new Uint8Array() }));
      const samples = { metrics: empty, valuesOf: () => new Float64Array() };
      return {
        result: { kind: "sensitivity", study, model, ...(stored as Assessment), samples },
        made: "the stored indices",
      };
    },
  },
};
