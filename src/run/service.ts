// How any kind of work runs on a worker. A job is loaded once, and then takes one input after another.

import { transfer } from "comlink";
import type { Runtime } from "../engine/kernel.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import { ownValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { parseModel, resized } from "../model/parse.ts";

export interface Service<Job = never, Input = never, Output = unknown> {
  /** Its key in the list that the workers serve. */
  readonly name: string;
  start(runtime: Runtime, model: Model, job: Job): ((input: Input) => Output) | Promise<(input: Input) => Output>;
}

/** What a worker makes its model from. */
export interface ModelJob {
  readonly model: string;
  readonly sizes: ReadonlyMap<string, number>;
}

export const modelJob = (model: Model): ModelJob => ({
  model: model.text,
  sizes: new Map(model.sizes.map((name) => [name, ownValues(model).get(name) as number])),
});

export interface Task {
  /** Absent where it is the job of the worker's last task. */
  readonly load?: { readonly service: string; readonly runtime: Runtime; readonly job: ModelJob };
  readonly input: unknown;
}

/** A thrown error would lose its fields on the way. */
export type Reply = { output: unknown } | { failure: string; diagnostics?: readonly Diagnostic[] };

/** Those of the typed arrays in a value, which a message can move instead of copying them. */
export function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value !== null ? [...new Set(Object.values(value).flatMap(buffersIn))] : [];
}

/** What a worker exposes. Each service is loaded when it is first asked for. */
export function serve(services: Readonly<Record<string, () => Promise<Service>>>): (task: Task) => Promise<Reply> {
  let started: Promise<(input: never) => unknown>;
  // A moving slider sends job after job for one model.
  let model: Model | undefined;
  const start = async ({ service, runtime, job }: Required<Task>["load"]): typeof started => {
    const loaded = await services[service]();
    model =
      model?.text === job.model ? resized(model, job.sizes) : parseModel(job.model, undefined, { sizes: job.sizes });
    return loaded.start(runtime, model, job as never);
  };
  return async ({ load, input }) => {
    if (load) started = start(load);
    try {
      const output = (await started)(input as never);
      return transfer({ output }, buffersIn(output));
    } catch (error) {
      const diagnostics = error instanceof InputError ? error.diagnostics : undefined;
      return { failure: error instanceof Error ? error.message : String(error), diagnostics };
    }
  };
}
