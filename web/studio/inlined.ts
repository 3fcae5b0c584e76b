import { arrayReader } from "../../src/io/arrays.ts";
import { parseModel } from "../../src/model/parse.ts";
import { fileKey } from "../starting/reads.ts";

/** The model's text with the values of its data files in the place of each `read(...)`. All of them are given. */
export async function inlined(text: string, files: readonly File[]): Promise<string> {
  const contents = new Map<string, Uint8Array>();
  for (const file of files) contents.set(fileKey(file.name), new Uint8Array(await file.arrayBuffer()));
  return parseModel(text, "model", { readArray: arrayReader((path) => contents.get(fileKey(path)) as Uint8Array) })
    .text;
}
