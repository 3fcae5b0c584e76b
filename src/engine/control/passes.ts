// A control problem compiled for the kernel's forward and adjoint passes.

import { CellRow, Condition, ControlField, LANES } from "../../../assembly/abi.ts";
import { differentiate, jacobian } from "../../model/graph/derive.ts";
import { type Expr, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { emitProgram } from "../emit/module.ts";
import { Kernel, type Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { locateSwitches } from "../trajectory/switches.ts";
import type { Schedule } from "./schedule.ts";
import type { ControlSystem } from "./system.ts";

/** The bytes of a row that hold one pair of lanes. */
const PAIR = 16;
/** In a pass: a tenth of a second, or 64 MB of stages. */
const MOST_STEPS = 100_000;
const MOST_STAGE_VALUES = 8e6;
/** Times at which a rate jumps. Any later ones are left to the check. */
const MOST_SWITCHES = 500;

function gradientOf(g: Graph, expr: Expr, count: number): Expr[] {
  const slopes = new Map(jacobian(g, [expr]).map(({ column, value }) => [column, value]));
  return Array.from({ length: count }, (_, k) => slopes.get(k) ?? g.zero);
}

/** In the order of `ControlRoutine`. */
function routinesOf(g: Graph, system: ControlSystem, rates: readonly Expr[]): Expr[][] {
  const [n, controls] = [rates.length, system.bounds.length];
  const hamiltonian = g.sum(rates.map((rate, k) => g.mul(g.state(n + controls + k), rate)));
  const gradient = gradientOf(g, hamiltonian, n + controls);
  const conditions = system.bounds.flatMap((bounds, k) => {
    const [curvature] = differentiate(g, [gradient[n + k]], Uses.state, ({ value }) =>
      value === n + k ? g.one : undefined,
    );
    // Rate by rate, so that what does not hold the control cancels exactly.
    const gainAt = (bound: number): Expr => {
      const there = g.withStates(rates, (state) => (state === n + k ? g.constant(bound) : undefined));
      return g.sum(
        rates.map((rate, j) => (rate === there[j] ? g.zero : g.mul(g.state(n + controls + j), g.sub(rate, there[j])))),
      );
    };
    return [gradient[n + k], curvature, g.apply("max", gainAt(bounds[0]), gainAt(bounds[1]))];
  });
  const ends = [{ excess: system.finalCost, size: g.apply("abs", system.finalCost) }, ...system.budgets];
  return [
    [...rates],
    gradient,
    conditions,
    ends.flatMap(({ excess, size }) => [excess, size, ...gradientOf(g, excess, n)]),
  ];
}

/** What a cell's values come to. */
export interface Prepared {
  readonly isValid: boolean;
  readonly start: Float64Array;
  readonly own: Float64Array;
  /** Short enough to see each swing of a forcing. */
  readonly maxStep: number;
  readonly switches: readonly number[];
}

export class Passes {
  readonly states: number;
  readonly controls: number;
  private readonly kernel: Kernel;
  private readonly plan: number;
  private readonly fields = new Int32Array(ControlField.Length);
  private readonly hasSwitches: boolean;
  private readonly endRows: number;
  private room = { nodes: 0, steps: 0 };
  private nodes = 0;
  private steps = 0;
  private start: Float64Array = new Float64Array(0);

  constructor(runtime: Runtime, problem: Problem, system: ControlSystem) {
    const g = problem.graph;
    const { exprs, nextSwitch, maxStep } = locateSwitches(g, system.rates);
    const routines = routinesOf(g, system, exprs);
    const functions = { nextSwitch: nextSwitch && [nextSwitch] };
    const emitted = emitProgram(g, {
      valid: problem.valid,
      maxStep,
      start: [...system.start, ...system.own],
      functions,
      routines,
    });
    this.kernel = new Kernel(runtime, emitted);
    [this.states, this.controls] = [exprs.length, system.own.length];
    this.hasSwitches = nextSwitch !== undefined;
    this.endRows = routines[3].length;
    const { kernel, fields } = this;
    this.plan = kernel.storeIntegers(fields);
    fields[ControlField.States] = this.states;
    fields[ControlField.Controls] = this.controls;
    fields[ControlField.Cell] = kernel.reserve(LANES * emitted.cellRows);
    fields[ControlField.In] = kernel.reserve(LANES * Math.max(problem.inputs, 2 * this.states + this.controls));
    fields[ControlField.Out] = kernel.reserve(LANES * Math.max(...routines.map(({ length }) => length)));
    fields[ControlField.Time] = kernel.reserve(LANES);
    fields[ControlField.Scratch] = kernel.reserve(9 * this.states);
  }

  prepare(inputs: readonly number[], until: number): Prepared {
    const { kernel, fields, states, controls } = this;
    const [cell, into, out, time] = [ControlField.Cell, ControlField.In, ControlField.Out, ControlField.Time].map(
      (field) => fields[field],
    );
    const put = (panel: number, row: number, value: number): unknown =>
      kernel.reals(panel + 8 * LANES * row, 2).fill(value);
    for (const [row, value] of inputs.entries()) put(into, row, value);
    kernel.model.prepare(into, cell, time, cell, PAIR);
    const rows = this.column(cell, CellRow.Start + states + controls);
    const switches: number[] = [];
    for (let now = 0; this.hasSwitches && switches.length < MOST_SWITCHES; ) {
      put(time, 0, now);
      // Just after a switch, to be on its far side.
      put(cell, CellRow.StretchTime, now + 1e-9 * until);
      kernel.model.nextSwitch(into, out, time, cell, PAIR);
      [now] = this.column(out, 1);
      if (!(now < until)) break;
      switches.push(now);
    }
    this.start = rows.slice(CellRow.Start, CellRow.Start + states);
    const own = rows.slice(CellRow.Start + states);
    return { isValid: rows[CellRow.Valid] !== 0, start: this.start, own, maxStep: rows[CellRow.MaxStep], switches };
  }

  /** Takes a grid, and finds the steps that it needs for these controls. False where there are too many, or no run. */
  load({ times, values }: Schedule, tolerance: number): boolean {
    const { kernel, fields, states, controls } = this;
    this.nodes = times.length;
    if (this.nodes > this.room.nodes) {
      this.room.nodes = Math.max(512, 2 * this.nodes);
      const widths = [
        [ControlField.Times, 1],
        [ControlField.Steps, 1],
        [ControlField.Schedule, controls],
        [ControlField.Gradient, controls],
        [ControlField.Course, states],
        [ControlField.Adjoints, states],
        [ControlField.Conditions, controls * Condition.Length],
      ];
      for (const [field, width] of widths) fields[field] = kernel.reserve(this.room.nodes * width);
    }
    fields[ControlField.Intervals] = this.nodes - 1;
    kernel.integers(this.plan, fields.length).set(fields);
    this.view(ControlField.Times, 1).set(times);
    this.view(ControlField.Schedule, controls).set(values);
    this.course.set(this.start);
    this.steps = kernel.exports.controlSteps(
      this.plan,
      tolerance,
      this.nodes + Math.min(MOST_STEPS, MOST_STAGE_VALUES / (4 * states)),
    );
    if (this.steps > this.room.steps) {
      this.room.steps = Math.max(1024, 2 * this.steps);
      fields[ControlField.Stages] = kernel.reserve(this.room.steps * 4 * states);
      kernel.integers(this.plan, fields.length).set(fields);
    }
    return this.steps > 0;
  }

  /** Gives the final cost and each budget's excess, each followed by its size and its gradient. */
  forward(values: Float64Array): Float64Array {
    this.view(ControlField.Schedule, this.controls).set(values);
    this.kernel.exports.controlForward(this.plan);
    this.kernel.exports.controlEnd(this.plan);
    return this.column(this.fields[ControlField.Out], this.endRows);
  }

  /** From the adjoints at the end, to the gradient in the schedule. */
  backward(last: Float64Array): Float64Array {
    this.adjoints.set(last, (this.nodes - 1) * this.states);
    this.kernel.exports.controlBackward(this.plan, this.steps);
    return this.view(ControlField.Gradient, this.controls).slice();
  }

  conditions(): Float64Array {
    this.kernel.exports.controlConditions(this.plan);
    return this.view(ControlField.Conditions, this.controls * Condition.Length).slice();
  }

  /** These two are views, good until the next call. */
  get course(): Float64Array {
    return this.view(ControlField.Course, this.states);
  }

  get adjoints(): Float64Array {
    return this.view(ControlField.Adjoints, this.states);
  }

  private view(field: ControlField, width: number): Float64Array {
    return this.kernel.reals(this.fields[field], this.nodes * width);
  }

  private column(panel: number, rows: number): Float64Array {
    const [all, values] = [this.kernel.reals(panel, LANES * rows), new Float64Array(rows)];
    for (let row = 0; row < rows; row++) values[row] = all[LANES * row];
    return values;
  }
}
