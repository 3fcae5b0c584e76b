import { type Factor, factorsOf, reviewFactors } from "../../analysis/statistics/factors.ts";
import { needsEquilibria, parseMetric, traitsOf } from "../../engine/metric.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { eachOf } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";
import { resized } from "../../model/parse.ts";
import { declaredRange } from "../../run/axes.ts";
import type { Design } from "../../run/design.ts";
import { checkLimit } from "../../run/limits.ts";
import { badSetting, checkSampling, checkSet, checkVaried, present } from "../../run/settings.ts";
import { prepareWork, type Work } from "../../run/work.ts";
import { DEFAULT_SAMPLES, DEFAULT_SEED } from "./defaults.ts";
import { Hypercube } from "./design/hypercube.ts";
import { Ladders } from "./design/ladders.ts";
import { Radial } from "./design/radial.ts";
import type { SensitivityStudy } from "./study.ts";

/** A derivative loses some of the digits that the solver gives. */
const LOCAL_RTOL = 1e-11;

export interface SensitivityPlan extends Work {
  /** With its sample size and seed filled in. */
  readonly study: SensitivityStudy;
  readonly factors: readonly Factor[];
  readonly layout: Ladders | Hypercube | Radial;
}

function completed(model: Model, asked: SensitivityStudy): SensitivityStudy {
  const { method, samples, seed = DEFAULT_SEED } = asked;
  const study = present({
    ...asked,
    set: Object.fromEntries(checkSet(model, asked.set)),
    vary:
      asked.vary &&
      checkVaried(
        model,
        asked.vary.flatMap((input) => eachOf(model, spelledName(input.name)).map((name) => ({ ...input, name }))),
      ),
  });
  if (method === "local") return study;
  checkSampling(samples, seed);
  return { ...study, samples: samples ?? DEFAULT_SAMPLES[method], seed };
}

function layoutOf(model: Model, study: SensitivityStudy, factors: readonly Factor[]): SensitivityPlan["layout"] {
  const { method, samples = 0, seed = 0 } = study;
  if (method === "local")
    return new Ladders(factors.map(({ name, value }) => ({ value, range: declaredRange(model, name) })));
  return method === "prcc" ? new Hypercube(factors, samples, seed) : new Radial(factors, samples, seed, method);
}

function unusedByLocal({ vary, samples, seed }: SensitivityStudy): Diagnostic[] {
  if (!vary?.some(({ distribution }) => distribution) && (samples ?? seed) === undefined) return [];
  const message = "the local method works at the model's own values, and uses no ranges, --samples or --seed";
  return [{ code: "unused-setting", message, fix: "to sample, give --method prcc, sobol or morris" }];
}

/** Checks a sensitivity analysis, and lays out its runs. */
export function planSensitivity(written: Model, asked: SensitivityStudy): SensitivityPlan {
  const model = resized(written, Object.entries(asked.set));
  const study = completed(model, asked);
  const metrics = study.metrics.map((name) => parseMetric(model, name));
  const category = metrics.find((metric) => traitsOf(metric).categories);
  if (category)
    badSetting(`${category.kind} is a category and no number, so it has no sensitivity`, "ask for r0 or endemic");
  const factors = factorsOf(model, study);
  const layout = layoutOf(model, study, factors);
  checkLimit("kept", layout.cells * metrics.length, "take fewer --samples or metrics");
  const design: Design = {
    varied: factors.map(({ name }) => name),
    cells: layout.cells,
    cellsOf: (first, count) => ({
      count,
      columns: factors.map((_, input) => {
        const column = new Float64Array(count);
        layout.fill(input, first, column);
        return column;
      }),
    }),
  };
  const isLocal = study.method === "local";
  const tightens = isLocal && study.solver !== "rk4" && (model.period || !metrics.every(needsEquilibria));
  const work = prepareWork(
    model,
    tightens ? { ...study, rtol: study.rtol ?? LOCAL_RTOL } : study,
    study.metrics,
    design,
  );
  const warnings = [...work.warnings, ...(isLocal ? unusedByLocal(study) : reviewFactors(model, study, factors))];
  return { ...work, warnings, study, factors, layout };
}
