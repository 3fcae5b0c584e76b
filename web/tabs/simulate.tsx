import type { JSX } from "preact";
import { isRt } from "../../src/studies/simulate/shown.ts";
import { changeSimulating, simulationRun, simulationStudy } from "../state/simulation.ts";
import { model } from "../state/store.ts";
import { Observed, Rows, Shown } from "../ui/course.tsx";
import { Curves } from "../ui/curves.tsx";
import { Section } from "../ui/fields.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { wholeSubject } from "../ui/subjects.ts";
import { UncertaintyEditor } from "../ui/uncertainty.tsx";
import { WholeCard } from "../ui/whole.tsx";
import type { Tab } from "./tab.ts";

function Ribbons(): JSX.Element {
  const study = simulationStudy.value;
  const columns = [...model.value.states.map(({ name }) => name), ...study.show];
  const chosen = (study.figure?.only ?? study.show).filter((name) => columns.includes(name));
  return (
    <Section title="Uncertainty" closed={!study.uncertain}>
      {study.figure?.phase ? (
        <p class="hint">A phase portrait has no ribbons: choose the time course.</p>
      ) : (
        <UncertaintyEditor
          of={study}
          varied={study.axes.map(({ name }) => name)}
          levels={chosen.map((name) => [name, isRt(model.value, name) ? 1 : undefined])}
          promise="Give parameters a distribution, for ribbons that hold 95% of the runs."
          onChange={changeSimulating}
        />
      )}
    </Section>
  );
}

export const tab: Tab = {
  Settings: () => (
    <>
      <Shown />
      <Curves />
      <Ribbons />
    </>
  ),
  More: () => (
    <>
      <Observed />
      <Rows />
      <Appearance />
      <Solver />
    </>
  ),
  Result: () => <WholeCard run={simulationRun} label="Simulation" unit="run" />,
  subject: () => wholeSubject(simulationRun, "simulation", "course"),
};
