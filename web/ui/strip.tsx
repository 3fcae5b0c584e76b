// The row under the bar: the editor's fold, the tabs, and undo.
import { signal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { VIEWS, type View } from "../state/session.ts";
import { change, textErrors, view } from "../state/store.ts";
import { earlier, later, redo, undo } from "../state/undo.ts";
import { Button } from "./fields.tsx";
import { Icon } from "./icons.tsx";

/** The ids of the result's column and of the editor's. */
export const PANEL = "result";
export const SOURCE = "source";
export const tabId = (of: View): string => `tab-${of}`;

/** At the width of layout.css where the editor takes the sliders' place, it starts folded. */
export const showsEditor = signal(!matchMedia("(width < 56rem)").matches);
/** On a phone the tab's settings take the sliders' place too, or one would lie screens below the other. */
export const showsSettings = signal(false);

function tune(): void {
  showsSettings.value = !showsSettings.value;
  showsEditor.value = false;
}

function show(next: View): void {
  if (next !== view.value) change({ view: next === "sweep" ? undefined : next });
}

function move(event: KeyboardEvent): void {
  const at = VIEWS.indexOf(view.value);
  const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % VIEWS.length, Home: 0, End: -1 }[event.key];
  // With Alt, an arrow is the back button.
  if (to === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  const next = VIEWS.at(to) as View;
  show(next);
  document.getElementById(tabId(next))?.focus();
}

export function Strip(): JSX.Element {
  // Mistakes are shown in the editor, as are those of a file that was just opened.
  useSignalEffect(() => {
    if (textErrors.value.length) showsEditor.value = true;
  });
  const fold = (): void => {
    showsEditor.value = !showsEditor.value;
  };
  return (
    <div class="strip">
      <button type="button" class="quiet fold" aria-expanded={showsEditor.value} aria-controls={SOURCE} onClick={fold}>
        <Icon name="pane" />
        {showsEditor.value ? "Hide equations" : "Show equations"}
      </button>
      <div class="tabs" role="tablist" aria-label="View" onKeyDown={move}>
        {VIEWS.map((each) => (
          <button
            key={each}
            id={tabId(each)}
            type="button"
            role="tab"
            aria-selected={view.value === each}
            aria-controls={PANEL}
            tabIndex={view.value === each ? 0 : -1}
            onClick={() => show(each)}
          >
            {each[0].toUpperCase() + each.slice(1)}
          </button>
        ))}
      </div>
      <button type="button" class="quiet tune" onClick={tune}>
        <Icon name="sliders" />
        {showsSettings.value ? "Show sliders" : "Show settings"}
      </button>
      <div class="steps">
        <Button icon="undo" label="Undo (Ctrl+Z)" disabled={!earlier.value.length} onClick={undo} />
        <Button icon="redo" label="Redo (Ctrl+Shift+Z)" disabled={!later.value.length} onClick={redo} />
      </div>
    </div>
  );
}
