// What the initial state says of an epidemic, where R0 would mislead.

import { EquilibriumField, Outcome } from "../../assembly/abi.ts";
import type { Expr } from "../model/graph/expr.ts";
import { lazy } from "../model/lazy.ts";
import { EffectiveNumber } from "./effective.ts";
import { withInfectedReturned } from "./equilibrium/frozen.ts";
import type { Findings } from "./findings.ts";
import type { Cells, Runtime } from "./kernel.ts";
import type { Problem } from "./problem.ts";

/** A number this little above 1 gives no epidemic that anyone would see. */
const VISIBLE = 1e-6;
/** The share of R0 from which it matters that the initially infected are returned. */
const MUCH = 0.1;

/** Whether nothing sets the number of the susceptible but the start. */
function isClosed({ flows, graph: g }: Problem): boolean {
  const supplies = (state: number): boolean =>
    flows.terms[state].some(({ sign, over }) => sign > 0 && (!over.length || over.includes(g.state(state))));
  return [...flows.terms.keys()].every(
    (state) => flows.infected.has(state) || flows.counters.has(state) || !supplies(state),
  );
}

export class Start {
  /** `r-start`. */
  readonly given: () => EffectiveNumber;
  /** With the initially infected returned to the susceptible, and with them taken away. */
  private readonly compared?: () => EffectiveNumber[];

  constructor(runtime: Runtime, problem: Problem, capacity: number) {
    const { graph: g, flows, initial, varied } = problem;
    const at = (states: readonly Expr[]): EffectiveNumber =>
      new EffectiveNumber(runtime, problem, { states, time: g.zero, inputs: varied.length }, capacity);
    this.given = lazy(() => at(initial));
    const returned = withInfectedReturned(problem, initial);
    const removed = initial.map((value, state) => (flows.infected.has(state) ? g.zero : value));
    // Where all are numbers, a few infected among many need no closer look.
    const matters = (value: Expr, state: number): boolean =>
      value !== removed[state] &&
      !(value.op === "const" && removed[state].op === "const" && (1 - MUCH / 2) * value.value < removed[state].value);
    if (isClosed(problem) && returned.some(matters)) this.compared = lazy(() => [returned, removed].map(at));
  }

  /** Reports the cells whose R0, in these records of their equilibria, needs a word. */
  review(cells: Cells, records: Float64Array, findings: Findings): void {
    const stride = records.length / cells.count;
    const [returned, removed] = this.compared?.().map((number) => number.run(cells)) ?? [];
    let given: ReturnType<EffectiveNumber["run"]> | undefined;
    for (let cell = 0, at = 0; cell < cells.count; cell++, at += stride) {
      if (records[at + EquilibriumField.Outcome] !== Outcome.Done) continue;
      if (returned && (removed(cell) as number) < (1 - MUCH) * (returned(cell) as number))
        findings.remark(cell, "infected-returned");
      if (records[at + EquilibriumField.R0] > 1) continue;
      given ??= this.given().run(cells);
      const number = given(cell) as number;
      if (number > 1 + VISIBLE) findings.remark(cell, "epidemic-first", number);
    }
  }
}
