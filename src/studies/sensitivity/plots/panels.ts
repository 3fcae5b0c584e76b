// What a chart will hold, which is known before the run.

import { inputsOf } from "../../../analysis/statistics/factors.ts";
import { MAX_ROWS } from "../../../figure/check.ts";
import type { PanelCount } from "../../../figure/layout/grid.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { badOption, undrawable } from "../../../figure/refuse.ts";
import type { Model } from "../../../model/model.ts";
import { listed } from "../../../model/settable.ts";
import type { SensitivityStudy } from "../study.ts";

const inputNames = (study: SensitivityStudy, model: Model): string[] => inputsOf(model, study).map(({ name }) => name);

/** How many inputs get a scatter panel for each metric. */
export function scatterCount(study: SensitivityStudy, model: Model, { only }: FigureOptions): number {
  return only?.length ?? Math.min(inputNames(study, model).length, study.metrics.length > 1 ? 3 : 6);
}

export function countPanels(study: SensitivityStudy, model: Model, options: FigureOptions): PanelCount {
  const { only, scatter } = options;
  if (scatter && study.method === "local")
    badOption("--scatter draws samples, and the local method has none", "use --method prcc");
  const inputs = inputNames(study, model);
  const stray = only?.find((name, i) => !inputs.includes(name) || only.indexOf(name) < i);
  if (stray !== undefined || only?.length === 0)
    badOption(`--only takes each input at most once, and not '${stray ?? ""}'`, `use some of ${listed(inputs)}`);
  if (only && only.length > MAX_ROWS)
    undrawable(`a chart has room for ${MAX_ROWS} inputs, not ${only.length}`, "name fewer");
  return { blocks: study.metrics.length * (scatter ? scatterCount(study, model, options) : 1), facets: 1, bars: false };
}
