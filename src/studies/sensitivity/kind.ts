import type { Kind } from "../kind.ts";
import { dataOption, metricOption } from "../options/shared.ts";
import { choice, INPUTS, NUMBER } from "../options/values.ts";
import { DEFAULT_SAMPLES, DEFAULT_SEED } from "./defaults.ts";
import { indexTable, type SensitivityResult } from "./result.ts";
import { METHODS, type SensitivityStudy } from "./study.ts";

const { prcc, sobol, morris } = DEFAULT_SAMPLES;

export const sensitivity: Kind<SensitivityStudy, SensitivityResult> = {
  noun: "a sensitivity analysis",
  description: "find how much each parameter matters to a metric",
  examples: [
    "sensitivity seaqir --metric r0 -o elasticities.pdf",
    "sensitivity sir --method prcc --vary beta=0.1:0.5 --vary gamma=0.5x:2x --metric peak --until 365 -o prcc.png",
  ],
  options: {
    method: {
      flag: "--method <name>",
      help: "elasticities, which are the default, rank correlations, shares of variance, or screening",
      value: choice(METHODS),
      fallback: () => "local",
    },
    vary: {
      flag: "--vary <input>",
      help: "name=lo:hi[:log], name=normal:mean:sd, name=lognormal:meanlog:sdlog, name=triangular:lo:mode:hi, or name for its declared range; repeatable (default: every parameter, by 25% around its value)",
      value: INPUTS,
    },
    metrics: metricOption("as for sweep, but not regime"),
    samples: {
      flag: "--samples <n>",
      help: `samples for prcc (default: ${prcc}); base samples for sobol (${sobol}) and morris (${morris})`,
      value: NUMBER,
    },
    seed: { flag: "--seed <n>", help: `fixes the samples (default: ${DEFAULT_SEED})`, value: NUMBER },
    data: dataOption("observations, for misfit"),
  },
  draws: ["only", "scatter"],
  tiles: "samples",
  table: indexTable,
  runner: async () => (await import("./run.ts")).runner,
  plotter: async () => (await import("./plot.ts")).plotter,
};
