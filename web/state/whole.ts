// Has a tab's study computed in one go while that tab is in view, and holds what comes back.

import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { proxy } from "comlink";
import type { Study } from "../../src/studies/kinds.ts";
import { Studio } from "../studio/client.ts";
import type { Screen } from "../studio/picture.ts";
import type { Status } from "../studio/status.ts";
import type { Shown } from "../studio/whole.ts";
import { cautious, view } from "./store.ts";

/** A run that is done by then is shown even if the settings have moved on, so that a picture follows a slider. */
const PATIENCE_MS = 400;
/** A run that has not given up by then is inside the kernel, where only the end of its worker stops it. */
const GRACE_MS = 1500;

interface Request<S> {
  readonly study: S;
  readonly screen: Screen;
}

export class WholeRun<S extends Study, Summary = undefined> {
  readonly worker = new Studio();
  /** The room for the figure. Nothing is computed until it is known. */
  readonly screen = signal<Screen | undefined>(undefined);
  readonly status = signal<Status>({ phase: "computing" });
  /** The latest that was finished. */
  readonly shown = signal<Shown<S, Summary> | undefined>(undefined);
  private readonly isLate = signal(false);
  /** What is shown is of other settings, and has been for longer than a moving slider explains. */
  readonly isStale = computed(() => {
    const { phase } = this.status.value;
    return phase === "computing" ? this.isLate.value : phase !== "done";
  });
  private wanted?: Request<S>;
  private running?: Request<S>;
  private timer?: ReturnType<typeof setTimeout>;

  /** Nothing is computed until the study `isReady`. */
  constructor(
    kind: S["kind"],
    readonly study: ReadonlySignal<S>,
    readonly isReady: ReadonlySignal<boolean> = signal(true),
  ) {
    // As text, so that a change to another tab's settings starts nothing.
    const text = computed(() => view.value === kind && isReady.value && JSON.stringify(study.value));
    effect(() => {
      const screen = this.screen.value;
      this.want(text.value && screen ? { study: study.peek(), screen } : undefined);
    });
  }

  readonly stop = (): void => {
    this.want(undefined);
    this.status.value = { phase: "stopped" };
  };

  /** Goes on with a run that was stopped, or that waits for a go-ahead. */
  readonly proceed = (): void => {
    cautious.value = false;
    const screen = this.screen.value;
    this.want(screen && { study: this.study.value, screen });
  };

  private want(request: Request<S> | undefined): void {
    this.wanted = request;
    this.status.value = { phase: "computing" };
    if (!request) this.isLate.value = true;
    if (!this.running) void this.serve();
    else if (!request) this.worker.end();
    else this.timer ??= setTimeout(() => this.giveUp(), PATIENCE_MS);
  }

  private giveUp(): void {
    // A worker's failure is reported by the run itself.
    this.worker.call((remote) => remote.abandonWhole()).catch(() => {});
    this.timer = setTimeout(() => this.worker.end(), GRACE_MS);
  }

  /** One request at a time, and only the latest of those that came meanwhile. */
  private async serve(): Promise<void> {
    const request = this.wanted;
    this.running = request;
    if (!request) return;
    const tell = (status: Status): void => {
      if (this.wanted === request) this.status.value = status;
    };
    const late = setTimeout(() => {
      this.isLate.value = true;
    }, PATIENCE_MS);
    const { value, problems } = await this.worker.ask((remote) =>
      remote.showWhole(request.study, request.screen, cautious.peek(), proxy(tell)),
    );
    for (const timer of [late, this.timer]) clearTimeout(timer);
    this.timer = undefined;
    batch(() => {
      if (value?.shown) [this.shown.value, this.isLate.value] = [value.shown as Shown<S, Summary>, false];
      if (value?.shown && this.wanted === request) cautious.value = false;
      tell(problems ? { phase: "failed", problems } : value.status);
    });
    // This also silences progress, which travels on a channel of its own and may still be on its way.
    if (this.wanted === request) this.wanted = undefined;
    void this.serve();
  }
}
