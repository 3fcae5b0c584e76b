import { CATALOG } from "../catalog/catalog.ts";
import { readStudy } from "../io/study-file.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { parseModel } from "../model/parse.ts";
import { planSensitivity, type SensitivityPlan } from "../sensitivity/plan.ts";
import type { SensitivityResult } from "../sensitivity/result.ts";
import { defaultAxes } from "../sweep/axes.ts";
import { DEFAULT_METRICS, planSweep } from "../sweep/plan.ts";
import type { Simulation, SweepResult } from "../sweep/result.ts";
import { checkCall, present } from "../sweep/settings.ts";
import { runSimulation } from "../sweep/simulate.ts";
import {
  type Axis,
  type Input,
  type Integration,
  type Method,
  type Observations,
  type SensitivityStudy,
  type SimulationStudy,
  type Study,
  type SweepStudy,
  studyHeader,
  type Table,
} from "../sweep/study.ts";
import { runSweep } from "../sweep/sweep.ts";
import type { RunOptions } from "../sweep/tiles.ts";

/** The text of each model that ships with episweep, by name. */
export const catalog: ReadonlyMap<string, string> = CATALOG;

/** From a catalog name, or from the text or bytes of a model file. `file` is what messages call it. */
export function loadModel(source: string | Uint8Array, file?: string): Model {
  if (typeof source !== "string") return parseModel(decodeText(source), file);
  const text = CATALOG.get(source);
  if (text !== undefined) return parseModel(text, file ?? source);
  if (!source.trim() || /[=\n]/.test(source)) return parseModel(source, file);
  const fix = `pass a file's contents, or one of ${[...CATALOG.keys()].join(", ")}`;
  throw new InputError({
    code: "unknown-model",
    message: `"${source}" is neither a catalog name nor a model's text`,
    fix,
  });
}

interface StudyOptions extends Integration, RunOptions {
  /** Values that replace the model's own: parameters, and initial values such as `I(0)`. */
  readonly set?: Readonly<Record<string, number>>;
  readonly data?: Observations;
}

export interface SweepOptions extends StudyOptions {
  /** The first changes fastest. By default the model's own axes, 200 by 200. */
  readonly vary?: readonly Axis[];
  readonly table?: Table;
  /** By default `r0` and `endemic`. */
  readonly metrics?: readonly string[];
}

export interface SimulateOptions extends Omit<StudyOptions, "workers"> {
  /** One curve for each combination of their values. */
  readonly vary?: readonly Axis[];
  readonly at?: readonly number[];
  readonly every?: number;
  /** Definitions to add as columns. */
  readonly show?: readonly string[];
}

export interface SensitivityOptions<M extends Method = Method> extends StudyOptions {
  readonly method: M;
  /** By default every parameter, by 25% around its value. */
  readonly vary?: readonly Input[];
  /** By default `r0` and `endemic`. */
  readonly metrics?: readonly string[];
  readonly samples?: number;
  readonly seed?: number;
}

export async function sweep(model: Model, options: SweepOptions = {}): Promise<SweepResult> {
  checkCall(model);
  const { workers, signal, onProgress, set = {}, metrics = DEFAULT_METRICS, vary, ...rest } = options;
  const axes = vary ?? (options.table ? [] : defaultAxes(model));
  const study = readStudy(present({ ...studyHeader(model), set, ...rest, kind: "sweep", axes, metrics })) as SweepStudy;
  return runSweep(planSweep(model, study), { workers, signal, onProgress });
}

export async function simulate(model: Model, options: SimulateOptions): Promise<Simulation> {
  checkCall(model);
  const { signal, onProgress, set = {}, vary: axes = [], show = [], ...rest } = options;
  const study = readStudy(
    present({ ...studyHeader(model), set, ...rest, kind: "simulate", axes, show }),
  ) as SimulationStudy;
  return runSimulation(model, study, { signal, onProgress });
}

/** Loaded on first use, with its linear algebra. */
async function runSensitivity(plan: SensitivityPlan, options: RunOptions): Promise<SensitivityResult> {
  return (await import("../sensitivity/assess.ts")).runSensitivity(plan, options);
}

export async function sensitivity<M extends Method>(
  model: Model,
  options: SensitivityOptions<M>,
): Promise<SensitivityResult<M>> {
  checkCall(model);
  const { workers, signal, onProgress, set = {}, metrics = DEFAULT_METRICS, ...rest } = options;
  const study = readStudy(
    present({ ...studyHeader(model), set, ...rest, kind: "sensitivity", metrics }),
  ) as SensitivityStudy;
  return (await runSensitivity(planSensitivity(model, study), { workers, signal, onProgress })) as SensitivityResult<M>;
}

/** Runs a study again, such as a result's `study` or the content of a study file. */
export function run(study: SweepStudy, options?: RunOptions): Promise<SweepResult>;
export function run(study: SimulationStudy, options?: RunOptions): Promise<Simulation>;
export function run<M extends Method>(study: SensitivityStudy<M>, options?: RunOptions): Promise<SensitivityResult<M>>;
export function run(study: Study, options?: RunOptions): Promise<SweepResult | Simulation | SensitivityResult>;
export async function run(
  stored: Study,
  { workers, signal, onProgress }: RunOptions = {},
): Promise<SweepResult | Simulation | SensitivityResult> {
  const study = readStudy(stored);
  const model = parseModel(study.model);
  const options = { workers, signal, onProgress };
  if (study.kind === "sensitivity") return runSensitivity(planSensitivity(model, study), options);
  return study.kind === "sweep" ? runSweep(planSweep(model, study), options) : runSimulation(model, study, options);
}
