// The tabs. The sweep comes with the page, and each other is loaded when it is first shown.

import { computed, effect, signal } from "@preact/signals";
import { attemptAsync, type Outcome } from "../problems.ts";
import type { View } from "../state/session.ts";
import { view } from "../state/store.ts";
import { tab as sweep } from "./sweep.tsx";
import type { Tab } from "./tab.ts";

const LOADERS: Record<Exclude<View, "sweep">, () => Promise<{ tab: Tab }>> = {
  model: () => import("./model.tsx"),
  simulate: () => import("./simulate.tsx"),
  sensitivity: () => import("./sensitivity.tsx"),
  fit: () => import("./fit.tsx"),
  control: () => import("./control.tsx"),
};

const loaded = signal<Partial<Record<View, Outcome<Tab>>>>({ sweep: { value: sweep } });

/** Undefined while it loads. */
export const shownTab = computed(() => loaded.value[view.value]);

export function followTabs(): void {
  effect(() => {
    const wanted = view.value;
    if (wanted === "sweep" || loaded.peek()[wanted]?.value) return;
    void attemptAsync(async () => (await LOADERS[wanted]()).tab).then((outcome) => {
      loaded.value = { ...loaded.peek(), [wanted]: outcome };
    });
  });
}
