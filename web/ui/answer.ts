// Keeps an answer from a worker up to date while its question changes.

import type { Remote } from "comlink";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Outcome, problemsOf } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { StudioApi } from "../studio/worker.ts";

type Job = (studio: Studio) => Promise<void>;

/** How long a job that nobody waits for may go on. A new worker takes about as long to get going. */
const PATIENCE_MS = 1500;

/** One worker's jobs, in turn. Each asker has at most one that waits. */
export class Queue {
  private readonly studio = new Studio();
  private readonly waiting = new Map<object, Job>();
  private running?: { readonly asker: object; timer?: ReturnType<typeof setTimeout> };

  add(asker: object, job: Job): void {
    this.waiting.set(asker, job);
    if (!this.running) void this.run();
  }

  withdraw(asker: object): void {
    this.waiting.delete(asker);
    if (this.running?.asker === asker) this.running.timer ??= setTimeout(() => this.studio.end(), PATIENCE_MS);
  }

  private async run(): Promise<void> {
    for (const [asker, job] of this.waiting) {
      this.waiting.delete(asker);
      this.running = { asker };
      await job(this.studio);
      clearTimeout(this.running.timer);
    }
    this.running = undefined;
  }
}

export interface Answered<T> {
  readonly outcome?: Outcome<T>;
  /** The outcome is that of an earlier question. */
  readonly isBusy: boolean;
}

/** Asks again when `inputs` change and have rested for `delay` ms. */
export function useAnswer<T>(
  queue: Queue,
  ask: (remote: Remote<StudioApi>) => Promise<Outcome<T> | undefined>,
  inputs: readonly unknown[],
  delay = 0,
): Answered<T> {
  const asker = useMemo(() => ({}), []);
  const question = useMemo(() => ({}), inputs);
  const [latest, setLatest] = useState<{ question: object; outcome?: Outcome<T> }>();
  useEffect(() => {
    let isWanted = true;
    const job: Job = (studio) =>
      studio.call(ask).then(
        // Even a late answer is newer than the one that is shown, and so a moving slider is followed.
        (outcome) => setLatest({ question, outcome }),
        (error: unknown) => (isWanted ? setLatest({ question, outcome: { problems: problemsOf(error) } }) : undefined),
      );
    const timer = setTimeout(() => queue.add(asker, job), delay);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      queue.withdraw(asker);
    };
  }, [question]);
  return { outcome: latest?.outcome, isBusy: latest?.question !== question };
}
