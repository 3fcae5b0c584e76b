import { computed, effect } from "@preact/signals";
import { busy } from "../state/run.ts";
import { view } from "../state/store.ts";

/** Time for the editor, or a tab that a link opens, to load first. */
const HEAD_START_MS = 1500;

/** Has the whole app fetched and kept, once the first picture no longer needs the connection. */
export function keepOffline(): void {
  // Browsers offer this on HTTPS and on loopback only.
  if (!("serviceWorker" in navigator)) return;
  const isSettled = computed(() => !busy.value || view.value !== "sweep");
  effect(function (this: { dispose(): void }): void {
    if (!isSettled.value) return;
    this.dispose();
    // Where it is refused, as in some private windows, the page works as long as it has a connection.
    setTimeout(() => navigator.serviceWorker.register("./service-worker.js").catch(() => {}), HEAD_START_MS);
  });
}
