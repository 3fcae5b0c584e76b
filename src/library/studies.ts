import { CATALOG } from "../catalog/catalog.ts";
import type { Integration, Observations } from "../engine/integration.ts";
import { arrayReader } from "../io/arrays.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { parseModel } from "../model/parse.ts";
import type { Axis } from "../run/axes.ts";
import type { Table } from "../run/design.ts";
import type { Input, Uncertainty } from "../run/distribution.ts";
import { checkCall } from "../run/settings.ts";
import type { RunOptions } from "../run/tiles.ts";
import type { ControlResult, ControlStudy } from "../studies/control/study.ts";
import type { FitResult, FitStudy } from "../studies/fit/study.ts";
import { type KindName, type Result, type ResultOf, runStudy, type Study } from "../studies/kinds.ts";
import type { SensitivityResult } from "../studies/sensitivity/result.ts";
import type { Method, SensitivityStudy } from "../studies/sensitivity/study.ts";
import type { Simulation } from "../studies/simulate/study.ts";
import { readStudy } from "../studies/study-file.ts";
import { studyFor } from "../studies/study-for.ts";
import type { SweepResult } from "../studies/sweep/study.ts";

import { bytesOf } from "./tables.ts";

/** The text of each model that ships with episweep, by name. */
export const catalog: ReadonlyMap<string, string> = CATALOG;

export interface LoadOptions {
  /** Gives the contents of a file that the model names in `read(...)`. Without it, the model can read none. */
  readonly read?: (path: string) => string | Uint8Array;
}

/** From a catalog name, or from the text or bytes of a model file. `file` is what messages call it. */
export function loadModel(source: string | Uint8Array, file?: string, options: LoadOptions = {}): Model {
  const { read } = options;
  const reading = { readArray: typeof read === "function" ? arrayReader((path) => bytesOf(read(path))) : undefined };
  if (typeof source !== "string") return parseModel(decodeText(source), file, reading);
  const text = CATALOG.get(source);
  if (text !== undefined) return parseModel(text, file ?? source);
  if (!source.trim() || /[=\n]/.test(source)) return parseModel(source, file, reading);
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

export interface SweepOptions extends StudyOptions, Uncertainty {
  /** The first changes fastest. By default the model's own axes, 200 by 200. */
  readonly vary?: readonly Axis[];
  readonly table?: Table;
  /** By default `r0` and `endemic`, or `r0` alone for a model with a period. */
  readonly metrics?: readonly string[];
}

export interface SimulateOptions extends Omit<StudyOptions, "workers">, Uncertainty {
  /** One curve for each combination of their values. */
  readonly vary?: readonly Axis[];
  readonly at?: readonly number[];
  readonly every?: number;
  /** Further columns: definitions, parameters, `Rt`, or `increase:X` for the rise of X since the row before. */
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

export interface FitOptions extends Omit<StudyOptions, "workers" | "from"> {
  readonly data: Observations;
  readonly estimate: FitStudy["estimate"];
  /** By default `squares`. */
  readonly loss?: FitStudy["loss"];
  readonly seed?: number;
}

/** Runs the study that a function's options describe. */
async function runKind<K extends KindName>(
  kind: K,
  model: Model,
  { workers, signal, onProgress, ...given }: RunOptions,
): Promise<ResultOf<K>> {
  checkCall(model);
  const study = await studyFor(kind, model, given);
  return (await runStudy(model, study, { workers, signal, onProgress })) as ResultOf<K>;
}

export const sweep = (model: Model, options: SweepOptions = {}): Promise<SweepResult> =>
  runKind("sweep", model, options);

export const simulate = (model: Model, options: SimulateOptions): Promise<Simulation> =>
  runKind("simulate", model, options);

export const fit = (model: Model, options: FitOptions): Promise<FitResult> => runKind("fit", model, options);

export interface ControlOptions
  extends Pick<StudyOptions, "set" | "signal" | "onProgress">,
    Pick<ControlStudy, "at" | "strategies"> {
  readonly until: number;
}

export const control = (model: Model, options: ControlOptions): Promise<ControlResult> =>
  runKind("control", model, options);

export const sensitivity = <M extends Method>(
  model: Model,
  options: SensitivityOptions<M>,
): Promise<SensitivityResult<M>> => runKind("sensitivity", model, options) as Promise<SensitivityResult<M>>;

/** Runs a study again, such as a result's `study` or the content of a study file. */
export function run<M extends Method>(study: SensitivityStudy<M>, options?: RunOptions): Promise<SensitivityResult<M>>;
export function run<S extends Study>(study: S, options?: RunOptions): Promise<ResultOf<S["kind"]>>;
export async function run(stored: Study, { workers, signal, onProgress }: RunOptions = {}): Promise<Result> {
  const study = readStudy(stored);
  return runStudy(parseModel(study.model), study, { workers, signal, onProgress });
}
