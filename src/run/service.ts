// How any kind of work runs on a worker. A job is loaded once, and then takes one input after another.

import { transfer } from "comlink";
import type { Runtime } from "../engine/kernel.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { parseModel } from "../model/parse.ts";

export interface Service<Job = never, Input = never, Output = unknown> {
  /** Its key in the list that the workers serve. */
  readonly name: string;
  start(runtime: Runtime, model: Model, job: Job): (input: Input) => Output;
}

export interface Task {
  /** Absent where it is the job of the worker's last task. */
  readonly load?: { readonly service: string; readonly runtime: Runtime; readonly job: { readonly model: string } };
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
    if (model?.text !== job.model) model = parseModel(job.model);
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
