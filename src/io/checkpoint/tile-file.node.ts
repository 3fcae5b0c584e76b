// A tile as bytes. The layout is described in docs/formats.md.
import { crc32 } from "node:zlib";
import type { Computed } from "../../run/computer.ts";
import type { Tile } from "../../run/tiles.ts";

export interface TileHeader extends Pick<Tile, "index" | "count" | "findings"> {
  /** The fingerprint of the study that it belongs to. */
  readonly study: string;
}

export function encodeTile({ index, count, findings, columns }: Tile, study: string): Uint8Array {
  const header: TileHeader = { study, index, count, findings };
  const bytes = Buffer.concat([
    Buffer.from(`....${JSON.stringify(header)}\n`),
    ...columns.flatMap(({ values, status }) => [
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      status,
    ]),
  ]);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}

/** Undefined for a torn file. */
export function decodeTile(bytes: Buffer): (TileHeader & Computed) | undefined {
  if (bytes.length <= 4 || bytes.readUInt32LE() !== crc32(bytes.subarray(4))) return undefined;
  const start = bytes.indexOf("\n", 4) + 1;
  const header: TileHeader = JSON.parse(bytes.toString("utf8", 4, start));
  const { count } = header;
  const part = (from: number, length: number): Uint8Array<ArrayBuffer> =>
    new Uint8Array(bytes.subarray(start + from, start + from + length));
  const columns = Array.from({ length: (bytes.length - start) / (9 * count) }, (_, k) => ({
    values: new Float64Array(part(9 * count * k, 8 * count).buffer),
    status: part(9 * count * k + 8 * count, count),
  }));
  return { ...header, columns };
}
