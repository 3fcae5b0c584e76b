// The study and the summary in a Parquet file, for which no row is read.

import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync } from "hyparquet";
import { InputError } from "../../model/diagnostic.ts";
import { within } from "../option-values.ts";
import { checkVersion } from "../version.ts";
import { METADATA_KEY, type Metadata } from "./schema.ts";

export function refuse(file: string, message: string, fix = "use the file as episweep wrote it"): never {
  throw new InputError({ code: "bad-result", file, message, fix });
}

async function studyIn(path: string, file: AsyncBuffer, [offset, length]: readonly [number, number]): Promise<unknown> {
  try {
    return JSON.parse(new TextDecoder().decode(await file.slice(offset, Math.min(file.byteLength, offset + length))));
  } catch {
    return refuse(path, "its study was too large for the file's metadata, and was lost when another program saved it");
  }
}

/** An error of the system, which has a `syscall`, is left for the caller to word. */
export async function readFooter<S>(
  path: string,
  file: AsyncBuffer,
  readStudy: (input: unknown) => S,
): Promise<{ footer: FileMetaData; metadata: Metadata<S> }> {
  let [footer, metadata]: [FileMetaData?, Metadata?] = [];
  try {
    footer = await parquetMetadataAsync(file);
    metadata = JSON.parse(footer.key_value_metadata?.find(({ key }) => key === METADATA_KEY)?.value ?? "null");
  } catch (error) {
    if ((error as { syscall?: string }).syscall) throw error;
    refuse(path, "this is not a whole Parquet file");
  }
  if (metadata?.format !== "episweep-result") refuse(path, "this Parquet file holds no episweep study");
  const { version, studyAt, study } = metadata;
  within(path, () => checkVersion("result", version, 2));
  const stored = studyAt ? await studyIn(path, file, studyAt) : study;
  return { footer, metadata: { ...metadata, study: within(path, () => readStudy(stored)) } };
}
