import { EquilibriumField, Note, Outcome, Regime, RunField } from "../../assembly/abi.ts";
import { hasTime } from "../model/graph/expr.ts";
import { Equilibria } from "./equilibrium/equilibria.ts";
import { type Finding, Findings } from "./findings.ts";
import { type Integration, type Observations, samplingOf, settingsOf } from "./integration.ts";
import type { Cells, Runtime } from "./kernel.ts";
import { type Metric, needsEquilibria, type Reading, reads, traitsOf } from "./metric.ts";
import type { Problem } from "./problem.ts";
import { Start } from "./start.ts";
import { hasValue, statusCode } from "./status.ts";
import { type Runs, Trajectories } from "./trajectory/trajectories.ts";

export interface Column {
  readonly values: Float64Array<ArrayBuffer>;
  readonly status: Uint8Array<ArrayBuffer>;
}

/** A column for each metric. */
export interface Evaluated {
  readonly columns: readonly Column[];
  readonly findings: readonly Finding[];
}

export interface Measurement extends Integration {
  readonly metrics: readonly Metric[];
  readonly data?: Observations;
}

const OK = statusCode("ok");
const FROZEN = statusCode("frozen");
const SHARES = statusCode("shares");
const UNSTABLE = statusCode("unstable");
const DOUBTFUL = statusCode("doubtful");
const NEGATIVE = statusCode("negative");
const FAILED = statusCode("failed");

export function statusOf(outcome: Outcome): number {
  if (outcome === Outcome.Invalid) return statusCode("invalid");
  return [Outcome.InfectionArrives, Outcome.NeverSettles, Outcome.NoEvidence].includes(outcome)
    ? statusCode("no-dfe")
    : FAILED;
}

export const isFrozen = (problem: Problem): boolean =>
  problem.rates.some((rate, state) => hasTime(rate) && !problem.flows.counters.has(state));

/** Reports how a run went, and gives the status of its values. */
export function statusOfRun(runs: Runs, cell: number, findings: Findings): number {
  const at = cell * runs.recordLength;
  const outcome = runs.records[at + RunField.Outcome];
  const notes = runs.records[at + RunField.Notes];
  if (outcome === Outcome.Done && notes === 0) return OK;
  const cause = () => ({ state: runs.culprit(cell), time: runs.records[at + RunField.Time] });
  if (outcome !== Outcome.Done) {
    findings.outcome(cell, outcome, cause);
    return statusOf(outcome);
  }
  findings.notes(cell, notes, cause);
  return notes & Note.Negative ? NEGATIVE : OK;
}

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

/** Computes metrics for batches of up to `capacity` cells. */
export class Evaluator {
  private readonly metrics: readonly Metric[];
  /** Where each metric's value lies in a cell's record. */
  private readonly fields = new Map<Metric, number>();
  private readonly equilibria?: Equilibria;
  private readonly start?: Start;
  private readonly trajectories?: Trajectories;
  private readonly frozen: boolean;
  private readonly observations: number;

  constructor(runtime: Runtime, problem: Problem, measurement: Measurement, capacity: number) {
    const { metrics } = measurement;
    const taking = (...readings: Reading[]): Metric[] => metrics.filter(reads(...readings));
    const quantities = (list: readonly { of?: string }[]) => list.map(({ of }) => problem.quantity(of));
    const assign = (list: Metric[], field: (metric: Metric, k: number) => number): void => {
      for (const [k, metric] of list.entries()) this.fields.set(metric, field(metric, k));
    };
    this.metrics = metrics;
    this.frozen = isFrozen(problem);

    assign(taking("r0"), () => EquilibriumField.R0);
    assign(taking("regime"), () => EquilibriumField.Regime);
    assign(taking("level"), (_, k) => EquilibriumField.Values + k);
    const levels = taking("level", "regime").length ? quantities(taking("level")) : undefined;
    if (levels || taking("r0").length) this.equilibria = new Equilibria(runtime, problem, levels, capacity);
    if (metrics.some(needsEquilibria)) this.start = new Start(runtime, problem, capacity);

    const data = taking("squared-misfit").length ? measurement.data : undefined;
    const sampling = samplingOf(data);
    this.observations = sampling.observed.filter((value) => !Number.isNaN(value)).length;
    const observed = quantities([...(data?.series ?? []), ...taking("end")]);
    const integrated = quantities(taking("integral"));
    const watched = [...new Set(quantities(taking("peak", "peak-time")))];
    const firstPeak = RunField.Values + observed.length + integrated.length;
    assign(taking("squared-misfit"), () => RunField.SquaredMisfit);
    assign([...taking("end"), ...taking("integral")], (_, k) => RunField.Values + sampling.increases.length + k);
    assign(
      taking("peak", "peak-time"),
      (metric) => firstPeak + 2 * watched.indexOf(problem.quantity(metric.of)) + Number(reads("peak-time")(metric)),
    );
    if (!metrics.every(needsEquilibria)) {
      const settings = settingsOf(measurement, measurement.until as number, sampling, capacity);
      this.trajectories = new Trajectories(
        runtime,
        problem,
        { observed, integrated, watched },
        measurement.solver ?? "auto",
        settings,
      );
    }
  }

  /** Fills a column for each metric. */
  evaluate(cells: Cells, columns: readonly Column[]): Finding[] {
    const { count } = cells;
    const findings = new Findings();
    const found = this.equilibria?.run(cells);
    const runs = this.trajectories?.run(cells);
    const runStatus = new Uint8Array(count);
    for (let cell = 0; runs && cell < count; cell++) runStatus[cell] = statusOfRun(runs, cell, findings);
    for (const [k, metric] of this.metrics.entries()) {
      if (this.start && reads("r-start")(metric)) readStart(this.start.given().run(cells), columns[k], findings);
      else if (found && needsEquilibria(metric)) this.readEquilibria(metric, found, columns[k], findings);
      else if (runs) this.readRuns(metric, runs, runStatus, columns[k], findings);
    }
    if (found) this.start?.review(cells, found, findings);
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
    const inShares = this.equilibria?.frozen.shares && this.equilibria;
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

  private readRuns(
    metric: Metric,
    { records, recordLength }: Runs,
    runStatus: Uint8Array,
    { values, status }: Column,
    findings: Findings,
  ): void {
    const field = this.fields.get(metric) as number;
    const { convert, reads: reading } = traitsOf(metric);
    const run = { observations: this.observations };
    // A peak's time stands or falls with the peak.
    const checked = reading === "peak-time" ? field - 1 : field;
    for (let cell = 0, at = 0; cell < values.length; cell++, at += recordLength) {
      const kept = hasValue(runStatus[cell]);
      if (kept && Number.isFinite(records[at + checked])) {
        values[cell] = convert ? convert(records[at + field], run) : records[at + field];
        status[cell] = runStatus[cell];
        continue;
      }
      values[cell] = Number.NaN;
      status[cell] = kept ? FAILED : runStatus[cell];
      if (kept) findings.undefinedValue(cell);
    }
  }
}
