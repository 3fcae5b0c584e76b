// What is wrong with the text or still missing from it, and the shortest way to mend that.

import type { JSX } from "preact";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { spelledName } from "../../src/model/names.ts";
import { listed } from "../../src/model/settable.ts";
import { dataFiles, dataProblems } from "../starting/data-files.ts";
import { importable } from "../starting/importable.ts";
import { offerImport } from "../starting/offer.ts";
import { gapsIn, placeholdersIn, withPlaceholders, withValues } from "../starting/placeholders.ts";
import { openFiles } from "../state/drop.ts";
import { study, text, textErrors } from "../state/store.ts";
import { Button, FileButton } from "../ui/fields.tsx";
import { Name, Problem } from "../ui/text.tsx";
import type { Editor } from "./editor.ts";

/** Names that fit on a button. */
const MOST_NAMES = 6;

interface Props {
  readonly editor: Editor;
}

function Mistakes({ editor, of }: Props & { of: readonly Diagnostic[] }): JSX.Element | null {
  if (!of.length) return null;
  return (
    <div role="alert">
      <ul class="mistakes">
        {of.map((error, k) => (
          <li key={k}>
            <button type="button" onClick={() => error.span && editor.reveal(error.span)}>
              <Problem of={error} />
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Missing({ editor }: Props): JSX.Element | null {
  const names = gapsIn(textErrors.value).map(({ name }) => name);
  if (!names.length) return null;
  const add = (): void => {
    editor.rewrite(withPlaceholders);
    const [first] = placeholdersIn(text.value);
    if (first) editor.reveal(first.span);
  };
  return (
    <div class="offer">
      <Button kind="primary" icon="plus" onClick={add}>
        Add {names.length > 1 ? "placeholders" : "a placeholder"} for {listed(names, MOST_NAMES)}
      </Button>
    </div>
  );
}

function Placeholders({ editor }: Props): JSX.Element | null {
  const marked = placeholdersIn(text.value);
  if (!marked.length) return null;
  const set = new Map(Object.entries(study.value.set));
  const moved = marked.flatMap(({ name }) => (set.has(spelledName(name)) ? name : []));
  return (
    <div class="offer caution" role="note">
      <p>
        <strong>These values are placeholders,</strong> so the results mean nothing yet. Choose each and type its value.
      </p>
      <div class="links">
        {marked.map(({ name, span }) => (
          <Button key={span.line} label={`Set ${name}`} onClick={() => editor.reveal(span)}>
            <Name of={name} />
          </Button>
        ))}
      </div>
      {moved.length > 0 && (
        <Button onClick={() => editor.rewrite((typed) => withValues(typed, set))}>
          Keep the sliders' values of {listed(moved, MOST_NAMES)}
        </Button>
      )}
    </div>
  );
}

function DataFiles(): JSX.Element | null {
  const files = dataFiles.value;
  if (!files.length) return null;
  const missing = files.flatMap(({ path, file }) => (file ? [] : path));
  const there = files.flatMap(({ path, file }) => (file ? path : []));
  return (
    <div class="offer" role="status">
      <p>
        {missing.length > 0 && <strong>Still missing: {listed(missing)}. </strong>}
        {there.length > 0 && `Received: ${listed(there)}. `}
        Drop the model's data files on the page, and their values are written into its text.
      </p>
      <FileButton onFiles={openFiles}>Choose data files</FileButton>
    </div>
  );
}

export function Advice({ editor }: Props): JSX.Element {
  const errors = textErrors.value;
  const language = errors[0]?.code === "foreign-text" && importable(text.value);
  if (language)
    return (
      <div class="offer" role="status">
        <p>This looks like {language}, which can be turned into a model.</p>
        <Button kind="primary" onClick={() => offerImport({ source: text.value })}>
          Import it
        </Button>
      </div>
    );
  return (
    <>
      <DataFiles />
      <Missing editor={editor} />
      <Mistakes editor={editor} of={dataProblems.value ?? errors.filter(({ code }) => code !== "no-files")} />
      <Placeholders editor={editor} />
    </>
  );
}
