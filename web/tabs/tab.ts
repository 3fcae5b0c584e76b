import type { ComponentType } from "preact";
import type { Subject } from "../ui/subjects.ts";

/** What a tab adds to the model and its values, which all tabs share. */
export interface Tab {
  /** Its settings above the sliders, and those below them. */
  readonly Settings?: ComponentType;
  readonly More?: ComponentType;
  readonly Result: ComponentType;
  /** What the Export button offers. */
  subject(): Subject;
}
