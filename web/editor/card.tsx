import "@fontsource-variable/jetbrains-mono/wght.css";
import "./editor.css";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../src/model/limits.ts";
import { model, textErrors } from "../state/store.ts";
import { useLoaded } from "../ui/lazy.ts";
import { scrolling } from "../ui/scrolling.ts";
import { Problems } from "../ui/text.tsx";
import { Advice } from "./advice.tsx";
import { Editor } from "./editor.ts";
import { SyntaxHelp } from "./help.tsx";

const PANES = { typeset: "Typeset", syntax: "Syntax" } as const;
type Pane = keyof typeof PANES;

/** In CSS pixels. In a lower window, such as a small laptop's, the text starts with the whole card. */
const ROOM_FOR_BOTH = 880;

const pane = signal<Pane | undefined>(innerHeight >= ROOM_FOR_BOTH ? "typeset" : undefined);

function Typeset(): JSX.Element {
  const { value: Equations, problems } = useLoaded(async () => (await import("./equations.tsx")).Equations) ?? {};
  if (!Equations) return <Problems severity="error" of={problems} />;
  return (
    <div class="equations">
      <Equations of={model.value} />
    </div>
  );
}

const PaneButton = ({ of }: { of: Pane }): JSX.Element => (
  <button
    type="button"
    aria-pressed={pane.value === of}
    onClick={() => {
      pane.value = pane.value === of ? undefined : of;
    }}
  >
    {PANES[of]}
  </button>
);

export function ModelCard(): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  useLayoutEffect(() => {
    const made = new Editor(parent.current as HTMLElement);
    setEditor(made);
    return () => made.end();
  }, []);
  const errors = textErrors.value;
  const { states, parameters } = model.value;
  return (
    <section class="card model" aria-label="Model editor">
      <header>
        <h2>Model</h2>
        {errors.length ? (
          <span class="badge bad">{counted(errors.length, "error")}</span>
        ) : (
          <span class="hint">
            {counted(states.length, "state")}, {counted(parameters.length, "parameter")}
          </span>
        )}
        <div class="panes">
          <PaneButton of="typeset" />
          <PaneButton of="syntax" />
        </div>
      </header>
      <div class="sides">
        <div ref={parent} class="editor" />
        <div key={pane.value} class={`beside ${pane.value ?? ""}`} {...scrolling("Notes on the text")}>
          {editor && <Advice editor={editor} />}
          {pane.value === "syntax" && <SyntaxHelp />}
          {pane.value === "typeset" && !errors.length && <Typeset />}
        </div>
      </div>
    </section>
  );
}
