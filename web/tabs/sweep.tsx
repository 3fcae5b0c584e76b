import { computed } from "@preact/signals";
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { attemptAsync, type Outcome } from "../problems.ts";
import { busy } from "../state/run.ts";
import { isSampled, selection } from "../state/store.ts";
import { Axes } from "../ui/axes.tsx";
import { Section } from "../ui/fields.tsx";
import { useLoaded } from "../ui/lazy.ts";
import { Metrics } from "../ui/metrics.tsx";
import { Plane } from "../ui/plane.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { sweepSubject } from "../ui/subjects.ts";
import { Problems } from "../ui/text.tsx";
import type { Tab } from "./tab.ts";

const hasSelection = computed(() => selection.value !== undefined);

const isWanted = computed(() => isSampled.value || !busy.value);

/** Its code waits for the first picture, unless that is a sampled one. */
function Uncertain(): JSX.Element {
  const [loaded, setLoaded] = useState<Outcome<ComponentType>>();
  const isDue = Boolean(loaded) || isWanted.value;
  useEffect(() => {
    if (isDue) void attemptAsync(async () => (await import("../ui/uncertainty.tsx")).SweepUncertainty).then(setLoaded);
  }, [isDue]);
  return (
    <Section title="Uncertainty" closed={!isSampled.value}>
      {loaded?.value && <loaded.value />}
      <Problems severity="error" title="This could not be loaded" of={loaded?.problems} />
    </Section>
  );
}

function Inspector(): JSX.Element {
  const loaded = useLoaded(async () => (await import("../ui/inspector.tsx")).Inspector);
  if (loaded?.value) return <loaded.value />;
  return <Problems severity="error" title="The cell could not be shown" of={loaded?.problems} />;
}

export const tab: Tab = {
  Settings: () => (
    <>
      <Axes />
      <Metrics />
      <Uncertain />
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
