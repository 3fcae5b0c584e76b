import type { Sink } from "../run/collect.ts";
import type { Design } from "../run/design.ts";
import { csvRows, numberText } from "../run/rows.ts";
import type { Tile } from "../run/tiles.ts";
import type { Work } from "../run/work.ts";
import { csvText } from "./csv-text.ts";
import type { CellTable, NamedColumns } from "./result-table.ts";
import type { Destination } from "./sink.ts";

type Layout = Design & Pick<Work, "metrics">;

export const columnNames = ({ labels, varied, metrics }: Layout): string[] => [
  ...(labels ? ["name"] : []),
  ...varied,
  ...metrics.map(({ name }) => name),
  "status",
];

const header = (names: readonly string[]): string => `${names.map(csvText).join(",")}\n`;

function rowsOf(work: Layout, { first, count, columns }: Pick<Tile, "first" | "count" | "columns">): Uint8Array {
  return csvRows(
    work.cellsOf(first, count),
    work.metrics,
    columns,
    work.labels?.slice(first, first + count).map(csvText),
  );
}

export function csvSink(work: Work, out: Destination): Sink {
  return {
    wantsCsv: !work.labels,
    async write(tile) {
      if (tile.index === 0) await out.write(header(columnNames(work)));
      await out.write(tile.csv && !work.labels ? tile.csv : rowsOf(work, tile));
    },
    end: async () => {},
  };
}

const ROWS_AT_ONCE = 4096;

function cellRows({ design, metrics }: CellTable, first: number, count: number): Uint8Array {
  const columns = metrics.map(({ values, status }) => ({
    values: values.slice(first, first + count),
    status: status.slice(first, first + count),
  }));
  return rowsOf({ ...design, metrics }, { first, count, columns });
}

function fieldRows({ fields }: NamedColumns, first: number, count: number): string {
  const line = (row: number): string =>
    fields.map(({ words, valueAt }) => (words ? csvText(words[valueAt(row)]) : numberText(valueAt(row)))).join(",");
  return Array.from({ length: count }, (_, k) => `${line(first + k)}\n`).join("");
}

/** The same text as the command line writes, in pieces. */
export function* csvPieces(table: CellTable | NamedColumns): Generator<Uint8Array | string> {
  const ofCells = "design" in table;
  const rows = ofCells ? table.design.cells : table.rows;
  yield header(
    ofCells ? columnNames({ ...table.design, metrics: table.metrics }) : table.fields.map(({ name }) => name),
  );
  for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, rows - first);
    yield ofCells ? cellRows(table, first, count) : fieldRows(table, first, count);
  }
}
