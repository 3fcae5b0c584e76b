import { indexTable, type SensitivityResult } from "../sensitivity/result.ts";
import { planSweep } from "../sweep/plan.ts";
import type { MetricColumn, Simulation, SweepResult } from "../sweep/result.ts";
import { csvRows, numberText } from "../sweep/rows.ts";
import { spanOf, type Tile } from "../sweep/tiles.ts";
import type { Work } from "../sweep/work.ts";
import { csvText } from "./csv-text.ts";
import type { Destination, Sink } from "./sink.ts";

export const columnNames = ({ labels, varied, metrics }: Work): string[] => [
  ...(labels ? ["name"] : []),
  ...varied,
  ...metrics.map(({ name }) => name),
  "status",
];

const header = (names: readonly string[]): string => `${names.map(csvText).join(",")}\n`;

function rowsOf(work: Work, { first, count, columns }: Pick<Tile, "first" | "count" | "columns">): Uint8Array {
  return csvRows(
    work.cellsOf(first, count),
    work.metrics,
    columns,
    work.labels?.slice(first, first + count).map(csvText),
  );
}

export function csvSink(work: Work, out: Destination): Sink {
  return {
    async write(tile) {
      if (tile.index === 0) await out.write(header(columnNames(work)));
      await out.write(tile.csv && !work.labels ? tile.csv : rowsOf(work, tile));
    },
    end: async () => {},
  };
}

const ROWS_AT_ONCE = 4096;

/** The same text as the command line writes, in pieces. */
export function* csvPieces(result: SweepResult | Simulation | SensitivityResult): Generator<Uint8Array | string> {
  if (result.kind === "sensitivity") return yield indexCsv(result);
  if (result.kind === "simulate") return yield* simulationPieces(result);
  yield* cellPieces(planSweep(result.model, result.study), result.metrics);
}

export function* cellPieces(plan: Work, metrics: readonly MetricColumn[]): Generator<Uint8Array | string> {
  yield header(columnNames(plan));
  for (let index = 0; index < plan.tiles; index++) {
    const { first, count } = spanOf(plan, index);
    const columns = metrics.map(({ values, status }) => ({
      values: values.slice(first, first + count),
      status: status.slice(first, first + count),
    }));
    yield rowsOf(plan, { first, count, columns });
  }
}

function* simulationPieces({ axes, names, times, curves }: Simulation): Generator<string> {
  yield header([...axes.map(({ name }) => name), "t", ...names]);
  for (const { at, columns } of curves) {
    for (let first = 0; first < times.length; first += ROWS_AT_ONCE) {
      const line = (time: number, row: number): string =>
        `${[...at, time, ...columns.map((column) => column[first + row])].map(numberText).join(",")}\n`;
      yield Array.from(times.subarray(first, first + ROWS_AT_ONCE), line).join("");
    }
  }
}

function indexCsv(result: SensitivityResult): string {
  const { names, rows } = indexTable(result);
  const field = (value: string | number | null): string =>
    typeof value === "string" ? csvText(value) : String(value ?? "");
  return header(names) + rows.map((row) => `${row.map(field).join(",")}\n`).join("");
}

export function toCsv(result: SweepResult | Simulation | SensitivityResult): string {
  const decoder = new TextDecoder();
  return Array.from(csvPieces(result), (piece) => (typeof piece === "string" ? piece : decoder.decode(piece))).join("");
}
