// Each reader is loaded when a source needs it.

import { InputError } from "../model/diagnostic.ts";
import { type Language, languageOf } from "../model/language/foreign.ts";
import { parseModel } from "../model/parse.ts";
import type { Draft, Source } from "./draft.ts";

type Reader = (source: Source) => Draft;

const READERS: Partial<Record<Language, () => Promise<Reader>>> = {
  sbml: async () => (await import("./sbml/read.ts")).readSbml,
  latex: async () => (await import("./latex/read.ts")).readLatex,
  r: async () => (await import("./code/r.ts")).readR,
  python: async () => (await import("./code/python.ts")).readPython,
  matlab: async () => (await import("./code/matlab.ts")).readMatlab,
};

const EXTENSIONS = new Map<string, Language>([
  ["xml", "sbml"],
  ["sbml", "sbml"],
  ["tex", "latex"],
  ["r", "r"],
  ["py", "python"],
  ["m", "matlab"],
]);

export async function readerFor({ file, text }: Source): Promise<Reader> {
  const shown = /^\s*</.test(text) ? "sbml" : languageOf(text);
  // Mathematica's files have MATLAB's extension.
  const language =
    shown === "mathematica" ? shown : (EXTENSIONS.get(/\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? "") ?? shown);
  const reader = language && READERS[language];
  if (reader) return reader();
  // Its error shows our spelling.
  if (language) parseModel(text, file);
  const message = "this is not SBML, LaTeX, R, Python or MATLAB, as far as its name and its text show";
  const fix = "give it the extension .xml, .tex, .R, .py or .m; a model file needs no import";
  throw new InputError({ code: "unknown-language", message, fix, file });
}
