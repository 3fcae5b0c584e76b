import { type Imported, importModel } from "../../src/exchange/import.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { withPlaceholders, withStart } from "../starting/placeholders.ts";

/** The command line's advice, where the page has another way. */
const FIXES: Readonly<Record<string, string>> = {
  "needs-values": "each is given a placeholder, for you to replace in the editor",
  "no-infected": "name them above",
};

const forPage = (warning: Diagnostic): Diagnostic => ({ ...warning, fix: FIXES[warning.code] ?? warning.fix });

/** A model that loads: what has no value in the source has a placeholder. */
export async function imported(source: string, file: string, infected?: string[]): Promise<Imported> {
  const { text, names, warnings } = await importModel(source, { file, infected });
  const loading = withPlaceholders(text);
  const started = warnings.some(({ code }) => code === "no-start") ? withStart(loading) : loading;
  const standing = warnings.filter(({ code }) => code !== "no-start" || started === loading);
  return { text: started, names, warnings: standing.map(forPage) };
}
