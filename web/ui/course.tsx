// What a simulation shows, and over what time.

import type { JSX } from "preact";
import { readNumbers } from "../../src/io/option-values.ts";
import { gathered } from "../../src/model/elements.ts";
import { present } from "../../src/run/settings.ts";
import { quantitiesOf } from "../../src/studies/simulate/plots/panels.ts";
import { INCREASE, RT } from "../../src/studies/simulate/shown.ts";
import { fieldText } from "../numbers.ts";
import { unlessEmpty } from "../state/applying.ts";
import { openCourseData } from "../state/files.ts";
import { changeSimulating, simulating, simulationStudy } from "../state/simulation.ts";
import { changeFigure, model, session } from "../state/store.ts";
import { Button, Chip, Choice, Field, FileButton, Section } from "./fields.tsx";
import { Loaded, observedText } from "./loaded.tsx";
import { EndTime, Optional } from "./optional.tsx";
import { Toggles } from "./toggles.tsx";

const pairsOf = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

/** What is no state must be computed too. */
function draw(only: readonly string[]): void {
  const { states } = model.value;
  const isState = (name: string): boolean =>
    gathered(states).includes(name) || states.some((each) => each.name === name);
  const figure = present({ ...simulating.value.figure, only: unlessEmpty(only) });
  changeSimulating({ show: unlessEmpty(only.filter((name) => !isState(name))), figure });
}

function Quantities(): JSX.Element {
  const [of, study] = [model.value, simulationStudy.value];
  const { figure = {} } = study;
  const states = gathered(of.states);
  const drawn = [...new Set(quantitiesOf(study, of, figure).map((quantity) => quantity.of))];
  const more = [
    ...pairsOf([...gathered(of.definitions), ...of.assigned]),
    ...states.map((name): [string, string] => [INCREASE + name, `increase of ${name} from row to row`]),
  ].filter(([name]) => !drawn.includes(name));
  return (
    <>
      <Toggles verb="Show" names={[...states, ...(of.infected.length ? [RT] : [])]} chosen={drawn} onChange={draw} />
      <Choice
        label="Show more"
        value=""
        options={[["", "Add a definition or an incidence…"], ...more]}
        onChoose={(name) => draw([...drawn, name])}
      />
      <div class="row">
        <Chip label="log scale" on={Boolean(figure.logY)} onToggle={(on) => changeFigure({ logY: on || undefined })}>
          log scale
        </Chip>
        {!study.axes.length && (
          <Chip
            label="a panel each"
            on={Boolean(figure.panels)}
            onToggle={(on) => changeFigure({ panels: on || undefined })}
          >
            a panel each
          </Chip>
        )}
      </div>
    </>
  );
}

function Sides({ phase }: { phase: readonly string[] }): JSX.Element {
  const options = pairsOf([...new Set([...gathered(model.value.states), ...phase])]);
  const choose = (k: number, name: string): void => {
    // A name that is on another side changes places with this side's.
    const swapped = phase
      .map((each) => (each === name ? phase[k] : each))
      .toSpliced(k, 1, name)
      .filter(Boolean);
    changeFigure({ phase: swapped });
  };
  return (
    <div class="row">
      {["x", "y", "z"].map((side, k) => (
        <Choice
          key={side}
          label={`Phase portrait ${side}`}
          caption={side}
          value={phase[k] ?? ""}
          options={k < 2 ? options : [["", "none"], ...options.filter(([name]) => !phase.slice(0, 2).includes(name))]}
          onChoose={(name) => choose(k, name)}
        />
      ))}
    </div>
  );
}

export function Shown(): JSX.Element {
  const { states, infected } = model.value;
  const { figure: { phase } = {}, until, at, data } = simulationStudy.value;
  const [first, ...others] = gathered(states);
  const second = others.findLast((name) => infected.includes(name)) ?? others[0];
  const own = simulating.value;
  return (
    <Section title="Show">
      {second && (
        <Choice
          label="Kind of figure"
          value={phase ? "phase" : "course"}
          options={[
            ["course", "Time course"],
            ["phase", "Phase portrait"],
          ]}
          onChoose={(kind) => changeFigure({ phase: kind === "phase" ? [first, second] : undefined })}
        />
      )}
      {phase ? <Sides phase={phase} /> : <Quantities />}
      <div class="row inline">
        <EndTime
          value={own.until}
          usual={until ?? (at ?? data?.times)?.at(-1)}
          onChange={(value) => changeSimulating({ until: value })}
        />
      </div>
    </Section>
  );
}

/** The times of the exported table, between which an increase counts too. */
export function Rows(): JSX.Element {
  const { from, every, at } = simulating.value;
  return (
    <Section title="Rows" closed>
      <div class="row">
        <Optional label="First time" value={from} usual={0} onChange={(value) => changeSimulating({ from: value })} />
        <Optional
          label="Time between rows"
          value={every}
          usual="automatic"
          onChange={(value) => changeSimulating({ every: value, at: undefined })}
        />
      </div>
      <div class="row">
        <Field
          label="Listed times"
          caption="or only these times"
          text={at?.map(fieldText).join(", ") ?? ""}
          onCommit={(text) => changeSimulating({ at: text.trim() ? readNumbers(text) : undefined, every: undefined })}
        />
      </div>
    </Section>
  );
}

export function Observed(): JSX.Element {
  const [{ data }, fitted] = [simulationStudy.value, session.value.fitting?.data];
  return (
    <Section title="Observations" closed={!data}>
      {data && (
        <Loaded what="the observations" onRemove={() => changeSimulating({ data: undefined })}>
          {observedText(data)}
        </Loaded>
      )}
      {!data && (
        <p class="hint">
          A table with a column t or date, and columns named after states. The Fit tab reads any other.
        </p>
      )}
      <div class="row actions">
        <FileButton kind="quiet" label="Open observations to draw" onFile={openCourseData}>
          Open
        </FileButton>
        {fitted && !data && (
          <Button kind="quiet" icon="plus" onClick={() => changeSimulating({ data: fitted })}>
            Those of the fit
          </Button>
        )}
      </div>
    </Section>
  );
}
