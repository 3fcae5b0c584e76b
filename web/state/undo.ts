// Undo and redo. Unlike the back button they never leave the page, and pass over changes of tab and of selection.
import { batch, signal } from "@preact/signals";
import { Gestures } from "./gesture.ts";
import type { Session } from "./session.ts";
import { arrivals, change, returnTo, session, watchers } from "./store.ts";

/** Steps share most of their memory, but each may hold a text or a table of its own. */
const MOST_STEPS = 200;
/** The gesture of a step back or forth. */
export const UNDOING = "undo";

export const earlier = signal<readonly Session[]>([]);
export const later = signal<readonly Session[]>([]);

const gestures = new Gestures();
let known: Session;

const contentOf = ({ view, selection, ...content }: Session): string => JSON.stringify(content);

/** By identity, which is quick enough for every move of a slider. */
function differs(a: Session, b: Session): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof Session)[];
  return keys.some((key) => key !== "view" && key !== "selection" && a[key] !== b[key]);
}

function record(gesture?: string): void {
  const before = known;
  known = session.peek();
  if (!differs(before, known) || gestures.continues(gesture)) return;
  earlier.value = [...earlier.peek(), before].slice(-MOST_STEPS);
  later.value = [];
}

function step(from: typeof earlier, to: typeof earlier): void {
  const [now, next] = [session.peek(), from.peek().at(-1)];
  if (!next) return;
  gestures.end();
  // A value shows in every tab. Any other change is undone in sight, in the tab where it was made.
  known = next.study.set === now.study.set ? next : { ...next, view: now.view };
  batch(() => {
    from.value = from.peek().slice(0, -1);
    to.value = [...to.peek(), { ...now, view: known.view }];
    returnTo(known);
    change({}, UNDOING);
  });
}

export const undo = (): void => step(earlier, later);
export const redo = (): void => step(later, earlier);

/** The editor, and a field that is being typed in, have an undo of their own. */
const OWN_UNDO = "[contenteditable], textarea, input:is([type=text], [type=search], :not([type])):not([data-settled])";

function press(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !(key === "z" || (key === "y" && event.ctrlKey))) return;
  if (event.defaultPrevented || (event.target as Element).closest(OWN_UNDO)) return;
  event.preventDefault();
  // What lies behind a dialog must not change unseen.
  if (!document.querySelector("dialog[open]")) (key === "y" || event.shiftKey ? redo : undo)();
}

export function followUndo(): void {
  known = session.peek();
  watchers.add(record);
  // History gives a copy, even of a session that differs only in its tab.
  arrivals.add((_, isReturn) => {
    if (!isReturn) return;
    if (contentOf(known) === contentOf(session.peek())) known = session.peek();
    else record();
  });
  addEventListener("keydown", press);
}
