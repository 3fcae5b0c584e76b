import { concatenate, uint32, utf8 } from "./bytes.ts";

export const PNG_SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function chunk(type: string, ...data: readonly Uint8Array[]): Uint8Array {
  const body = concatenate([utf8(type), ...data]);
  return concatenate([uint32(body.length - 4), body, uint32(crc32(body))]);
}

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
  /** False where the chunk is cut short or fails its checksum. */
  readonly intact: boolean;
}

export function* readChunks(png: Uint8Array): Generator<Chunk> {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  for (let at = PNG_SIGNATURE.length; at + 8 <= png.length; ) {
    const end = at + 8 + view.getUint32(at);
    yield {
      type: String.fromCharCode(...png.subarray(at + 4, at + 8)),
      data: png.subarray(at + 8, end),
      intact: end + 4 <= png.length && view.getUint32(end) === crc32(png.subarray(at + 4, end)),
    };
    at = end + 4;
  }
}
