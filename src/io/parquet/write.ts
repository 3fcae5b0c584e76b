import { traitsOf } from "../../engine/metric.ts";
import { STATUSES } from "../../engine/status.ts";
import { gridCells } from "../../run/axes.ts";
import type { Sink } from "../../run/collect.ts";
import type { Grid } from "../../run/design.ts";
import { worstStatus } from "../../run/rows.ts";
import type { Work } from "../../run/work.ts";
import type { NamedColumns } from "../result-table.ts";
import type { Destination } from "../sink.ts";
import { type ColumnData, ParquetFile } from "./file.ts";
import { cellColumns, type Metadata } from "./schema.ts";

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
export function parquetSink(work: Work, study: object, out: Destination, largestStudy?: number): Sink {
  const { labels, metrics, cells } = work;
  const file = new ParquetFile(cellColumns(work), out, largestStudy);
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
        dictionary: traitsOf(metrics[k]).categories,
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

export async function writeParquet(
  { rows, fields }: NamedColumns,
  metadata: Omit<Metadata, "format" | "version">,
  out: Destination,
): Promise<void> {
  const file = new ParquetFile(
    fields.map(({ name }) => name),
    out,
  );
  for (let first = 0; first < rows; first += groupSize(rows)) {
    const count = Math.min(groupSize(rows), rows - first);
    await file.add(
      fields.map(({ words, optional, valueAt }) => ({
        numbers: new Float64Array(count).map((_, k) => valueAt(first + k)),
        dictionary: words,
        optional,
      })),
    );
  }
  await file.end(metadata);
}
