import type { JSX } from "preact";
import { counted } from "../../src/model/limits.ts";
import { namesOf } from "../../src/studies/control/panels.ts";
import { attempt } from "../problems.ts";
import { unlessEmpty } from "../state/applying.ts";
import { changeControlling, controlling, controlRun, controlStudy, panelNames } from "../state/control.ts";
import { changeFigure, model } from "../state/store.ts";
import { Chip, Section } from "../ui/fields.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Controlled } from "../ui/optimum.tsx";
import { EndTime } from "../ui/optional.tsx";
import { Appearance } from "../ui/settings.tsx";
import { wholeSubject } from "../ui/subjects.ts";
import { Toggles } from "../ui/toggles.tsx";
import type { Tab } from "./tab.ts";

function Settings(): JSX.Element | null {
  if (!model.value.objective) return null;
  const { until, at, strategies, figure = {} } = controlStudy.value;
  return (
    <>
      <Section title="Optimal control">
        <div class="row">
          <EndTime
            value={controlling.value.until}
            usual={until}
            onChange={(value) => changeControlling({ until: value })}
          />
          <Chip
            label="Compare strategies"
            on={Boolean(strategies)}
            onToggle={(on) => changeControlling({ strategies: on || undefined })}
          >
            Compare strategies
          </Chip>
        </div>
        {at && (
          <Loaded what="the listed times" onRemove={() => changeControlling({ at: undefined })}>
            {counted(at.length, "listed time")}
          </Loaded>
        )}
        <p class="hint">A control's own slider gives the constant that its schedule is compared with.</p>
      </Section>
      <Section title="Show">
        <Toggles
          verb="Show"
          names={panelNames.value}
          chosen={attempt(() => namesOf(model.value, figure)).value ?? []}
          onChange={(only) => changeFigure({ only: unlessEmpty(only) })}
        />
      </Section>
    </>
  );
}

export const tab: Tab = {
  Settings,
  More: Appearance,
  Result: Controlled,
  subject: () => wholeSubject(controlRun, "optimal control", "control"),
};
