// A slider and a field for each value that is not varied.
import { computed, useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { descriptionOf } from "../../src/model/elements.ts";
import type { Range } from "../../src/model/model.ts";
import { fieldText, roundest } from "../numbers.ts";
import { fixedNames, model, setValue, study, values } from "../state/store.ts";
import { ownValues, usualRange } from "../state/studies.ts";
import { Button, NumberField, Section } from "./fields.tsx";
import { Name } from "./text.tsx";

const STEPS = 200;

const own = computed(() => ownValues(model.value));

const stepOf = ({ from, to, log }: Range, value: number): number =>
  STEPS * (log ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from));

function valueAt({ from, to, log }: Range, step: number): number {
  const exact = (at: number): number => (log ? from * (to / from) ** (at / STEPS) : from + ((to - from) * at) / STEPS);
  if (step === 0 || step === STEPS) return step ? to : from;
  return roundest(exact(step), 0.4 * Math.abs(exact(step + 1) - exact(step)));
}

/** Wide enough for a value that was typed beyond its ends. */
function reaching(range: Range, value: number): Range {
  const step = stepOf(range, value);
  if (step >= 0 && step <= STEPS) return range;
  const ends = [range.from, range.to, value];
  return { from: Math.min(...ends), to: Math.max(...ends), log: range.log && value > 0 };
}

function Value({ name }: { name: string }): JSX.Element {
  const value = useComputed(() => values.value.get(name) ?? 0).value;
  const isSet = useComputed(() => Object.hasOwn(study.value.set, name)).value;
  const base = own.value.get(name) ?? 0;
  const usual = usualRange(model.value, name, base);
  // Once widened, the range must not shrink under the hand that drags.
  const widened = useRef<{ of: unknown; range: Range } | undefined>(undefined);
  const range = reaching(isSet && widened.current?.of === model.value ? widened.current.range : usual, value);
  widened.current = { of: model.value, range };
  const step = stepOf(range, value);
  const description = descriptionOf(model.value, name);
  return (
    <div class={`value row${isSet ? " changed" : ""}`}>
      <span class="title" title={description}>
        <Name of={name} /> <span class="description">{description}</span>
      </span>
      <input
        type="range"
        aria-label={`${name} slider`}
        aria-valuetext={fieldText(value)}
        max={STEPS}
        value={Math.round(step)}
        style={{ "--share": step / STEPS }}
        onInput={({ currentTarget }) => setValue(name, valueAt(range, currentTarget.valueAsNumber))}
      />
      <NumberField
        label={name}
        value={value}
        base={base}
        onCommit={(typed) => setValue(name, typed)}
        onClear={() => setValue(name, undefined)}
      />
      {isSet && <Button icon="undo" label={`Reset ${name}`} onClick={() => setValue(name, undefined)} />}
    </div>
  );
}

/** As text, so that the list is drawn again only when it changes. */
const listed = computed(() => fixedNames.value.join(" "));

export function Values({ initial = false }: { initial?: boolean }): JSX.Element | null {
  const names = listed.value.split(" ").filter((name) => name && name.endsWith("(0)") === initial);
  if (!names.length) return null;
  return (
    <Section title={initial ? "Initial values" : "Parameters"}>
      {names.map((name) => (
        <Value key={name} name={name} />
      ))}
    </Section>
  );
}
