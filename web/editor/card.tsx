import "@fontsource-variable/jetbrains-mono/wght.css";
import "./editor.css";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { model, textErrors } from "../state/store.ts";
import { Problem } from "../ui/text.tsx";
import { Editor } from "./editor.ts";
import { Equations } from "./equations.tsx";

export function ModelCard(): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<Editor | undefined>(undefined);
  useLayoutEffect(() => {
    editor.current = new Editor(parent.current as HTMLElement);
  }, []);
  const errors = textErrors.value;
  const { states, parameters } = model.value;
  const counted = (count: number, what: string): string => `${count} ${what}${count === 1 ? "" : "s"}`;
  return (
    <section class="card model" aria-label="Equations">
      <header>
        <h2>Model</h2>
        {errors.length ? (
          <span class="badge bad">{counted(errors.length, "error")}</span>
        ) : (
          <span class="hint">
            {counted(states.length, "state")}, {counted(parameters.length, "parameter")}
          </span>
        )}
      </header>
      <div class="sides">
        <div ref={parent} class="editor" />
        <div class="beside">
          {errors.length > 0 && (
            <ul class="mistakes" role="alert">
              {errors.map((error, k) => (
                <li key={k}>
                  <button type="button" onClick={() => error.span && editor.current?.reveal(error.span)}>
                    <Problem of={error} />
                  </button>
                </li>
              ))}
            </ul>
          )}
          <div class={`equations${errors.length ? " stale" : ""}`}>
            <Equations of={model.value} />
          </div>
        </div>
      </div>
    </section>
  );
}
