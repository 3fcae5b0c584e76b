import { REGIMES, STATUSES } from "../../engine/status.ts";
import { indexTable, type SensitivityResult } from "../../sensitivity/result.ts";
import type { Simulation } from "../../sweep/result.ts";
import { worstStatus } from "../../sweep/rows.ts";
import type { Study } from "../../sweep/study.ts";
import type { Work } from "../../sweep/work.ts";
import { storedAssessment } from "../json.ts";
import type { Destination, Sink } from "../sink.ts";
import { type ColumnKind, ParquetFile, type Values } from "./file.ts";
import { cellColumns } from "./schema.ts";

/** Small groups need little memory to encode, but each stays in the footer, so the very largest files take larger ones. */
const groupSize = (rows: number): number => Math.min(rows, Math.max(32_768, Math.ceil(rows / 8192)));

function wordsOf(codes: Uint8Array | Float64Array, words: readonly string[]): (string | null)[] {
  const texts = new Array<string | null>(codes.length);
  for (let k = 0; k < codes.length; k++) texts[k] = words[codes[k]] ?? null;
  return texts;
}

/** Row groups depend on the number of cells alone, however the tiles fall. */
export function parquetSink(work: Work, study: Study, out: Destination): Sink {
  const { labels, varied, metrics, cells } = work;
  const names = cellColumns(work);
  const leading: ColumnKind[] = [
    ...(labels ? (["text"] as const) : []),
    ...varied.map(() => "input" as const),
    ...metrics.map(({ kind }) => (kind === "regime" ? "text" : "number")),
  ];
  const file = new ParquetFile(
    names,
    names.map((_, k) => leading[k] ?? "text"),
    out,
  );
  const size = groupSize(cells);
  const group = metrics.map(() => ({ values: new Float64Array(size), status: new Uint8Array(size) }));

  const rowsOf = (first: number, count: number): Values[] => {
    const columns = group.map(({ values, status }) => ({
      values: values.subarray(0, count),
      status: status.subarray(0, count),
    }));
    return [
      ...(labels ? [labels.slice(first, first + count)] : []),
      ...work.cellsOf(first, count).columns,
      ...columns.map(({ values }, k) => (metrics[k].kind === "regime" ? wordsOf(values, REGIMES) : values)),
      wordsOf(worstStatus(columns), STATUSES),
      ...(metrics.length > 1 ? columns.map(({ status }) => wordsOf(status, STATUSES)) : []),
    ];
  };
  return {
    async write({ first, count, columns }) {
      for (let taken = 0; taken < count; ) {
        const filled = (first + taken) % size;
        const more = Math.min(count - taken, size - filled);
        for (const [k, { values, status }] of columns.entries()) {
          group[k].values.set(values.subarray(taken, taken + more), filled);
          group[k].status.set(status.subarray(taken, taken + more), filled);
        }
        taken += more;
        if (filled + more === size || first + taken === cells)
          await file.add(rowsOf(first + taken - filled - more, filled + more));
      }
    },
    end: (warnings) => file.end({ study, warnings }),
  };
}

export async function writeSimulation(
  { study, axes, names, times, curves, warnings }: Simulation,
  out: Destination,
): Promise<void> {
  const header = [...axes.map(({ name }) => name), "t", ...names];
  const file = new ParquetFile(
    header,
    header.map((_, k) => (k <= axes.length ? "input" : "number")),
    out,
  );
  const rows = curves.length * times.length;
  for (let first = 0; first < rows; first += groupSize(rows)) {
    const column = (value: (curve: number, time: number) => number): Float64Array =>
      new Float64Array(Math.min(groupSize(rows), rows - first)).map((_, k) =>
        value(Math.floor((first + k) / times.length), (first + k) % times.length),
      );
    await file.add([
      ...axes.map((_, k) => column((curve) => curves[curve].at[k])),
      column((_, time) => times[time]),
      ...names.map((_, k) => column((curve, time) => curves[curve].columns[k][time])),
    ]);
  }
  await file.end({ study, warnings });
}

export async function writeIndices(result: SensitivityResult, out: Destination): Promise<void> {
  const { names, rows } = indexTable(result);
  const kinds = rows[0].map((value) => (typeof value === "string" ? "text" : "number"));
  const file = new ParquetFile(names, kinds, out);
  await file.add(
    kinds.map((kind, k) =>
      kind === "text"
        ? rows.map((row) => row[k] as string)
        : Float64Array.from(rows, (row) => Number(row[k] ?? Number.NaN)),
    ),
  );
  await file.end({ study: result.study, warnings: result.warnings, assessment: storedAssessment(result) });
}
