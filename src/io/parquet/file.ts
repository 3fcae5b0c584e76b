import type { SchemaElement } from "hyparquet";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { canonical } from "../../run/canonical.ts";
import { storedWarnings } from "../json.ts";
import type { Destination } from "../sink.ts";
import { isText, type Values, writeChunk } from "./pages.ts";
import { distinct, METADATA_KEY, type Metadata } from "./schema.ts";

export interface ColumnData extends Values {
  /** It may have missing values, in this row group or in another. */
  readonly optional?: boolean;
}

/** In bytes. Arrow refuses a string of over 100 MB in a footer, and every reader parses all of it. */
const LARGEST_STUDY = 16e6;

const elementOf = (name: string, data: ColumnData): SchemaElement => ({
  name,
  repetition_type: data.optional ? "OPTIONAL" : "REQUIRED",
  ...(isText(data) ? { type: "BYTE_ARRAY", converted_type: "UTF8" } : { type: "DOUBLE" }),
});

/** Writes each row group as it comes, and keeps only its place in the file. */
export class ParquetFile {
  private readonly bytes = new ByteWriter();
  private readonly writer = new ParquetWriter({ writer: this.bytes, schema: [] });

  constructor(
    private readonly names: readonly string[],
    private readonly out: Destination,
    private readonly largestStudy = LARGEST_STUDY,
  ) {}

  async add(data: readonly ColumnData[]): Promise<void> {
    const { bytes, writer } = this;
    const elements = distinct(this.names).map((name, k) => elementOf(name, data[k]));
    const columns = elements.map((element, k) => ({ file_offset: 0n, meta_data: writeChunk(bytes, element, data[k]) }));
    const size = columns.reduce((sum, { meta_data }) => sum + meta_data.total_uncompressed_size, 0n);
    const rows = BigInt(data[0].numbers.length);
    writer.schema = [{ name: "root", num_children: elements.length }, ...elements];
    writer.row_groups.push({ columns, total_byte_size: size, num_rows: rows });
    writer.num_rows += rows;
    await this.flush();
  }

  async end({ study, warnings, assessment }: Omit<Metadata, "format" | "version">): Promise<void> {
    const text = new TextEncoder().encode(JSON.stringify(canonical(study)));
    const isLarge = text.length > this.largestStudy;
    // Readers skip whatever lies between the last row group and the footer.
    const studyAt = isLarge ? ([this.bytes.offset, text.length] as const) : undefined;
    if (isLarge) this.bytes.appendBytes(text);
    const metadata: Metadata = {
      format: "episweep-result",
      version: isLarge ? 2 : 1,
      studyAt,
      study: canonical(isLarge ? { ...study, table: undefined, data: undefined } : study),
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
