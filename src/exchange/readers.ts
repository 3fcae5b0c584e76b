// Each reader is loaded when a source needs it.

import { InputError } from "../model/diagnostic.ts";
import type { Draft, Source } from "./draft.ts";

type Reader = (source: Source) => Draft;

const READERS: Readonly<Record<string, () => Promise<Reader>>> = {
  xml: async () => (await import("./sbml/read.ts")).readSbml,
};

export async function readerFor({ file }: Source): Promise<Reader> {
  const reader = READERS[file.replace(/.*\./, "").toLowerCase()];
  if (!reader) throw new InputError({ code: "unknown-language", message: "its language is not known", file });
  return reader();
}
