import { reviewControl } from "../../engine/control/system.ts";
import { Problem } from "../../engine/problem.ts";
import { reviewModel } from "../../engine/review.ts";
import type { Model, Objective } from "../../model/model.ts";
import { resized } from "../../model/parse.ts";
import { tidied } from "../../run/axes.ts";
import { badSetting, checkIntegration, checkSet } from "../../run/settings.ts";
import type { Plan } from "../kind.ts";
import type { ControlStudy } from "./study.ts";

const INTERVALS = 200;
const MOST_TIMES = 10_000;
/** 64 strategies. */
const MOST_COMPARED = 6;

export interface ControlPlan extends Plan<ControlStudy> {
  readonly problem: Problem;
  readonly objective: Objective;
  readonly until: number;
  /** Those that are asked for, and those that a figure needs. */
  readonly times: readonly number[];
  readonly even: readonly number[];
}

export function planControl(written: Model, asked: ControlStudy): ControlPlan {
  const model = resized(written, Object.entries(asked.set));
  const set = checkSet(model, asked.set);
  const problem = new Problem(model, set, []);
  const warnings = [...reviewControl(problem), ...reviewModel(problem)];
  const objective = model.objective as Objective;
  const { at, strategies } = asked;
  if (asked.until === undefined) badSetting("optimal control needs an end time", "give one, as in --until 100");
  const { until, ...others } = checkIntegration(
    asked,
    at?.reduce((a, b) => Math.max(a, b), 0),
  );
  if (Object.keys(others).length)
    badSetting("optimal control starts at 0, and chooses its own steps and tolerances", "give --until alone");
  if (at && !(at.length > 0 && at.length <= MOST_TIMES && at.every((time) => time >= 0)))
    badSetting(`--at needs up to ${MOST_TIMES} times from 0 on`);
  if (strategies && objective.controls.length > MOST_COMPARED)
    badSetting(`--strategies compares up to ${MOST_COMPARED} controls, and the model has ${objective.controls.length}`);
  if (strategies && !model.infected.length)
    warnings.push({
      code: "no-infections",
      message: "the model names no infected compartments, so no strategy can be said to avert any",
      fix: "add an infected: line",
    });
  const even = Array.from({ length: INTERVALS + 1 }, (_, k) =>
    k < INTERVALS ? tidied((until * k) / INTERVALS) : until,
  );
  const study = { ...asked, set: Object.fromEntries(set) };
  return { study, model, warnings, problem, objective, until, times: at?.toSorted((a, b) => a - b) ?? even, even };
}
