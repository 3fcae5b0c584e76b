import { type Bitmap, concatenate, uint16, uint32, utf8 } from "./bytes.ts";

const CLEAR = 256;
const END = 257;
const ROWS_PER_STRIP = 64;

/** LZW as in section 13 of TIFF 6.0: codes of 9 to 12 bits, high bit first, that widen one code early. */
function compress(data: Uint8Array, table: Uint16Array): Uint8Array {
  const output = new Uint8Array(2 * data.length + 8);
  const entries: number[] = [];
  let [length, pending, pendingBits, bits] = [0, 0, 0, 9];
  const write = (code: number): void => {
    pending = (pending << bits) | code;
    for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8) output[length++] = pending >>> (pendingBits - 8);
  };
  const clear = (): void => {
    write(CLEAR);
    for (const key of entries.splice(0)) table[key] = 0;
    bits = 9;
  };
  const add = (key: number): void => {
    const code = END + entries.push(key);
    table[key] = code;
    if (code === 4093) clear();
    else if (code + 1 === 1 << bits) bits++;
  };
  clear();
  let prefix = data[0];
  for (let i = 1; i < data.length; i++) {
    const key = (prefix << 8) | data[i];
    if (table[key]) {
      prefix = table[key];
    } else {
      write(prefix);
      add(key);
      prefix = data[i];
    }
  }
  write(prefix);
  // The reader adds an entry after the last code too, and may widen its codes for it.
  add(0);
  write(END);
  if (pendingBits) output[length++] = pending << (8 - pendingBits);
  for (const key of entries) table[key] = 0;
  // Whatever follows a strip must start on an even offset.
  return output.slice(0, length + (length % 2));
}

/** Predictor 2: each sample as its difference from the one to its left. */
function differenced(rows: Uint8Array, stride: number): Uint8Array {
  const result = rows.slice();
  for (let start = 0; start < rows.length; start += stride) {
    for (let i = start + 3; i < start + stride; i++) result[i] = rows[i] - rows[i - 3];
  }
  return result;
}

/** Baseline RGB without alpha. */
export function encodeTiff({ width, height, pixels }: Bitmap, dpi: number): Uint8Array {
  const table = new Uint16Array(4096 << 8);
  const stripBytes = 3 * width * ROWS_PER_STRIP;
  const parts: Uint8Array[] = [];
  let end = 8;
  const append = (bytes: Uint8Array): number => {
    parts.push(bytes);
    end += bytes.length;
    return end - bytes.length;
  };
  const strips = Array.from({ length: Math.ceil(height / ROWS_PER_STRIP) }, (_, i) =>
    compress(differenced(pixels.subarray(i * stripBytes, (i + 1) * stripBytes), 3 * width), table),
  );
  const field = (tag: number, type: number, count: number, value: Uint8Array): Uint8Array => {
    const inline = value.length > 4 ? uint32(append(value)) : concatenate([value, new Uint8Array(4 - value.length)]);
    return concatenate([uint16(tag, type), uint32(count), inline]);
  };
  const shorts = (tag: number, ...values: number[]): Uint8Array => field(tag, 3, values.length, uint16(...values));
  const longs = (tag: number, ...values: number[]): Uint8Array => field(tag, 4, values.length, uint32(...values));
  const resolution = (tag: number): Uint8Array => field(tag, 5, 1, uint32(Math.round(100 * dpi), 100));
  const fields = [
    longs(256, width),
    longs(257, height),
    shorts(258, 8, 8, 8), // BitsPerSample
    shorts(259, 5), // Compression: LZW
    shorts(262, 2), // PhotometricInterpretation: RGB
    longs(273, ...strips.map(append)), // StripOffsets
    shorts(277, 3), // SamplesPerPixel
    longs(278, ROWS_PER_STRIP),
    longs(279, ...strips.map((strip) => strip.length)), // StripByteCounts
    resolution(282),
    resolution(283),
    shorts(284, 1), // PlanarConfiguration: interleaved
    shorts(296, 2), // ResolutionUnit: inch
    shorts(317, 2), // Predictor
  ];
  return concatenate([utf8("MM\0*"), uint32(end), ...parts, uint16(fields.length), ...fields, uint32(0)]);
}
