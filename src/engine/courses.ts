// The metrics that are read from a run.

import { Outcome, RunField } from "../../assembly/abi.ts";
import type { Expr } from "../model/graph/expr.ts";
import type { Findings } from "./findings.ts";
import { type Integration, type Observations, samplingOf, settingsOf } from "./integration.ts";
import type { Cells, Runtime } from "./kernel.ts";
import { type Metric, type Reading, reads, traitsOf } from "./metric.ts";
import { type Column, FAILED, statusOf, statusOfRun } from "./outcome.ts";
import type { Problem } from "./problem.ts";
import { hasValue } from "./status.ts";
import { Cycles, type Extent } from "./trajectory/cycles.ts";
import { buildSystem } from "./trajectory/system.ts";
import { type Runs, Trajectories } from "./trajectory/trajectories.ts";

export interface Measurement extends Integration {
  readonly metrics: readonly Metric[];
  readonly data?: Observations;
}

export class Courses {
  /** Where each metric's value lies in a cell's record. For a cycle, that is the peak. */
  private readonly fields = new Map<Metric, number>();
  private readonly cycles = new Map<Metric, { finder: Cycles; troughField: number }>();
  private readonly periodField: number;
  private readonly trajectories: Trajectories;
  private readonly extent: { observations: number; window: number };

  constructor(runtime: Runtime, { running: problem }: Problem, measurement: Measurement, capacity: number) {
    const { metrics, from = 0, solver = "auto" } = measurement;
    const { graph: g, equations } = problem;
    const taking = (...readings: Reading[]): Metric[] => metrics.filter(reads(...readings));
    const quantities = (list: readonly { of?: string }[]): Expr[] => list.map(({ of }) => problem.quantity(of));
    const data = taking("squared-misfit").length ? measurement.data : undefined;
    const sampling = samplingOf(data);
    const settings = settingsOf(measurement, measurement.until as number, sampling, capacity);
    const observations = sampling.observed.filter((value) => !Number.isNaN(value)).length;
    this.extent = { observations, window: settings.until - from };

    const period = taking("cycle").length ? problem.bind([equations.period ?? g.constant(Number.NaN)]) : [];
    const observed = [...quantities([...(data?.series ?? []), ...taking("end")]), ...period];
    const integrated = quantities(taking("integral")).map((rate) =>
      from > 0 ? g.select(g.apply("lt", g.time, g.constant(from)), g.zero, rate) : rate,
    );
    const peaks = [...new Set(quantities([...taking("peak", "peak-time"), ...taking("cycle")]))];
    const troughs = [...new Set(quantities(taking("trough", "cycle")))];
    const firstIntegral = RunField.Values + observed.length;
    const firstPeak = firstIntegral + integrated.length;
    const peakOf = ({ of }: Metric): number => firstPeak + 2 * peaks.indexOf(problem.quantity(of));
    const troughOf = ({ of }: Metric): number => firstPeak + 2 * (peaks.length + troughs.indexOf(problem.quantity(of)));
    const assign = (list: Metric[], field: (metric: Metric, k: number) => number): void => {
      for (const [k, metric] of list.entries()) this.fields.set(metric, field(metric, k));
    };
    assign(taking("squared-misfit"), () => RunField.SquaredMisfit);
    assign(taking("end"), (_, k) => RunField.Values + sampling.increases.length + k);
    assign(taking("integral"), (_, k) => firstIntegral + k);
    assign(taking("peak", "cycle"), peakOf);
    assign(taking("peak-time"), (metric) => peakOf(metric) + 1);
    assign(taking("trough"), troughOf);
    this.periodField = firstIntegral - 1;
    for (const metric of taking("cycle")) {
      const finder = new Cycles(runtime, problem, problem.quantity(metric.of), solver, {
        ...settings,
        sampling: samplingOf(),
      });
      this.cycles.set(metric, { finder, troughField: troughOf(metric) });
    }

    const watched = [...peaks, ...troughs.map((quantity) => g.neg(quantity))];
    const quiet = watched.length - new Set(quantities(taking("peak", "peak-time"))).size;
    const system = buildSystem(problem, { observed, integrated, watched, quiet }, settings.rtol);
    this.trajectories = new Trajectories(runtime, problem, system, solver, settings);
  }

  /** Runs the cells, and gives a function that fills the column of a metric. */
  run(cells: Cells, findings: Findings): (metric: Metric, column: Column) => void {
    const runs = this.trajectories.run(cells);
    const runStatus = new Uint8Array(cells.count);
    for (let cell = 0; cell < cells.count; cell++) runStatus[cell] = statusOfRun(runs, cell, findings);
    return (metric, column) => {
      this.read(metric, runs, runStatus, column, findings);
      this.findCycles(metric, cells, runs, column, findings);
    };
  }

  private read(
    metric: Metric,
    { records, recordLength }: Runs,
    runStatus: Uint8Array,
    { values, status }: Column,
    findings: Findings,
  ): void {
    const field = this.fields.get(metric) as number;
    const { convert, reads: reading } = traitsOf(metric);
    // A peak's time stands or falls with the peak.
    const checked = reading === "peak-time" ? field - 1 : field;
    for (let cell = 0, at = 0; cell < values.length; cell++, at += recordLength) {
      const kept = hasValue(runStatus[cell]);
      if (kept && Number.isFinite(records[at + checked])) {
        values[cell] = convert ? convert(records[at + field], this.extent) : records[at + field];
        status[cell] = runStatus[cell];
        continue;
      }
      values[cell] = Number.NaN;
      status[cell] = kept ? FAILED : runStatus[cell];
      if (kept) findings.undefinedValue(cell);
    }
  }

  /** From a column that holds the peaks. */
  private findCycles(
    metric: Metric,
    cells: Cells,
    { records, recordLength }: Runs,
    { values, status }: Column,
    findings: Findings,
  ): void {
    const cycles = this.cycles.get(metric);
    if (!cycles) return;
    const extentOf = (cell: number): Extent => ({
      cell,
      least: -records[cell * recordLength + cycles.troughField],
      greatest: values[cell],
      period: records[cell * recordLength + this.periodField],
    });
    const kept = [...values.keys()].filter((cell) => hasValue(status[cell]));
    const outcomes = new Map<number, Outcome>();
    cycles.finder.run(cells, kept.map(extentOf), (cell, outcome, cycle) => {
      values[cell] = cycle;
      outcomes.set(cell, outcome);
    });
    for (const cell of kept) {
      const outcome = outcomes.get(cell) as Outcome;
      if (outcome === Outcome.Done) continue;
      status[cell] = statusOf(outcome);
      findings.outcome(cell, outcome);
    }
  }
}
