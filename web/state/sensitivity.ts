// The session's sensitivity analysis.

import { computed } from "@preact/signals";
import { parseMetric, traitsOf } from "../../src/engine/metric.ts";
import { settableNames } from "../../src/model/settable.ts";
import { present } from "../../src/run/settings.ts";
import type { Assessment } from "../../src/studies/sensitivity/result.ts";
import type { SensitivityStudy } from "../../src/studies/sensitivity/study.ts";
import { attempt } from "../problems.ts";
import { model, sampling, study } from "./store.ts";
import { WholeRun } from "./whole.ts";

/** It shares the sweep's model, values, metrics and solver. Settings that do not apply are kept, but left out. */
export const sensitivityStudy = computed((): SensitivityStudy => {
  const { axes, table, figure, metrics, uncertain, samples, seed, above, ...shared } = study.value;
  const { vary = [], ...own } = sampling.value;
  const known = vary.filter(({ name }) => settableNames(model.value).includes(name));
  const numbers = metrics.filter((name) => !attempt(() => traitsOf(parseMetric(model.value, name))).value?.categories);
  const whole = { ...shared, ...own, kind: "sensitivity", metrics: numbers.length ? numbers : metrics } as const;
  if (own.method !== "local") return present({ ...whole, vary: known.length ? known : undefined });
  const names = known.length ? known.map(({ name }) => ({ name })) : undefined;
  const look = own.figure && present({ ...own.figure, scatter: undefined });
  return present({ ...whole, vary: names, samples: undefined, seed: undefined, figure: look });
});

export const sensitivityRun = new WholeRun<SensitivityStudy, Assessment>("sensitivity", sensitivityStudy);
