import { improveAxes } from "../state/axes.ts";
import type { Session } from "../state/session.ts";
import { open, session, sessionFor } from "../state/store.ts";

/** Opens a text that has no errors as a model of its own, by default in the tab that is shown. */
export function start(text: string, { fromOutside = false, view = session.value.view }: Start = {}): Promise<void> {
  open({ ...sessionFor(text), view }, { fromOutside, gesture: "file" });
  return improveAxes("file");
}

interface Start {
  readonly fromOutside?: boolean;
  readonly view?: Session["view"];
}
