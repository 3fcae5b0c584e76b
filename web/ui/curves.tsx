// The values for which a simulation draws a curve each.

import type { JSX } from "preact";
import { readNumbers } from "../../src/io/option-values.ts";
import { type Axis, declaredRange, rough, valuesOf } from "../../src/run/axes.ts";
import { fieldText } from "../numbers.ts";
import { attempt } from "../problems.ts";
import { unlessEmpty } from "../state/applying.ts";
import { changeSimulating, simulationStudy } from "../state/simulation.ts";
import { baseOf, model } from "../state/store.ts";
import { namesIn, usualRange } from "../state/studies.ts";
import { Button, Choice, Field, Section } from "./fields.tsx";
import { nameOptions } from "./text.tsx";

/** Three values of a third name would be more curves than a legend tells apart. */
const MOST_NAMES = 2;

/** The present value with half as much less and more, or where that is no spread within its range, the ends and the middle. */
function threeValues(name: string): Axis {
  const own = baseOf(name) || 0;
  const around = [rough(own / 2), own, rough(1.5 * own)];
  const { from, to, log } = usualRange(model.value, name, own);
  const fits = !declaredRange(model.value, name) || around.every((value) => (value - from) * (value - to) <= 0);
  return { name, values: own && fits ? around : [from, rough(log ? Math.sqrt(from * to) : (from + to) / 2), to] };
}

export function Curves(): JSX.Element {
  const { axes, uncertain = [] } = simulationStudy.value;
  const taken = [...axes.map(({ name }) => name), ...uncertain.flatMap(namesIn)];
  const free = (own?: string): [string, string][] =>
    nameOptions(model.value).filter(([name]) => name === own || !taken.includes(name));
  const set = (next: readonly Axis[]): void => changeSimulating({ axes: unlessEmpty(next) });
  // One list more than there are names, which keeps its place and the focus once a name is chosen in it.
  const places: readonly (Axis | undefined)[] = axes.length < MOST_NAMES ? [...axes, undefined] : axes;
  return (
    <Section title="Compare values">
      {places.map((axis, place) => (
        <div key={place} class="axis stack">
          <div class="row">
            <Choice
              label={`Compared name ${place + 1}`}
              value={axis?.name ?? ""}
              options={[["", axis ? "none" : place ? "and of…" : "Choose a parameter…"], ...free(axis?.name)]}
              onChoose={(name) => set(axes.toSpliced(place, 1, ...(name ? [threeValues(name)] : [])))}
            />
            {axis && (
              <Button
                icon="close"
                label={`Stop comparing ${axis.name}`}
                onClick={() => set(axes.toSpliced(place, 1))}
              />
            )}
          </div>
          {axis && (
            <Field
              label={`${axis.name} values`}
              caption="values, one curve each"
              text={[...(attempt(() => valuesOf(axis)).value ?? [])].map(fieldText).join(", ")}
              onCommit={(text) =>
                set(axes.with(place, { name: axis.name, values: readNumbers(text, baseOf(axis.name)) }))
              }
            />
          )}
        </div>
      ))}
    </Section>
  );
}
