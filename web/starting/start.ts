import { improveAxes } from "../state/axes.ts";
import type { Session } from "../state/session.ts";
import { open, session, sessionFor } from "../state/store.ts";
import { PANEL } from "../ui/strip.tsx";

interface Start {
  readonly fromOutside?: boolean;
  readonly view?: Session["view"];
}

/** Opens a text that has no errors as a model of its own, by default in the tab that is shown. */
export function start(text: string, { fromOutside = false, view = session.value.view }: Start = {}): Promise<void> {
  open({ ...sessionFor(text), view }, { fromOutside, gesture: "file" });
  document.getElementById(PANEL)?.scrollTo(0, 0);
  return improveAxes("file");
}
