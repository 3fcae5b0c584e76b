import { type Finding, mergeFindings } from "../engine/findings.ts";
import { traitsOf } from "../engine/metric.ts";
import { SEVERITY, STATUSES, type Status, statusCode } from "../engine/status.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { withCommas } from "../model/limits.ts";
import type { Design } from "./design.ts";
import { worstStatus } from "./rows.ts";
import type { Tile } from "./tiles.ts";
import type { Work } from "./work.ts";

/** `beta = 0.5, gamma = 0.1`. */
export function describeCell({ varied, cellsOf, labels }: Design, cell: number): string {
  const { columns } = cellsOf(cell, 1);
  const values = varied.map((name, k) => `${name} = ${Number(columns[k][0].toPrecision(8))}`).join(", ");
  return labels ? `${JSON.stringify(labels[cell])} (${values})` : values;
}

/** Findings as warnings that say where, in an order that depends on the study alone. */
export function wordFindings(design: Design, findings: Iterable<Finding>, unit = "cells"): Diagnostic[] {
  return [...findings]
    .sort((a, b) => a.cell - b.cell || (a.code < b.code ? -1 : 1))
    .map(({ code, count, cell, message, fix }) => {
      const where = count === 1 ? "at" : `in ${withCommas(count)} of ${withCommas(design.cells)} ${unit}, first at`;
      return {
        code,
        message: design.varied.length ? `${message} (${where} ${describeCell(design, cell)})` : message,
        ...(fix && { fix }),
      };
    });
}

/** The largest share of a cell's samples that have no value. */
export class Losses {
  private worst = { share: 0, cell: 0 };

  add(first: number, shares: ArrayLike<number>): void {
    for (let k = 0; k < shares.length; k++) {
      const [share, cell, { worst }] = [shares[k], first + k, this];
      if (share > worst.share || (share === worst.share && cell < worst.cell)) this.worst = { share, cell };
    }
  }

  warnings(design: Design): Diagnostic[] {
    const { share, cell } = this.worst;
    if (!share) return [];
    const percent = `${Number((100 * share).toPrecision(3))}%`;
    const lost =
      design.cells > 1
        ? `up to ${percent} of the samples (at ${describeCell(design, cell)})`
        : `${percent} of the samples`;
    const message = `${lost} have no value, and the statistics are those of the rest`;
    return [{ code: "missing-samples", message, fix: "the columns missing(...) give the share in each row" }];
  }
}

/** What is worth telling about a run, gathered from its tiles in constant memory. */
export class Tally {
  private readonly findings = new Map<string, Finding>();
  private readonly counts = new Float64Array(STATUSES.length);
  private readonly losses = new Losses();
  /** The cell with the smallest misfit. */
  best?: { readonly cell: number; readonly misfit: number };

  constructor(private readonly work: Work) {}

  add({ first, count, columns, findings }: Tile): void {
    mergeFindings(this.findings, findings, first * (this.work.job.sampling?.sample.count ?? 1));
    for (const [k, { statistic }] of this.work.metrics.entries())
      if (statistic === "missing") this.losses.add(first, columns[k].values);
    const worst = worstStatus(columns);
    for (let cell = 0; cell < count; cell++) if (worst[cell] !== 0) this.counts[worst[cell]]++;
    const misfits = columns[this.work.metrics.findIndex((metric) => traitsOf(metric).isLoss)]?.values;
    for (let cell = 0; misfits && cell < count; cell++) {
      if (misfits[cell] < (this.best?.misfit ?? Number.POSITIVE_INFINITY))
        this.best = { cell: first + cell, misfit: misfits[cell] };
    }
  }

  /** The number of cells with each status but `ok` that occurs, the worst first. */
  flagged(): [Status, number][] {
    return STATUSES.map((status, k): [Status, number] => [status, this.counts[k]])
      .filter(([, count]) => count > 0)
      .sort(([a], [b]) => SEVERITY[statusCode(b)] - SEVERITY[statusCode(a)]);
  }

  warnings(unit?: string): Diagnostic[] {
    const { warnings, runs } = this.work;
    const found = wordFindings(runs ?? this.work, this.findings.values(), runs ? "runs" : unit);
    return [...warnings, ...found, ...this.losses.warnings(this.work)];
  }

  warningsOfFirstCell(): Diagnostic[] {
    const first = [...this.findings.values()].filter(({ cell }) => cell === 0);
    return [...this.work.warnings, ...wordFindings({ ...this.work, varied: [] }, first)];
  }
}
