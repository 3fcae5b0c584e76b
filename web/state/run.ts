// Has the sweep of the session's study computed and drawn, and holds what comes back.
import { batch, computed, effect, signal } from "@preact/signals";
import { proxy } from "comlink";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { problemsOf } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Picture, Screen } from "../studio/picture.ts";
import { keyOf, type Status } from "../studio/status.ts";
import type { Report, Request } from "../studio/sweeper.ts";
import { cautious, study, view } from "./store.ts";

/** The room for the figure. Nothing is drawn until it is known. */
export const screen = signal<Screen | undefined>(undefined);
/** The latest that could be drawn. */
export const picture = signal<Picture | undefined>(undefined);

const asked = signal(0);
const report = signal<Omit<Report, "picture">>({ id: 0, status: { phase: "computing" }, drawing: true, previewed: 0 });

const isCurrent = computed(() => report.value.id === asked.value);
export const status = computed((): Status => (isCurrent.value ? report.value.status : { phase: "computing" }));
export const busy = computed(() => status.value.phase === "computing" || report.value.drawing);
export const previewed = computed(() => report.value.previewed);
export const drawingProblems = computed(() => report.value.undrawable);

/** Of the last run that ended. They stay up during the next, so that the page does not jump under a slider. */
export const warnings = signal<readonly Diagnostic[]>([]);
export const failure = computed(() => (status.value.phase === "failed" ? status.value.problems : undefined));

export const sweeper = new Studio();

function hear({ picture: drawn, ...rest }: Report): void {
  batch(() => {
    if (drawn) picture.value = drawn;
    report.value = rest;
    if (rest.status.phase !== "computing") warnings.value = rest.status.phase === "done" ? rest.status.warnings : [];
    if (status.value.phase === "done") cautious.value = false;
  });
}

/** The study that the page opens on is known to be small, however slow the machine is at the moment. */
const OWN = keyOf(study.peek());

let waiting: Request | undefined;
let sending = false;

/** One request at a time, and only the latest of those that came meanwhile: a slider outruns any computer. */
async function send(): Promise<void> {
  sending = true;
  while (waiting) {
    const request = waiting;
    waiting = undefined;
    await sweeper.call((remote) => remote.show(request)).catch(fail);
  }
  sending = false;
}

function fail(error: unknown): void {
  hear({ id: asked.peek(), status: { phase: "failed", problems: problemsOf(error) }, drawing: false, previewed: 0 });
}

function ask(): void {
  if (view.value !== "sweep") {
    waiting = undefined;
    sweeper.call((remote) => remote.abandon()).catch(fail);
    return;
  }
  const request = { study: study.value, screen: screen.value, cautious: cautious.peek() && keyOf(study.value) !== OWN };
  if (!request.screen) return;
  asked.value = asked.peek() + 1;
  waiting = { ...request, screen: request.screen, id: asked.peek() };
  if (!sending) void send();
}

export const stop = (): Promise<void> => sweeper.call((remote) => remote.stop()).catch(fail);

/** Goes on with a run that was stopped, or that waits for a go-ahead. */
export function proceed(): void {
  cautious.value = false;
  sweeper.call((remote) => remote.resume()).catch(fail);
}

export function followStudy(): void {
  sweeper.onStart = (remote) => void remote.listen(proxy(hear));
  sweeper.onDeath = fail;
  sweeper.start();
  effect(ask);
}
