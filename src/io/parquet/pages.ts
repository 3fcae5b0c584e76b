// Column chunks straight from typed arrays. hyparquet-writer's own go value by value, which costs ten times
// what a cell of R0 does. These parts of it are not its main API, so its version is pinned.
import type { ColumnMetaData, PageHeader, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";

/** Doubles, or with `words` indices into those. NaN is a missing value. */
export interface Values {
  readonly numbers: Float64Array;
  readonly words?: readonly string[];
}

function hybrid(writer: ByteWriter, numbers: Float64Array, bits: number): Uint8Array {
  writeRleBitPackedHybrid(writer, numbers, bits);
  return writer.getBytes();
}

/** The numbers that are there, and the levels that say which those are. */
function split(numbers: Float64Array, isOptional: boolean): [present: Float64Array, levels: Uint8Array] {
  if (!isOptional) return [numbers, new Uint8Array()];
  const [present, levels] = [new Float64Array(numbers.length), new Float64Array(numbers.length)];
  let count = 0;
  for (let k = 0; k < numbers.length; k++) {
    if (Number.isNaN(numbers[k])) continue;
    levels[k] = 1;
    present[count++] = numbers[k];
  }
  return [present.subarray(0, count), hybrid(new ByteWriter(), levels, 1)];
}

function indexBytes(indices: Float64Array, words: number): Uint8Array {
  const [writer, bits] = [new ByteWriter(), 32 - Math.clz32(words)];
  writer.appendUint8(bits);
  return hybrid(writer, indices, bits);
}

function writeDictionary(writer: ByteWriter, words: readonly string[]): void {
  const [page, encoder] = [new ByteWriter(), new TextEncoder()];
  writePlain(
    page,
    words.map((word) => encoder.encode(word)),
    "BYTE_ARRAY",
    undefined,
  );
  const header = { num_values: words.length, encoding: "PLAIN" } as const;
  writePageHeader(writer, {
    type: "DICTIONARY_PAGE",
    uncompressed_page_size: page.offset,
    compressed_page_size: page.offset,
    dictionary_page_header: header,
  });
  writer.appendBytes(page.getBytes());
}

/** As one page. Only doubles that are never missing are compressed: they are inputs, which repeat, and results hardly do. */
export function writeChunk(
  writer: ByteWriter,
  { name, repetition_type }: SchemaElement,
  { numbers, words }: Values,
): ColumnMetaData {
  const start = writer.offset;
  if (words) writeDictionary(writer, words);
  const [present, levels] = split(numbers, repetition_type === "OPTIONAL");
  const plain = words
    ? indexBytes(present, words.length)
    : new Uint8Array(present.buffer, present.byteOffset, present.byteLength);
  const isPacked = !words && repetition_type === "REQUIRED";
  const body = isPacked ? snappyCompress(plain) : plain;
  const [dataStart, encoding] = [writer.offset, words ? "RLE_DICTIONARY" : "PLAIN"] as const;
  const header: PageHeader = {
    type: "DATA_PAGE_V2",
    uncompressed_page_size: levels.length + plain.length,
    compressed_page_size: levels.length + body.length,
    data_page_header_v2: {
      num_values: numbers.length,
      num_nulls: numbers.length - present.length,
      num_rows: numbers.length,
      encoding,
      definition_levels_byte_length: levels.length,
      repetition_levels_byte_length: 0,
      is_compressed: isPacked,
    },
  };
  writePageHeader(writer, header);
  writer.appendBytes(levels);
  writer.appendBytes(body);
  return {
    type: words ? "BYTE_ARRAY" : "DOUBLE",
    encodings: ["RLE", "PLAIN", ...(words ? [encoding] : [])],
    path_in_schema: [name],
    codec: isPacked ? "SNAPPY" : "UNCOMPRESSED",
    num_values: BigInt(numbers.length),
    total_compressed_size: BigInt(writer.offset - start),
    total_uncompressed_size: BigInt(writer.offset - start + plain.length - body.length),
    data_page_offset: BigInt(dataStart),
    dictionary_page_offset: words && BigInt(start),
  };
}
