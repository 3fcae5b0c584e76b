import { Indices } from "../ui/indices.tsx";
import { Metrics } from "../ui/metrics.tsx";
import { Sampling } from "../ui/sampling.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { sensitivitySubject } from "../ui/subjects.ts";
import type { Tab } from "./tab.ts";

export const tab: Tab = {
  Settings: () => (
    <>
      <Sampling />
      <Metrics />
    </>
  ),
  More: () => (
    <>
      <Appearance />
      <Solver />
    </>
  ),
  Result: Indices,
  subject: sensitivitySubject,
};
