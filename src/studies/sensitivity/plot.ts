import type { Plotter } from "../kind.ts";
import { indexPlot } from "./plots/indices.ts";
import { countPanels } from "./plots/panels.ts";
import { scatterPlot } from "./plots/scatter.ts";
import type { SensitivityResult } from "./result.ts";
import type { SensitivityStudy } from "./study.ts";

export const plotter: Plotter<SensitivityStudy, SensitivityResult> = {
  countPanels,
  plot: (result, options) => (options.scatter ? scatterPlot : indexPlot)(result, options),
};
