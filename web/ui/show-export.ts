import { showDialog } from "./show-dialog.tsx";
import type { Subject } from "./subjects.ts";

export const showExport = (subject: Subject): Promise<void> =>
  showDialog(async () => (await import("./export.tsx")).Export, { subject });
