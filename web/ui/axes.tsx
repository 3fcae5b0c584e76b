import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { badValue, readNumbers } from "../../src/io/option-values.ts";
import { withCommas } from "../../src/model/limits.ts";
import { type Axis, countOf, tidied } from "../../src/run/axes.ts";
import type { Table } from "../../src/run/design.ts";
import { fieldText, roundest } from "../numbers.ts";
import { openTable } from "../state/files.ts";
import { baseOf, model, study, vary } from "../state/store.ts";
import { countFor, likelyAxes, namesIn, usualAxes, usualAxis } from "../state/studies.ts";
import { Button, Chip, Choice, Field, FileButton, NumberField, Section } from "./fields.tsx";
import { Loaded } from "./loaded.tsx";
import { nameOptions } from "./text.tsx";

const MOST_POINTS = 2000;
const SIDES = ["x", "y", "panels"];

const axes = computed(() => study.value.axes);
const table = computed(() => study.value.table);

const uncertain = computed(() => study.value.uncertain);
const isUncertain = (name: string): boolean => Boolean(uncertain.value?.some((each) => namesIn(each).includes(name)));

/** An axis after the second gives a panel for each value, so it takes few. */
function axisFor(name: string, place: number, count?: number): Axis {
  const axis = usualAxis(model.value, name, count);
  if (place < 2 || "values" in axis) return axis;
  const middle = axis.log ? Math.sqrt(axis.from * axis.to) : (axis.from + axis.to) / 2;
  return { name, values: [axis.from, roundest(middle, Math.abs(middle) / 20), axis.to] };
}

interface AxisProps<T = Axis> {
  readonly axis: T;
  readonly side: string;
  onChange(axis: Axis): void;
}

function RangeFields({ axis, side, onChange }: AxisProps<Extract<Axis, { count: number }>>): JSX.Element {
  const { log, ...linear } = axis;
  const base = baseOf(axis.name);
  const setCount = (count: number): void =>
    Number.isInteger(count) && count >= 2 && count <= MOST_POINTS
      ? onChange({ ...axis, count })
      : badValue(`an axis takes a whole number of points from 2 to ${MOST_POINTS}`);
  // A log scale cannot reach zero, so that end moves to a thousandth of the other.
  const positive = (end: number): number => (end === 0 ? tidied(Math.max(axis.from, axis.to) / 1000) : end);
  const setLog = (on: boolean): void =>
    onChange(on ? { ...axis, from: positive(axis.from), to: positive(axis.to), log: true } : linear);
  return (
    <div class="row range">
      {(["from", "to"] as const).map((end) => (
        <NumberField
          key={end}
          label={`${side} ${end}`}
          caption={end}
          value={axis[end]}
          base={base}
          onCommit={(value) => onChange({ ...axis, [end]: value })}
        />
      ))}
      <NumberField label={`${side} points`} caption="points" value={axis.count} onCommit={setCount} />
      <Chip label={`${side} log scale`} on={Boolean(log)} onToggle={setLog}>
        log
      </Chip>
    </div>
  );
}

function AxisEditor({ all, place }: { all: readonly Axis[]; place: number }): JSX.Element {
  const [axis, side] = [all[place], SIDES[place] ?? `panels ${place - 1}`];
  const onChange = (next: Axis): void => vary({ axes: all.with(place, next) });
  const options = nameOptions(model.value).filter(([name]) => name === axis.name || !isUncertain(name));
  const choose = (name: string): void => {
    const other = all.findIndex((each) => each.name === name);
    if (other < 0) onChange(axisFor(name, place, "count" in axis ? axis.count : undefined));
    else vary({ axes: all.with(place, all[other]).with(other, axis) });
  };
  return (
    <div class="axis stack">
      <div class="row">
        <span class="side">{place < 2 ? side : "z"}</span>
        <Choice label={`${side} axis`} value={axis.name} options={options} onChoose={choose} />
        {all.length > 1 && (
          <Button
            icon="close"
            label={`Remove the ${side} axis`}
            onClick={() => vary({ axes: all.toSpliced(place, 1) })}
          />
        )}
      </div>
      {"values" in axis ? (
        <div class="row range">
          <Field
            label={`${side} values`}
            caption={place < 2 ? "values" : "values, one panel each"}
            text={axis.values.map(fieldText).join(", ")}
            onCommit={(text) => onChange({ ...axis, values: readNumbers(text, baseOf(axis.name)) })}
          />
        </div>
      ) : (
        <RangeFields axis={axis} side={side} onChange={onChange} />
      )}
    </div>
  );
}

const Scenarios = ({ of: { columns, labels } }: { of: Table }): JSX.Element => (
  <Loaded what="the scenarios" onRemove={() => vary({ axes: usualAxes(model.value) })}>
    {withCommas((labels ?? columns[0]?.values ?? []).length)} scenarios of {columns.map(({ name }) => name).join(", ")}
  </Loaded>
);

export function Axes(): JSX.Element {
  const all = axes.value;
  const spare = likelyAxes(model.value).find((name) => !isUncertain(name) && !all.some((axis) => axis.name === name));
  const add = (name: string): void =>
    vary({ axes: [...all, axisFor(name, all.length, all[0] ? countOf(all[0]) : countFor(study.value))] });
  return (
    <Section title="Axes">
      {table.value && <Scenarios of={table.value} />}
      {all.map((_, place) => (
        <AxisEditor key={place} all={all} place={place} />
      ))}
      <div class="row actions">
        {spare && !table.value && all.length < SIDES.length && (
          <Button kind="quiet" icon="plus" label="Add an axis" onClick={() => add(spare)}>
            Axis
          </Button>
        )}
        {all.length > 1 && (
          <Button
            kind="quiet"
            icon="swap"
            label="Swap x and y"
            onClick={() => vary({ axes: [all[1], all[0], ...all.slice(2)] })}
          >
            Swap
          </Button>
        )}
        <FileButton kind="quiet" label="Open a table of scenarios" onFile={openTable}>
          Scenarios
        </FileButton>
      </div>
    </Section>
  );
}
