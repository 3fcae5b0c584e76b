import { transfer } from "comlink";
import type { Cells, Runtime } from "../engine/kernel.ts";
import { Problem } from "../engine/problem.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { parseModel } from "../model/parse.ts";
import { type Computed, Computer } from "./computer.ts";
import type { Job } from "./work.ts";

export interface Task {
  /** Absent where it is the job of the worker's last task. */
  readonly load?: { readonly runtime: Runtime; readonly job: Job };
  readonly cells: Cells;
  readonly csv: boolean;
}

/** A thrown error would lose its fields on the way. */
export type Reply = { computed: Computed } | { failure: string; diagnostics?: readonly Diagnostic[] };

let computer: Computer;
/** A moving slider sends job after job for one model. */
let model: Model | undefined;

/** What each worker exposes. */
export function computeTile({ load, cells, csv }: Task): Reply {
  try {
    if (load) {
      const { runtime, job } = load;
      if (model?.text !== job.model) model = parseModel(job.model);
      computer = new Computer(runtime, new Problem(model, job.set, job.varied), job);
    }
    const computed = computer.computeAtOnce(cells, csv);
    const buffers = computed.columns.flatMap(({ values, status }) => [values.buffer, status.buffer]);
    return transfer({ computed }, computed.csv ? [...buffers, computed.csv.buffer] : buffers);
  } catch (error) {
    const diagnostics = error instanceof InputError ? error.diagnostics : undefined;
    return { failure: error instanceof Error ? error.message : String(error), diagnostics };
  }
}
