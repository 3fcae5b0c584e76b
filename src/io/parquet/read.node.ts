import { closeSync, openSync, readSync, statSync } from "node:fs";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { decompress } from "fzstd";
import { type AsyncBuffer, type Compressors, type FileMetaData, parquetRead } from "hyparquet";
import { traitsOf } from "../../engine/metric.ts";
import type { Column } from "../../engine/outcome.ts";
import { STATUSES } from "../../engine/status.ts";
import type { Tile } from "../../run/tiles.ts";
import type { Work } from "../../run/work.ts";
import { unreadable } from "../files.node.ts";
import { readFooter, refuse } from "./footer.ts";
import { cellColumns, type Metadata } from "./schema.ts";

export interface StoredResult<S> extends Metadata<S> {
  /** The rows of a sweep or of a sampling run, a row group at a time. */
  tiles(work: Work): AsyncGenerator<Tile>;
}

function bufferOf(path: string): AsyncBuffer {
  const { size } = statSync(path);
  const slice = (start: number, end = size): ArrayBuffer => {
    const [bytes, descriptor] = [new Uint8Array(end - start), openSync(path, "r")];
    try {
      readSync(descriptor, bytes, 0, bytes.length, start);
      return bytes.buffer;
    } finally {
      closeSync(descriptor);
    }
  };
  return { byteLength: size, slice };
}

/** For a result that another program has saved again. */
const compressors: Compressors = {
  GZIP: (bytes) => new Uint8Array(gunzipSync(bytes)),
  BROTLI: (bytes) => new Uint8Array(brotliDecompressSync(bytes)),
  ZSTD: (bytes, length) => decompress(bytes, new Uint8Array(length)),
};

/** Null becomes NaN, and a word its place among `words`. */
function numbersOf(
  pieces: readonly ArrayLike<unknown>[],
  count: number,
  words: readonly unknown[] = [],
): Float64Array<ArrayBuffer> {
  const numbers = new Float64Array(count);
  let row = 0;
  for (const piece of pieces) {
    for (let k = 0; k < piece.length; k++) {
      const value = piece[k];
      numbers[row++] = typeof value === "string" ? words.indexOf(value) : ((value as number | null) ?? Number.NaN);
    }
  }
  return numbers;
}

async function* tilesOf(path: string, file: AsyncBuffer, footer: FileMetaData, work: Work): AsyncGenerator<Tile> {
  const { varied, metrics, labels, cells } = work;
  const names = cellColumns(work).slice(labels ? 1 : 0);
  const [inputs, values, statuses] = [
    names.slice(0, varied.length),
    names.slice(varied.length, varied.length + metrics.length),
    names.slice(-metrics.length),
  ];
  const changed = (): never =>
    refuse(path, "its rows are not those of its study: they were filtered, sorted or damaged");
  if (Number(footer.num_rows) !== cells) changed();
  const codecs = footer.row_groups.flatMap(({ columns }) =>
    columns.map(({ meta_data }) => meta_data?.codec ?? "UNCOMPRESSED"),
  );
  const foreign = codecs.find((codec) => !["UNCOMPRESSED", "SNAPPY", ...Object.keys(compressors)].includes(codec));
  if (foreign)
    refuse(
      path,
      `it is compressed with ${foreign}, which episweep cannot read`,
      "save it with snappy, zstd, gzip or brotli",
    );
  let first = 0;
  for (const [index, group] of footer.row_groups.entries()) {
    const count = Number(group.num_rows);
    const pieces = new Map(
      [...inputs, ...values, ...statuses].map((name): [string, ArrayLike<unknown>[]] => [name, []]),
    );
    await parquetRead({
      file,
      compressors,
      metadata: { ...footer, row_groups: [group], num_rows: group.num_rows },
      columns: [...pieces.keys()],
      onChunk: ({ columnName, columnData }) => pieces.get(columnName)?.push(columnData),
    }).catch(changed);
    const read = (name: string, words?: readonly string[]) => numbersOf(pieces.get(name) ?? [], count, words);
    for (const [k, expected] of work.cellsOf(first, count).columns.entries()) {
      const found = read(inputs[k]);
      for (let row = 0; row < count; row++)
        if (!(Math.abs(found[row] - expected[row]) <= 1e-12 * Math.abs(expected[row]))) changed();
    }
    const columns = values.map(
      (name, k): Column => ({
        values: read(name, traitsOf(metrics[k]).categories),
        status: new Uint8Array(read(statuses[k], STATUSES)),
      }),
    );
    if (columns.some(({ status }) => status.includes(255))) changed();
    yield { index, first, count, columns, findings: [] };
    first += count;
  }
}

export async function openResult<S>(path: string, readStudy: (input: unknown) => S): Promise<StoredResult<S>> {
  try {
    const file = bufferOf(path);
    const { footer, metadata } = await readFooter(path, file, readStudy);
    return { ...metadata, tiles: (work) => tilesOf(path, file, footer, work) };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? unreadable(path, error) : error;
  }
}
