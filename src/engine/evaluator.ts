import { EquilibriumField, Note, Outcome, Regime } from "../../assembly/abi.ts";
import { hasTime } from "../model/graph/expr.ts";
import type { Controller } from "./control/controller.ts";
import type { Courses, Measurement } from "./courses.ts";
import { Equilibria } from "./equilibrium/equilibria.ts";
import { type Finding, Findings } from "./findings.ts";
import type { Cells, Runtime } from "./kernel.ts";
import { isControlled, type Metric, needsEquilibria, type Reading, reads, traitsOf } from "./metric.ts";
import { type Column, FAILED, NEGATIVE, OK, statusOf } from "./outcome.ts";
import type { PeriodicNumber } from "./periodic/number.ts";
import type { Problem } from "./problem.ts";
import { Start } from "./start.ts";
import { statusCode } from "./status.ts";

/** A column for each metric. */
export interface Evaluated {
  readonly columns: readonly Column[];
  readonly findings: readonly Finding[];
}

const FROZEN = statusCode("frozen");
const SHARES = statusCode("shares");
const UNSTABLE = statusCode("unstable");
const DOUBTFUL = statusCode("doubtful");

/** Whether its equilibria leave something out. */
export const changesWithTime = ({ rates, flows, model }: Problem): boolean =>
  model.events.length > 0 || rates.some((rate, state) => hasTime(rate) && !flows.counters.has(state));

export const isFrozen = (problem: Problem): boolean => !problem.model.period && changesWithTime(problem);

function readStart(
  numberOf: (cell: number) => number | undefined,
  { values, status }: Column,
  findings: Findings,
): void {
  for (let cell = 0; cell < values.length; cell++) {
    const number = numberOf(cell);
    values[cell] = number ?? Number.NaN;
    status[cell] = number === undefined ? statusOf(Outcome.Invalid) : Number.isNaN(number) ? FAILED : OK;
    if (number === undefined) findings.outcome(cell, Outcome.Invalid);
    else if (Number.isNaN(number)) findings.remark(cell, "r-start-undefined");
  }
}

/** The modules that only some jobs need. */
interface Parts {
  readonly periodic?: { readonly PeriodicNumber: typeof PeriodicNumber };
  readonly courses?: { readonly Courses: typeof Courses };
  readonly control?: { readonly Controller: typeof Controller };
}

/** Computes metrics for batches of up to `capacity` cells. */
export class Evaluator {
  private readonly metrics: readonly Metric[];
  /** Where each metric's value lies in a cell's record. */
  private readonly fields = new Map<Metric, number>();
  private readonly equilibria?: Equilibria | PeriodicNumber;
  private readonly start?: Start;
  private readonly courses?: Courses;
  private readonly controller?: Controller;
  private readonly frozen: boolean;

  /** Loads the code of each part only if the job needs it. */
  static async of(runtime: Runtime, problem: Problem, measurement: Measurement, capacity: number): Promise<Evaluator> {
    const { metrics } = measurement;
    const [periodic, courses, control] = await Promise.all([
      problem.model.period && metrics.some(reads("r0", "level", "regime")) ? import("./periodic/number.ts") : undefined,
      metrics.every((metric) => needsEquilibria(metric) || isControlled(metric)) ? undefined : import("./courses.ts"),
      metrics.some(isControlled) ? import("./control/controller.ts") : undefined,
    ]);
    return new Evaluator(runtime, problem, measurement, capacity, { periodic, courses, control });
  }

  private constructor(
    runtime: Runtime,
    problem: Problem,
    measurement: Measurement,
    capacity: number,
    { periodic, courses, control }: Parts,
  ) {
    const { metrics } = measurement;
    this.controller = control && new control.Controller(runtime, problem, measurement.until as number);
    const taking = (...readings: Reading[]): Metric[] => metrics.filter(reads(...readings));
    const assign = (list: Metric[], field: (metric: Metric, k: number) => number): void => {
      for (const [k, metric] of list.entries()) this.fields.set(metric, field(metric, k));
    };
    this.metrics = metrics;
    this.frozen = isFrozen(problem);

    assign(taking("r0"), () => EquilibriumField.R0);
    assign(taking("regime"), () => EquilibriumField.Regime);
    assign(taking("level"), (_, k) => EquilibriumField.Values + k);
    const levels = taking("level", "regime").length ? taking("level").map(({ of }) => problem.quantity(of)) : undefined;
    if (levels || taking("r0").length)
      this.equilibria = periodic
        ? new periodic.PeriodicNumber(runtime, problem, capacity, measurement.rtol)
        : new Equilibria(runtime, problem, levels, capacity);
    if (metrics.some(needsEquilibria)) this.start = new Start(runtime, problem, capacity);
    this.courses = courses && new courses.Courses(runtime, problem, measurement, capacity);
  }

  /** Fills a column for each metric. */
  evaluate(cells: Cells, columns: readonly Column[]): Finding[] {
    const findings = new Findings();
    const found = this.equilibria?.run(cells);
    const readCourse = this.courses?.run(cells, findings);
    for (const [k, metric] of this.metrics.entries()) {
      if (this.start && reads("r-start")(metric)) readStart(this.start.given().run(cells), columns[k], findings);
      else if (found && needsEquilibria(metric)) this.readEquilibria(metric, found, columns[k], findings);
      else if (isControlled(metric)) this.controller?.fill(cells, columns[k], findings);
      else readCourse?.(metric, columns[k]);
    }
    if (found && this.equilibria instanceof Equilibria) this.start?.review(cells, found, findings);
    return findings.list();
  }

  private readEquilibria(metric: Metric, records: Float64Array, { values, status }: Column, findings: Findings): void {
    const field = this.fields.get(metric) as number;
    const reading = traitsOf(metric).reads;
    const isLevel = reading === "level";
    const outcomeField = isLevel
      ? EquilibriumField.LevelOutcome
      : reading === "r0"
        ? EquilibriumField.Outcome
        : EquilibriumField.SearchOutcome;
    const plain = this.frozen ? FROZEN : OK;
    const inShares = this.equilibria?.isInShares && this.equilibria;
    const doubts = reading === "r0" ? 0 : Note.SearchIncomplete | Note.RestsOnLine;
    const stride = records.length / values.length;
    for (let cell = 0, at = 0; cell < values.length; cell++, at += stride) {
      const outcome = records[at + outcomeField];
      const notes = records[at + EquilibriumField.Notes];
      const value = records[at + field];
      if (notes !== 0) findings.notes(cell, notes);
      if (outcome === Outcome.Done && Number.isFinite(value)) {
        values[cell] = value;
        const growth = inShares ? inShares.growthIn(records, cell) : 0;
        if (growth) findings.remark(cell, "shares", growth);
        const fine = growth ? SHARES : plain;
        const oscillates = isLevel && records[at + EquilibriumField.Regime] === Regime.Oscillating;
        status[cell] =
          notes & Note.NegativeAtRest ? NEGATIVE : notes & doubts ? DOUBTFUL : oscillates ? UNSTABLE : fine;
        continue;
      }
      values[cell] = Number.NaN;
      status[cell] = statusOf(outcome);
      if (outcome === Outcome.Done) findings.undefinedValue(cell);
      else findings.outcome(cell, outcome);
    }
  }
}
