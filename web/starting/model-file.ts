// Opens a model file, or offers to import a file in another language.

import { decodeText } from "../../src/model/decode.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { parseModel } from "../../src/model/parse.ts";
import { attempt } from "../problems.ts";
import { checkSize } from "../state/file-size.ts";
import { open, session, sessionFor, study } from "../state/store.ts";
import { forgetData } from "./data-files.ts";
import { importable } from "./importable.ts";
import { offerImport } from "./offer.ts";
import { start } from "./start.ts";

const SOURCE = /\.(xml|sbml|tex|r|py|m)$/i;

export async function openModel(file: File): Promise<void> {
  // Four bytes to a character at most.
  checkSize(file, 4 * LIMITS.modelSize);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  const { problems } = attempt(() => parseModel(text, file.name));
  if (!problems) return start(text, { fromOutside: true });
  if (problems.some(({ code }) => code === "not-text" || code === "limit")) throw new InputError(...problems);
  if (SOURCE.test(file.name) || importable(text)) return offerImport({ source: text, file: file.name });
  forgetData();
  // Mistakes are best mended in the editor. Once they are, no setting of the model before must carry over.
  open({ ...sessionFor(study.value.model), view: session.value.view, draft: text }, { fromOutside: true });
}
