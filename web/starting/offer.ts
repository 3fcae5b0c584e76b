// Offers the import. The dialog is loaded when it is first needed.

import { showDialog } from "../ui/show-dialog.tsx";
import type { ImportProps } from "./import.tsx";
import { importable } from "./importable.ts";

export const offerImport = (props: ImportProps): Promise<void> =>
  showDialog(async () => (await import("./import.tsx")).ImportDialog, props);

/** True if it took the paste, which then leaves the user's text alone. */
export function offerPasted(event: ClipboardEvent, paste?: (text: string) => void): boolean {
  const source = event.clipboardData?.getData("text/plain") ?? "";
  const language = importable(source);
  // One line of code is a part of a model, not a whole one.
  if (!language || (language.endsWith("code") && !source.trim().includes("\n"))) return false;
  void offerImport({ source, onPaste: paste && (() => paste(source)) });
  return true;
}
