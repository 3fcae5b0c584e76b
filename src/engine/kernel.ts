import { LANES, type Method, ROW, type Verdict } from "../../assembly/abi.ts";
import type { Emitted } from "./emit/module.ts";
import { newMemory } from "./memory.ts";

/** The two modules that are built ahead of time. They can be posted to a worker. */
export interface Runtime {
  readonly kernel: WebAssembly.Module;
  readonly math: WebAssembly.Module;
}

/** See assembly/index.ts. Pointers are byte offsets into the shared memory. */
export interface KernelExports {
  allocate(bytes: number): number;
  setUpTape(code: number, constants: number, scratchRows: number): void;
  interpret(): void;
  setUpSystem(states: number, roles: number, inputs: number, cellRows: number, observables: number): void;
  setUpWatch(peaks: number, quiet: number, gaps: number, events: number): void;
  setUpSettings(options: number, from: number, until: number, rtol: number, atol: number): void;
  setUpEvents(table: number, firstAssigned: number, assigned: number): void;
  setUpLog(logs: number, room: number): void;
  setUpMethod(method: Method): void;
  setUpRosenbrock(pattern: number, entries: number): void;
  setUpSamples(count: number, times: number, series: number, observed: number, increases: number): void;
  integrate(cells: number, count: number, inputs: number, records: number, traces: number): void;
  createExactSolver(plan: number): number;
  solveExactly(solver: number, inputs: number, count: number, records: number): void;
  listExactly(solver: number, inputs: number, records: number, out: number): number;
  exactStepsTaken(solver: number): number;
  createSparseSolver(plan: number): number;
  solveSparsely(solver: number, inputs: number, count: number, records: number): void;
  listSparsely(solver: number, inputs: number, records: number, out: number): number;
  sparseStepsTaken(solver: number): number;
  createPerron(plan: number): number;
  perronRoots(perron: number, entries: number, count: number): number;
  createSpectrum(largest: number): number;
  radiusOf(spectrum: number, lane: number, size: number): number;
  denseRadius(spectrum: number, matrix: number, size: number): number;
  solveDense(matrix: number, size: number, count: number): number;
  createSearch(layout: number): number;
  searchCell(search: number, inputs: number, record: number, endemic: boolean): void;
  listFound(search: number, out: number): number;
  describe(search: number, state: number, out: number): Verdict;
  stepsTaken(search: number): number;
  controlSteps(plan: number, tolerance: number, most: number): number;
  controlForward(plan: number): void;
  controlEnd(plan: number): void;
  controlBackward(plan: number, steps: number): void;
  controlConditions(plan: number): void;
}

type ModelFunction = (states: number, out: number, time: number, cell: number, bytes: number) => void;

let sharedMath: WebAssembly.Exports | undefined;

/** One for a thread, since it keeps nothing between calls and has a memory for its tables. */
function mathOf({ math }: Runtime): WebAssembly.Exports {
  sharedMath ??= new WebAssembly.Instance(math).exports;
  return sharedMath;
}

/** An instance of the kernel, linked to one emitted model in a memory of their own. */
export class Kernel {
  readonly exports: KernelExports;
  readonly model: Readonly<Record<string, ModelFunction>>;
  private readonly memory = newMemory();

  constructor(runtime: Runtime, { bytes, tape }: Emitted) {
    // The kernel imports the model, so the model reaches the kernel's interpreter through a table.
    const table = new WebAssembly.Table({ element: "anyfunc", initial: 1 });
    const env = { memory: this.memory, table };
    const math = mathOf(runtime);
    const model = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env, math }).exports;
    this.model = model as Record<string, ModelFunction>;
    this.exports = new WebAssembly.Instance(runtime.kernel, { env, model, functions: math })
      .exports as unknown as KernelExports;
    if (!tape.code.length) return;
    table.set(0, this.exports.interpret);
    this.exports.setUpTape(this.storeIntegers(tape.code), this.storeReals(tape.constants), tape.scratchRows);
  }

  reserve(doubles: number): number {
    return this.exports.allocate(8 * doubles) >>> 0;
  }

  /** A view that is good until the next allocation, which may move the memory. */
  reals(pointer: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, pointer, length);
  }

  integers(pointer: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, pointer, length);
  }

  storeReals(values: ArrayLike<number>): number {
    const pointer = this.reserve(values.length);
    this.reals(pointer, values.length).set(values);
    return pointer;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const pointer = this.reserve(Math.ceil(values.length / 2));
    this.integers(pointer, values.length).set(values);
    return pointer;
  }
}

/** A column of values for each varied name. */
export interface Cells {
  readonly count: number;
  readonly columns: readonly Float64Array[];
}

/** The kernel's room for one batch of cells: their inputs, a list of those to run, and their records. */
export class Batch {
  readonly inputs: number;
  readonly list: number;
  readonly records: number;

  constructor(
    private readonly kernel: Kernel,
    readonly capacity: number,
    private readonly inputRows: number,
    readonly recordLength: number,
  ) {
    this.inputs = kernel.reserve(this.inputLength);
    this.list = kernel.reserve(capacity);
    this.records = kernel.reserve(capacity * recordLength);
  }

  private get inputLength(): number {
    return (Math.ceil(this.capacity / LANES) * this.inputRows * ROW) / 8;
  }

  /** Lays the inputs out as one panel for each block of cells. */
  load({ count, columns }: Cells): void {
    const panels = this.kernel.reals(this.inputs, this.inputLength);
    for (const [row, column] of columns.entries()) {
      for (let first = 0; first < count; first += LANES) {
        const offset = first * this.inputRows + row * LANES - first;
        for (let cell = first, end = Math.min(count, first + LANES); cell < end; cell++)
          panels[offset + cell] = column[cell];
      }
    }
  }

  /** Where a cell's inputs lie: for the first of a block, that is the block's panel. */
  panelOf(cell: number): number {
    return this.inputs + Math.floor(cell / LANES) * this.inputRows * ROW + 8 * (cell % LANES);
  }

  recordOf(cell: number): number {
    return this.records + 8 * cell * this.recordLength;
  }

  select(indices: ArrayLike<number>): void {
    this.kernel.integers(this.list, indices.length).set(indices);
  }

  read(count: number): Float64Array {
    return this.kernel.reals(this.records, count * this.recordLength);
  }
}

export function everyIndex(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

/** The cells at these indices, as a batch of their own. */
export function someCells({ columns }: Cells, indices: readonly number[]): Cells {
  const some = (column: Float64Array): Float64Array => {
    const values = new Float64Array(indices.length);
    for (let k = 0; k < indices.length; k++) values[k] = column[indices[k]];
    return values;
  };
  return { count: indices.length, columns: columns.map(some) };
}
