// The list of models: the user's own, then the catalog.
import type { JSX } from "preact";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { attempt } from "../problems.ts";
import { keptId, openKept, removeKept, textOf } from "../state/kept.ts";
import { type Entry, entries } from "../state/shelf.ts";
import { catalogName, open, session, sessionFor, text } from "../state/store.ts";
import { Button } from "./fields.tsx";

const titleOf = (model: string): string => /^title: *(\S.*)/m.exec(model)?.[1] ?? "Untitled model";

/** With its date, since many have the title of the model that they began as. */
function nameOf({ session: stored, saved }: Entry): string {
  const title = (stored && attempt(() => titleOf(textOf(stored))).value) ?? "Unreadable model";
  const when = saved && new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return when ? `${title} · ${when}` : title;
}

function choose(key: string): void {
  const [entry, listed] = [entries.value.find(({ id }) => id === key), CATALOG.get(key)];
  if (entry) openKept(entry);
  else if (listed) open({ ...sessionFor(listed), view: session.value.view });
}

export function Chooser(): JSX.Element {
  const kept = entries.value.find(({ id }) => id === keptId.value);
  const chosen = kept?.id ?? catalogName.value ?? "";
  const remove = (): void => {
    if (confirm(`Remove "${titleOf(text.value)}" from this browser?`)) removeKept();
  };
  const take = ({ currentTarget }: { currentTarget: HTMLSelectElement }): void => {
    const key = currentTarget.value;
    // In case that it cannot be opened.
    currentTarget.value = chosen;
    choose(key);
  };
  return (
    <div class="chooser">
      <select aria-label="Model" value={chosen} onChange={take}>
        {(entries.value.length > 0 || !chosen) && (
          <optgroup label="Your models, kept in this browser">
            {entries.value.map((entry) => (
              <option key={entry.id} value={entry.id}>
                {nameOf(entry)}
              </option>
            ))}
            {!chosen && <option value="">{titleOf(text.value)}</option>}
          </optgroup>
        )}
        <optgroup key="catalog" label="Catalog">
          {[...CATALOG].map(([name, model]) => (
            <option key={name} value={name}>
              {titleOf(model)}
            </option>
          ))}
        </optgroup>
      </select>
      {kept && <Button icon="trash" label="Remove this model from the browser" onClick={remove} />}
    </div>
  );
}
