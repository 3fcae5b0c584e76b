// Column chunks straight from typed arrays. hyparquet-writer's own go value by value, which costs ten times
// what a cell of R0 does. These parts of it are not its main API, so its version is pinned.

import type { ColumnMetaData, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import { writeHybrid } from "./hybrid.ts";

/** Doubles, or indices into a `dictionary` of words or doubles. NaN is a missing value. */
export interface Values {
  readonly numbers: Float64Array | Uint8Array;
  readonly dictionary?: readonly string[] | Float64Array;
}

export const isText = ({ dictionary }: Values): boolean => Array.isArray(dictionary);

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The numbers that are there, and the levels that say which those are. */
function split(numbers: Values["numbers"]): [present: Values["numbers"], levels: Uint8Array] {
  const [levels, writer] = [new Uint8Array(numbers.length).fill(1), new ByteWriter()];
  const present = numbers.includes(Number.NaN) ? new Float64Array(numbers.length) : numbers;
  let count = present === numbers ? numbers.length : 0;
  for (let k = count; k < numbers.length; k++) {
    if (Number.isNaN(numbers[k])) levels[k] = 0;
    else present[count++] = numbers[k];
  }
  writeHybrid(writer, new Uint32Array(levels), 1);
  return [present.subarray(0, count), writer.getBytes()];
}

function indexBytes(indices: Values["numbers"], entries: number): Uint8Array {
  const [writer, bits] = [new ByteWriter(), 32 - Math.clz32(entries)];
  writer.appendUint8(bits);
  writeHybrid(writer, new Uint32Array(indices), bits);
  return writer.getBytes();
}

function writeDictionary(writer: ByteWriter, entries: readonly string[] | Float64Array): void {
  const [page, encoder] = [new ByteWriter(), new TextEncoder()];
  if (entries instanceof Float64Array) page.appendBytes(bytesOf(entries));
  else
    writePlain(
      page,
      entries.map((word) => encoder.encode(word)),
      "BYTE_ARRAY",
      undefined,
    );
  writePageHeader(writer, {
    type: "DICTIONARY_PAGE",
    uncompressed_page_size: page.offset,
    compressed_page_size: page.offset,
    dictionary_page_header: { num_values: entries.length, encoding: "PLAIN" },
  });
  writer.appendBytes(page.getBytes());
}

/** As one page, and not compressed: what repeats has a dictionary, and computed doubles hardly shrink. */
export function writeChunk(
  writer: ByteWriter,
  { name, type = "DOUBLE", repetition_type }: SchemaElement,
  { numbers, dictionary }: Values,
): ColumnMetaData {
  const start = writer.offset;
  if (dictionary) writeDictionary(writer, dictionary);
  const [present, levels] = repetition_type === "OPTIONAL" ? split(numbers) : [numbers, new Uint8Array()];
  const body = dictionary ? indexBytes(present, dictionary.length) : bytesOf(present);
  const [dataStart, encoding] = [writer.offset, dictionary ? "RLE_DICTIONARY" : "PLAIN"] as const;
  writePageHeader(writer, {
    type: "DATA_PAGE_V2",
    uncompressed_page_size: levels.length + body.length,
    compressed_page_size: levels.length + body.length,
    data_page_header_v2: {
      num_values: numbers.length,
      num_nulls: numbers.length - present.length,
      num_rows: numbers.length,
      encoding,
      definition_levels_byte_length: levels.length,
      repetition_levels_byte_length: 0,
      is_compressed: false,
    },
  });
  writer.appendBytes(levels);
  writer.appendBytes(body);
  return {
    type,
    encodings: ["RLE", "PLAIN", ...(dictionary ? [encoding] : [])],
    path_in_schema: [name],
    codec: "UNCOMPRESSED",
    num_values: BigInt(numbers.length),
    total_compressed_size: BigInt(writer.offset - start),
    total_uncompressed_size: BigInt(writer.offset - start),
    data_page_offset: BigInt(dataStart),
    dictionary_page_offset: dictionary && BigInt(start),
  };
}
