// Knows what the importer can read, and offers it. The dialog is loaded when it is first needed.

import { type Language, languageOf } from "../../src/model/language/foreign.ts";
import { parseModel } from "../../src/model/parse.ts";
import { attempt } from "../problems.ts";
import { showDialog } from "../ui/show-dialog.tsx";
import type { ImportProps } from "./import.tsx";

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

export const offerImport = (props: ImportProps): Promise<void> =>
  showDialog(async () => (await import("./import.tsx")).ImportDialog, props);

/** True if it took the paste, which then leaves the user's text alone. */
export function offerPasted(event: ClipboardEvent, paste: (text: string) => void): boolean {
  const source = event.clipboardData?.getData("text/plain") ?? "";
  const language = importable(source);
  // One line of code is a part of a model, not a whole one.
  if (!language || (language.endsWith("code") && !source.trim().includes("\n"))) return false;
  void offerImport({ source, onPaste: () => paste(source) });
  return true;
}
