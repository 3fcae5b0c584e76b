// The user's models in the browser's storage. Each has a key of its own, so that no tab writes over another's.
import { signal } from "@preact/signals";
import { InputError } from "../../src/model/diagnostic.ts";
import { attempt } from "../problems.ts";
import { readSession, type Session } from "./session.ts";

const PREFIX = "episweep-model:";
/** Any change to an entry but a new optional key of the session needs a new version, and a fixture. */
const VERSION = 1;

export interface Entry {
  readonly id: string;
  /** As it is stored. */
  readonly json: string;
  /** These three are absent from an entry that is damaged. */
  readonly version?: number;
  /** Milliseconds since 1970. */
  readonly saved?: number;
  /** Not yet checked. */
  readonly session?: Session;
}

/** The oldest first, so that no entry moves under the arrow keys. */
export const entries = signal<readonly Entry[]>([]);
/** Why some model is held by this page alone. */
export const refusal = signal<"full" | "denied" | undefined>(undefined);

/** What the browser would not store lasts as long as the page. */
const unstored = new Map<string, string>();

export const storedAt = (id: string): string | undefined =>
  unstored.get(id) ?? attempt(() => localStorage.getItem(PREFIX + id)).value ?? undefined;

function entryAt(id: string): Entry {
  const json = storedAt(id) ?? "";
  const known = entries.peek().find((entry) => entry.id === id && entry.json === json);
  return known ?? { ...attempt(() => JSON.parse(json)).value, id, json };
}

export function readShelf(): void {
  const keys = attempt(() => Object.keys(localStorage)).value ?? [];
  const ids = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  entries.value = [...new Set([...ids, ...unstored.keys()])].sort().map(entryAt);
  if (!unstored.size) refusal.value = undefined;
}

/** Sorts by age. The random part tells apart two tabs in the same millisecond. */
export const newId = (): string => `${Date.now()}-${Math.random().toString(36).slice(2)}`;

/** Also tries again whatever was refused before, since there may be room by now. */
function store(): void {
  for (const [id, json] of unstored) {
    try {
      localStorage.setItem(PREFIX + id, json);
      unstored.delete(id);
    } catch (error) {
      refusal.value = (error as Error).name === "QuotaExceededError" ? "full" : "denied";
    }
  }
  readShelf();
}

/** Gives the entry as it is stored. */
export function shelve(id: string, session: Session): string {
  const json = JSON.stringify({ version: VERSION, saved: Date.now(), session });
  unstored.set(id, json);
  store();
  return json;
}

export function discard(id: string): void {
  unstored.delete(id);
  attempt(() => localStorage.removeItem(PREFIX + id));
  store();
}

export function sessionIn({ version = VERSION, session }: Entry): Session {
  if (version !== VERSION) {
    const message = `it was stored in format version ${version}, by a later episweep`;
    throw new InputError({ code: "bad-study", message, fix: "reload the page to update it" });
  }
  if (!session) throw new InputError({ code: "bad-study", message: "what the browser stored of it is damaged" });
  return readSession(session);
}
