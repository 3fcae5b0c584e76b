// Keeps the address and the browser's history in step with the session.
import { batch, signal } from "@preact/signals";
import { attempt, attemptAsync } from "../problems.ts";
import { Gestures } from "./gesture.ts";
import { readLink, writeLink } from "./link.ts";
import { readSession, type Session } from "./session.ts";
import { firstSession, notice, returnTo, session, watchers } from "./store.ts";

/** Safari refuses more than 100 changes of history in 30 seconds. */
const SPACING_MS = 320;

/** The history entry then holds the session by itself, so that a reload still loses nothing. */
export const tooLargeForLink = signal(false);

const gestures = new Gestures();
let unsaved: Session | undefined;

function write(method: "pushState" | "replaceState", saved: Session): void {
  const link = writeLink(saved);
  tooLargeForLink.value = !link;
  const { problems } = attempt(() => history[method](link ? null : saved, "", link ?? location.href.split("#")[0]));
  if (problems) notice.value = { title: "The address could not keep this change: export the study file", problems };
}

/** Brings the address up to date at once. */
export function flushAddress(): void {
  if (unsaved) write("replaceState", unsaved);
  unsaved = undefined;
}

function record(gesture?: string): void {
  if (gestures.continues(gesture)) {
    if (!unsaved) setTimeout(flushAddress, SPACING_MS);
    unsaved = session.value;
  } else {
    flushAddress();
    write("pushState", session.value);
  }
}

async function addressed(): Promise<Session> {
  if (!history.state && location.hash.length < 2) return firstSession();
  return history.state ? readSession(history.state) : readLink(location.hash);
}

let visits = 0;

async function visit(): Promise<void> {
  const turn = ++visits;
  gestures.end();
  unsaved = undefined;
  const { value, problems } = await attemptAsync(addressed);
  if (turn !== visits) return;
  batch(() => {
    notice.value = problems && { title: "This link could not be opened", problems };
    tooLargeForLink.value = Boolean(history.state);
    if (value) returnTo(value);
  });
}

const PARTING = "episweep-parting";

/** A reload has chosen its address before the page hears of it, so the very last change travels apart. */
function guardReload(): void {
  let chosen = "";
  addEventListener("beforeunload", () => {
    chosen = location.hash;
  });
  addEventListener("pagehide", () => {
    attempt(() => sessionStorage.setItem(PARTING, JSON.stringify([chosen, location.hash])));
  });
  const [reloaded, latest] = attempt(() => JSON.parse(sessionStorage.getItem(PARTING) ?? "[]")).value ?? [];
  const [{ type }] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (type === "reload" && latest && reloaded === location.hash) history.replaceState(null, "", latest);
}

export function followAddress(): Promise<void> {
  watchers.add(record);
  addEventListener("popstate", visit);
  guardReload();
  for (const type of ["pointerup", "focusout", "beforeunload"]) addEventListener(type, flushAddress);
  return visit();
}
