import { sensitivityRun, sensitivityStudy } from "../state/sensitivity.ts";
import { Indices } from "../ui/indices.tsx";
import { Metrics } from "../ui/metrics.tsx";
import { Sampling } from "../ui/sampling.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { wholeSubject } from "../ui/subjects.ts";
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
  subject() {
    const subject = wholeSubject(sensitivityRun, "sensitivity analysis", sensitivityStudy.value.method);
    const make = () => sensitivityRun.worker.ask((remote) => remote.sampleCsv(sensitivityStudy.value));
    return { ...subject, extras: [{ label: "Samples", file: `${subject.name}-samples.csv`, make }] };
  },
};
