import { fitRun, fitStudy } from "../state/fit.ts";
import { Columns } from "../ui/columns.tsx";
import { Fitted } from "../ui/estimates.tsx";
import { Appearance, Solver } from "../ui/settings.tsx";
import { type Extra, wholeSubject } from "../ui/subjects.ts";
import { Unknowns } from "../ui/unknowns.tsx";
import type { Tab } from "./tab.ts";

const extra = (label: string, stem: string, format: "epi" | "json"): Extra => ({
  label,
  file: `${stem}.${format}`,
  make: () => fitRun.worker.ask((remote) => remote.written(fitStudy.value, format)),
});

export const tab: Tab = {
  Settings: () => (
    <>
      <Columns />
      <Unknowns />
    </>
  ),
  More: () => (
    <>
      <Appearance />
      <Solver />
    </>
  ),
  Result: Fitted,
  subject: () => ({
    ...wholeSubject(fitRun, "fit", "fit"),
    extras: [extra("Fitted model", "fitted", "epi"), extra("fit.json", "fit", "json")],
  }),
};
