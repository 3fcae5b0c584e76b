// Shows what a source becomes, before anything on the page changes.

import "./starting.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { Queue, useAnswer } from "../ui/answer.ts";
import { Button, Field } from "../ui/fields.tsx";
import { Modal } from "../ui/modal.tsx";
import { Problems } from "../ui/text.tsx";
import { importable } from "./importable.ts";
import { start } from "./start.ts";

export interface ImportProps {
  readonly source: string;
  /** Its extension tells the language. */
  readonly file?: string;
  /** Puts the source into the editor after all. */
  onPaste?(): void;
}

const queue = new Queue();
/** A pause in typing, after which the source is read. */
const PAUSE_MS = 200;
/** Characters. A browser takes seconds to lay out more in a field. */
const LONGEST_SHOWN = 200_000;
/** The page's problems name no file that is called so. */
const UNNAMED = "model";

const renamed = (names: Readonly<Record<string, string>>): Diagnostic[] =>
  Object.entries(names).map(([from, to]) => ({ code: "renamed", message: `${from} is now ${to}` }));

export function ImportDialog({ source: given, file = UNNAMED, onPaste }: ImportProps): JSX.Element {
  const [source, setSource] = useState(given);
  const [infected, setInfected] = useState("");
  const names = infected.split(/[, ]+/).filter(Boolean);
  const { outcome, isBusy } = useAnswer(
    queue,
    async (remote) => (source.trim() ? remote.imported(source, file, names.length ? names : undefined) : undefined),
    [source, infected],
    PAUSE_MS,
  );
  const { value, problems } = outcome ?? {};
  const [what] = useState(() => (file === UNNAMED ? (importable(given) ?? "a model") : file));
  return (
    <Modal title={`Import ${what}`} class="importing">
      {(closing) => (
        <>
          <div class="pair">
            <label class="stack">
              <span>LaTeX, R, Python, MATLAB or SBML. Code is read, and never run.</span>
              <textarea
                aria-label="Source to import"
                placeholder="Paste the equations or the script here."
                autofocus={!given}
                spellcheck={false}
                readOnly={source.length > LONGEST_SHOWN}
                value={source.slice(0, LONGEST_SHOWN)}
                onInput={({ currentTarget }) => setSource(currentTarget.value)}
              />
            </label>
            <label class="stack" aria-busy={isBusy}>
              <span>The model that it gives</span>
              <textarea aria-label="Imported model" readOnly value={value?.text.slice(0, LONGEST_SHOWN) ?? ""} />
            </label>
          </div>
          <footer class="stack">
            <div class="row">
              <Field
                label="Infected compartments"
                caption="Infected compartments"
                text={infected}
                placeholder={/^infected: ([^#\n]*)/m.exec(value?.text ?? "")?.[1].trim() ?? "E, I"}
                onCommit={setInfected}
              />
            </div>
            <Problems severity="error" title="This cannot be imported" of={problems} />
            <Problems severity="warning" of={value && [...value.warnings, ...renamed(value.names)]} />
            <div class="row choices">
              <p class="hint">The model that is open now stays in the list of models.</p>
              {onPaste && <Button onClick={closing(onPaste)}>Paste as plain text</Button>}
              <Button
                kind="primary"
                disabled={!value || isBusy}
                onClick={closing(() => value && start(value.text, { fromOutside: true }))}
              >
                Open as a new model
              </Button>
            </div>
          </footer>
        </>
      )}
    </Modal>
  );
}
