import { computed } from "@preact/signals";
import { selection } from "../state/store.ts";
import { Axes } from "../ui/axes.tsx";
import { Inspector } from "../ui/inspector.tsx";
import { Metrics } from "../ui/metrics.tsx";
import { Plane } from "../ui/plane.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { sweepSubject } from "../ui/subjects.ts";
import type { Tab } from "./tab.ts";

const hasSelection = computed(() => selection.value !== undefined);

export const tab: Tab = {
  Settings: () => (
    <>
      <Axes />
      <Metrics />
    </>
  ),
  More: () => (
    <>
      <Appearance />
      <Solver />
    </>
  ),
  Result: () => (
    <>
      <Plane />
      {hasSelection.value && <Inspector />}
    </>
  ),
  subject: sweepSubject,
};
