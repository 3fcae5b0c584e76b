// Has the session's sensitivity analysis computed while it is in view, and holds what comes back.

import { batch, computed, effect, signal } from "@preact/signals";
import { proxy } from "comlink";
import { parseMetric, traitsOf } from "../../src/engine/metric.ts";
import { settableNames } from "../../src/model/settable.ts";
import { present } from "../../src/run/settings.ts";
import type { Assessment } from "../../src/studies/sensitivity/result.ts";
import type { SensitivityStudy } from "../../src/studies/sensitivity/study.ts";
import { attempt } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Status } from "../studio/status.ts";
import type { Shown } from "../studio/whole.ts";
import { screen } from "./run.ts";
import { cautious, model, sampling, study, view } from "./store.ts";

export type ShownIndices = Shown<SensitivityStudy, Assessment>;

/** Lets a moving slider come to rest. */
const DELAY_MS = 60;

/** It shares the sweep's model, values, metrics and solver. Settings that do not apply are kept, but left out. */
export const sensitivityStudy = computed((): SensitivityStudy => {
  const { axes, table, figure, metrics, ...shared } = study.value;
  const { vary = [], ...own } = sampling.value;
  const known = vary.filter(({ name }) => settableNames(model.value).includes(name));
  const numbers = metrics.filter((name) => !attempt(() => traitsOf(parseMetric(model.value, name))).value?.categories);
  const whole = { ...shared, ...own, kind: "sensitivity", metrics: numbers.length ? numbers : metrics } as const;
  if (own.method !== "local") return present({ ...whole, vary: known.length ? known : undefined });
  const names = known.length ? known.map(({ name }) => ({ name })) : undefined;
  const look = own.figure && present({ ...own.figure, scatter: undefined });
  return present({ ...whole, vary: names, samples: undefined, seed: undefined, figure: look });
});

export const sensitivityWorker = new Studio();
export const status = signal<Status>({ phase: "computing" });
/** The latest that was finished. */
export const shown = signal<ShownIndices | undefined>(undefined);

const attempts = signal(0);
let turn = 0;

function cancel(): void {
  turn++;
  if (sensitivityWorker.isBusy) sensitivityWorker.end();
}

export function stop(): void {
  cancel();
  status.value = { phase: "stopped" };
}

export function proceed(): void {
  cautious.value = false;
  attempts.value++;
}

function ask(): (() => void) | undefined {
  const [asked, room] = [view.value === "sensitivity" && sensitivityStudy.value, screen.value, attempts.value];
  cancel();
  if (!asked || !room) return undefined;
  const own = turn;
  const tell = (next: Status): void => {
    if (own === turn) status.value = next;
  };
  tell({ phase: "computing" });
  const timer = setTimeout(async () => {
    if (own !== turn) return;
    const { value, problems } = await sensitivityWorker.ask((remote) =>
      remote.showWhole(asked, room, cautious.peek(), proxy(tell)),
    );
    if (own !== turn) return;
    batch(() => {
      tell(problems ? { phase: "failed", problems } : value.status);
      if (value?.shown) [shown.value, cautious.value] = [value.shown as ShownIndices, false];
    });
    // Progress travels on a channel of its own, and may still be on its way.
    turn++;
  }, DELAY_MS);
  return () => clearTimeout(timer);
}

export const followSensitivity = (): void => void effect(ask);
