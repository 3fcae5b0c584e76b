// Keeps the session on the shelf while its model is the user's own, and knows which entry it belongs to.
import { batch, signal } from "@preact/signals";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { attempt } from "../problems.ts";
import type { Session } from "./session.ts";
import { discard, type Entry, entries, newId, readShelf, sessionIn, shelve, storedAt } from "./shelf.ts";
import { arrivals, firstSession, notice, open, session, watchers } from "./store.ts";
import { UNDOING } from "./undo.ts";

/** Storage is written on the page's own thread, so not at every move of a slider. */
const SPACING_MS = 400;
/** Losing fewer lines than this is an edit, however short the model. */
const FEWEST_REPLACED = 3;

/** The entry that the session is saved to. */
export const keptId = signal<string | undefined>(undefined);

/** Each entry as this tab last read or wrote it. One that differs now is another tab's work. */
const seen = new Map<string, { readonly json: string; readonly session: Session }>();
let timer: ReturnType<typeof setTimeout> | undefined;

export const textOf = ({ draft, study }: Session): string => draft ?? study.model;
const isOwn = (of: Session): boolean => ![...CATALOG.values()].includes(textOf(of));

const sorted = (_: string, value: unknown): unknown =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
const contentOf = (of?: Session): string => JSON.stringify({ ...of, view: undefined }, sorted);

/** Most of the text is gone at once, as when another model is pasted over it. */
function isReplaced(before: Session, after: Session): boolean {
  const [lines, now] = [before, after].map((each) => textOf(each).split("\n").filter(Boolean));
  const staying = new Set(now);
  const lost = lines.filter((line) => !staying.has(line)).length;
  return lost >= FEWEST_REPLACED && lost > lines.length / 2;
}

function adopt({ id, json }: Pick<Entry, "id" | "json">, as: Session): void {
  seen.set(id, { json, session: as });
  keptId.value = id;
}

function keep(now: Session): void {
  clearTimeout(timer);
  timer = undefined;
  const id = keptId.peek() ?? "";
  const last = seen.get(id);
  if (last && contentOf(last.session) === contentOf(now)) return;
  const continues = last && last.json === storedAt(id) && !isReplaced(last.session, now);
  if (isOwn(now)) {
    const target = continues ? id : newId();
    adopt({ id: target, json: shelve(target, { ...now, view: undefined }) }, now);
  } else {
    // An edit of a catalog model was taken back.
    if (continues) discard(id);
    keptId.value = undefined;
  }
}

/** Finds the entry of a session that has just come. One from the past goes on in the entry that has its text. */
function recognise(now: Session, isReturn: boolean): void {
  keptId.value = undefined;
  if (!isOwn(now)) return;
  const content = contentOf(now);
  const twin = entries.peek().findLast((entry) => contentOf(entry.session) === content);
  if (twin) adopt(twin, now);
  else if (isReturn) keptId.value = [...seen].findLast(([, last]) => textOf(last.session) === textOf(now))?.[0];
}

/** Comes with its values and settings, in the tab that is in view. */
export function openKept(entry: Entry): void {
  const { value, problems } = attempt(() => sessionIn(entry));
  if (problems) {
    const action = { label: "Remove it", run: () => discard(entry.id) };
    notice.value = { title: "This model could not be opened", problems, action };
    return;
  }
  batch(() => {
    open({ ...value, view: session.peek().view }, { fromOutside: true });
    adopt(entry, value);
  });
}

/** Removes the model in view, and shows the page's first in its place. */
export function removeKept(): void {
  // Up to date first, or leaving it would store it anew.
  keep(session.peek());
  const id = keptId.peek();
  open({ ...firstSession(), view: session.peek().view });
  if (!id) return;
  discard(id);
  seen.delete(id);
}

export function followKept(): void {
  const flush = (): void => void (timer === undefined || keep(session.peek()));
  readShelf();
  recognise(session.peek(), false);
  watchers.add((gesture) => {
    // Stepping back through earlier texts neither wears down the entry nor fills the list.
    if (gesture !== UNDOING || keptId.peek()) timer ??= setTimeout(flush, SPACING_MS);
  });
  arrivals.add((left, isReturn) => {
    if (timer !== undefined || !isReturn) keep(left);
    recognise(session.peek(), isReturn);
  });
  addEventListener("storage", readShelf);
  for (const type of ["pagehide", "visibilitychange"]) addEventListener(type, flush);
}
