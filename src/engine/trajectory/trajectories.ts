import { Method, Option, Outcome, RunField } from "../../../assembly/abi.ts";
import { type Cells, everyIndex, type Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { inLogarithms } from "./deep.ts";
import { Integrator, type Log, type Settings } from "./integrator.ts";
import type { System } from "./system.ts";

export type Solver = "auto" | "dopri5" | "rk4" | "stiff";

const METHODS: Record<Solver, Method> = {
  auto: Method.Tsitouras,
  dopri5: Method.DormandPrince,
  rk4: Method.Classical,
  stiff: Method.Rosenbrock,
};

/** A cell starts plain, turns to logarithms in a deep trough, and goes back to plain for good if that fails. */
type Scale = "plain" | "logarithms" | "plain-for-good";

/** Views into a kernel's memory, good until the next run. */
export interface Runs {
  /** `RunField.Values` and more numbers for each cell. */
  readonly records: Float64Array;
  readonly recordLength: number;
  trace(cell: number): Float64Array;
  log(cell: number): Log;
  /** The name of the state that a cell's record blames. */
  culprit(cell: number): string;
}

/** Integrates cells, starting again with another method or scale those that ask for it. Each is compiled on first need. */
export class Trajectories {
  private readonly integrators = new Map<string, Integrator>();

  constructor(
    private readonly runtime: Runtime,
    private readonly problem: Problem,
    private readonly system: System,
    private readonly solver: Solver,
    private readonly settings: Settings,
  ) {}

  run(cells: Cells): Runs {
    const first = this.integrator(METHODS[this.solver], "plain");
    const all = everyIndex(cells.count);
    first.run(cells, all);
    const { recordLength } = first.batch;
    const records = first.batch.read(cells.count);
    const ranBy = new Map<number, Integrator>();

    const follow = (indices: ArrayLike<number>, method: Method, scale: Scale): void => {
      const stiff: number[] = [];
      const rescaled: number[] = [];
      for (let k = 0; k < indices.length; k++) {
        const outcome = records[indices[k] * recordLength + RunField.Outcome];
        if (outcome === Outcome.Stiff) stiff.push(indices[k]);
        else if (outcome === Outcome.Deep || (scale === "logarithms" && outcome !== Outcome.Done))
          rescaled.push(indices[k]);
      }
      if (stiff.length) again(stiff, Method.Rosenbrock, scale);
      if (rescaled.length) again(rescaled, method, scale === "plain" ? "logarithms" : "plain-for-good");
    };
    const again = (indices: number[], method: Method, scale: Scale): void => {
      const integrator = this.integrator(method, scale);
      integrator.run(cells, indices);
      const redone = integrator.batch.read(cells.count);
      for (const cell of indices) {
        const at = cell * recordLength;
        redone[at + RunField.Steps] += records[at + RunField.Steps];
        records.set(redone.subarray(at, at + recordLength), at);
        ranBy.set(cell, integrator);
      }
      follow(indices, method, scale);
    };
    follow(all, METHODS[this.solver], "plain");

    return {
      records,
      recordLength,
      trace: (cell) => (ranBy.get(cell) ?? first).trace(cell),
      log: (cell) => (ranBy.get(cell) ?? first).log(cell),
      culprit: (cell) => (ranBy.get(cell) ?? first).names[records[cell * recordLength + RunField.State]],
    };
  }

  private integrator(method: Method, scale: Scale): Integrator {
    const key = `${method} ${scale}`;
    let integrator = this.integrators.get(key);
    if (!integrator) {
      const system = scale === "logarithms" ? inLogarithms(this.problem.graph, this.system) : this.system;
      const handOver =
        (this.solver === "auto" && method !== Method.Rosenbrock ? Option.HandOverStiff : 0) |
        (scale === "plain" ? Option.HandOverDeep : 0);
      integrator = new Integrator(this.runtime, this.problem, system, method, handOver, this.settings);
      this.integrators.set(key, integrator);
    }
    return integrator;
  }
}
