import { type Language, languageOf } from "../../src/model/language/foreign.ts";
import { parseModel } from "../../src/model/parse.ts";
import { attempt } from "../problems.ts";

const NAMES: Partial<Record<Language, string>> = {
  sbml: "SBML",
  latex: "LaTeX",
  r: "R code",
  python: "Python code",
  matlab: "MATLAB code",
};

/** What people call its language, if the importer reads that. */
export function importable(text: string): string | undefined {
  const language = languageOf(text);
  return language && attempt(() => parseModel(text)).problems ? NAMES[language] : undefined;
}
