import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { canonical } from "../../sweep/canonical.ts";
import { storedWarnings } from "../json.ts";
import type { Destination } from "../sink.ts";
import { distinct, METADATA_KEY, type Metadata } from "./schema.ts";

/** An `input` always has a value, and repeats itself; NaN in a `number` is a missing value. */
export type ColumnKind = "input" | "number" | "text";
export type Values = Float64Array | readonly (string | null)[];

const ELEMENTS: Record<ColumnKind, Omit<SchemaElement, "name">> = {
  input: { type: "DOUBLE", repetition_type: "REQUIRED" },
  number: { type: "DOUBLE", repetition_type: "OPTIONAL" },
  text: { type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "OPTIONAL" },
};

function sourceOf(name: string, kind: ColumnKind, values: Values): ColumnSource {
  if (!(values instanceof Float64Array)) return { name, data: values as string[], encoding: "RLE_DICTIONARY" };
  const data = values.includes(Number.NaN)
    ? Array.from(values, (value) => (Number.isNaN(value) ? null : value))
    : values;
  // Computed doubles hardly compress.
  return { name, data, encoding: "PLAIN", codec: kind === "input" ? "SNAPPY" : "UNCOMPRESSED" };
}

/** Writes each row group as it comes, and keeps only its place in the file. */
export class ParquetFile {
  private readonly bytes = new ByteWriter();
  private readonly writer: ParquetWriter;
  private readonly names: readonly string[];

  constructor(
    names: readonly string[],
    private readonly kinds: readonly ColumnKind[],
    private readonly out: Destination,
  ) {
    this.names = distinct(names);
    const schema = [
      { name: "root", num_children: names.length },
      ...this.names.map((name, k) => ({ name, ...ELEMENTS[kinds[k]] })),
    ];
    this.writer = new ParquetWriter({ writer: this.bytes, schema, statistics: false });
  }

  async add(columns: readonly Values[]): Promise<void> {
    const columnData = columns.map((values, k) => sourceOf(this.names[k], this.kinds[k], values));
    await this.writer.write({ columnData, rowGroupSize: columns[0].length, pageSize: 0 });
    await this.flush();
  }

  async end({ study, warnings, assessment }: Omit<Metadata, "format" | "version">): Promise<void> {
    const metadata: Metadata = {
      format: "episweep-result",
      version: 1,
      study: canonical(study),
      warnings: storedWarnings(warnings),
      assessment,
    };
    this.writer.kvMetadata = [{ key: METADATA_KEY, value: JSON.stringify(metadata) }];
    await this.writer.finish();
    await this.flush();
  }

  private async flush(): Promise<void> {
    await this.out.write(this.bytes.getBytes());
    this.bytes.index = 0;
  }
}
