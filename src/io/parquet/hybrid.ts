// Parquet's hybrid of runs and bit packing, for levels and dictionary indices. A page is all one or all the other.
import type { ByteWriter } from "hyparquet-writer";

/** A run costs about four bytes, so shorter ones on average are better packed. */
const SHORTEST_RUN = 32;

/** Where each run ends. Undefined once there are too many. */
function runEnds(values: Uint32Array): number[] | undefined {
  const ends: number[] = [];
  for (let k = 1; k < values.length; k++) {
    if (values[k] !== values[k - 1] && SHORTEST_RUN * ends.push(k) > values.length) return undefined;
  }
  return values.length ? [...ends, values.length] : [];
}

/** In groups of eight, from the lowest bit. `bits` is at most 24. */
function packed(values: Uint32Array, bits: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8) * bits);
  let size = 0;
  let pending = 0;
  let filled = 0;
  for (let k = 0; k < values.length; k++) {
    pending |= values[k] << filled;
    for (filled += bits; filled >= 8; filled -= 8, pending >>>= 8) bytes[size++] = pending;
  }
  if (filled) bytes[size] = pending;
  return bytes;
}

export function writeHybrid(writer: ByteWriter, values: Uint32Array, bits: number): void {
  const ends = runEnds(values);
  if (!ends) {
    writer.appendVarInt(2 * Math.ceil(values.length / 8) + 1);
    writer.appendBytes(packed(values, bits));
    return;
  }
  for (const [k, end] of ends.entries()) {
    writer.appendVarInt(2 * (end - (ends[k - 1] ?? 0)));
    for (let shift = 0; shift < bits; shift += 8) writer.appendUint8((values[end - 1] >> shift) & 255);
  }
}
