import { REGIMES, STATUSES } from "../../engine/status.ts";
import { indexTable, type SensitivityResult } from "../../sensitivity/result.ts";
import { gridCells } from "../../sweep/axes.ts";
import type { Grid } from "../../sweep/plan.ts";
import type { Simulation } from "../../sweep/result.ts";
import { worstStatus } from "../../sweep/rows.ts";
import type { Study } from "../../sweep/study.ts";
import type { Work } from "../../sweep/work.ts";
import { storedAssessment } from "../json.ts";
import type { Destination, Sink } from "../sink.ts";
import { type ColumnData, ParquetFile } from "./file.ts";
import { cellColumns } from "./schema.ts";

/** Small groups need little memory to encode, but each stays in the footer, so the very largest files take larger ones. */
const groupSize = (rows: number): number => Math.min(rows, Math.max(65_536, Math.ceil(rows / 8192)));

const textColumn = (words: readonly string[]): ColumnData => ({
  dictionary: words,
  numbers: Float64Array.from(words.keys()),
});
const statusColumn = (codes: Uint8Array): ColumnData => ({ dictionary: STATUSES, numbers: codes });

/** Each row group repeats an axis's dictionary, which pays only for a short one. */
const LONGEST_DICTIONARY = 16_384;

function inputColumns(work: Work & Partial<Grid>): (first: number, count: number) => ColumnData[] {
  const { axes = [] } = work;
  if (!axes.length) return (first, count) => work.cellsOf(first, count).columns.map((numbers) => ({ numbers }));
  const dictionaries = axes.map(({ values }) => (values.length <= LONGEST_DICTIONARY ? values : undefined));
  const room = axes.map(() => new Float64Array(groupSize(work.cells)));
  const coded = axes.map((axis, k) => ({ ...axis, values: dictionaries[k]?.map((_, index) => index) ?? axis.values }));
  return (first, count) =>
    gridCells(coded, first, count, room).columns.map((numbers, k) => ({ numbers, dictionary: dictionaries[k] }));
}

/** Row groups depend on the number of cells alone, however the tiles fall. */
export function parquetSink(work: Work, study: Study, out: Destination): Sink {
  const { labels, metrics, cells } = work;
  const file = new ParquetFile(cellColumns(work), out);
  const [size, inputs] = [groupSize(cells), inputColumns(work)];
  const group = metrics.map(() => ({ values: new Float64Array(size), status: new Uint8Array(size) }));

  const rowsOf = (first: number, count: number): ColumnData[] => {
    const columns = group.map(({ values, status }) => ({
      values: values.subarray(0, count),
      status: status.subarray(0, count),
    }));
    return [
      ...(labels ? [textColumn(labels.slice(first, first + count))] : []),
      ...inputs(first, count),
      ...columns.map(({ values }, k) => ({
        numbers: values,
        dictionary: metrics[k].kind === "regime" ? REGIMES : undefined,
        optional: true,
      })),
      statusColumn(worstStatus(columns)),
      ...(metrics.length > 1 ? columns.map(({ status }) => statusColumn(status)) : []),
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
  const file = new ParquetFile([...axes.map(({ name }) => name), "t", ...names], out);
  const rows = curves.length * times.length;
  for (let first = 0; first < rows; first += groupSize(rows)) {
    const column = (value: (curve: number, time: number) => number): Float64Array =>
      new Float64Array(Math.min(groupSize(rows), rows - first)).map((_, k) =>
        value(Math.floor((first + k) / times.length), (first + k) % times.length),
      );
    await file.add([
      ...axes.map((_, k) => ({ numbers: column((curve) => curves[curve].at[k]) })),
      { numbers: column((_, time) => times[time]) },
      ...names.map((_, k) => ({ numbers: column((curve, time) => curves[curve].columns[k][time]), optional: true })),
    ]);
  }
  await file.end({ study, warnings });
}

export async function writeIndices(result: SensitivityResult, out: Destination): Promise<void> {
  const { names, rows } = indexTable(result);
  const file = new ParquetFile(names, out);
  await file.add(
    rows[0].map((example, k) =>
      typeof example === "string"
        ? textColumn(rows.map((row) => row[k] as string))
        : { numbers: Float64Array.from(rows, (row) => Number(row[k] ?? Number.NaN)), optional: true },
    ),
  );
  await file.end({ study: result.study, warnings: result.warnings, assessment: storedAssessment(result) });
}
