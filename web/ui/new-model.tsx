import type { JSX } from "preact";
import { Button } from "./fields.tsx";
import { showDialog } from "./show-dialog.tsx";

const choose = (): Promise<void> => showDialog(async () => (await import("../starting/templates.tsx")).Templates, {});

export const NewModel = (): JSX.Element => (
  <Button icon="plus" label="New model" onClick={choose}>
    New model
  </Button>
);
