// The selected cell: its values, time course, phase portrait and equilibria.

import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { gathered } from "../../src/model/elements.ts";
import { quantitiesOf } from "../../src/studies/simulate/plots/panels.ts";
import type { Outcome } from "../problems.ts";
import { BASELINE_DIGITS, isBaseline } from "../state/baseline.ts";
import { change, changeSelection, model, selection, study } from "../state/store.ts";
import type { Examination, Plot } from "../studio/cell.ts";
import { Studio } from "../studio/client.ts";
import type { Screen } from "../studio/picture.ts";
import { Equilibria } from "./equilibria.tsx";
import { Button, Chip, Choice, NumberField } from "./fields.tsx";
import { PictureView, useScreen } from "./picture.tsx";
import { showExport } from "./show-export.ts";
import { courseSubject } from "./subjects.ts";
import { Amount, Name, Problems, Readings } from "./text.tsx";

/** Lets a moving slider have the processor. */
const DELAY_MS = 80;
/** In CSS pixels. */
const WIDEST = 700;

function PlotView({ of, title }: { of?: Plot; title: string }): JSX.Element | null {
  if (!of) return null;
  const { value, problems } = of.picture;
  return value ? <PictureView of={value} /> : <Problems severity="error" title={`No ${title}`} of={problems} />;
}

const Save = ({ of, name, title }: { of: Plot; name: string; title: string }): JSX.Element => (
  <Button
    icon="download"
    label={`Export the ${title}`}
    onClick={() => showExport(courseSubject(of.study, name, title))}
  />
);

function CourseTools({ of, until }: { of: Plot; until: number }): JSX.Element {
  const states = gathered(model.value.states);
  const shown = quantitiesOf(of.study, model.value, of.study.figure ?? {}).map((quantity) => quantity.of);
  const toggle = (name: string, on: boolean): void =>
    changeSelection({ only: states.filter((each) => (each === name ? on : shown.includes(each))) });
  return (
    <div class="tools">
      <h3>Time course</h3>
      <div class="chips">
        {states.map((name) => (
          <Chip key={name} label={`Show ${name}`} on={shown.includes(name)} onToggle={(on) => toggle(name, on)}>
            <Name of={name} />
          </Chip>
        ))}
      </div>
      <Chip
        label="log y"
        on={Boolean(of.study.figure?.logY)}
        onToggle={(on) => changeSelection({ logY: on || undefined })}
      >
        log
      </Chip>
      <NumberField
        label="Time course until"
        caption="until"
        value={until}
        onCommit={(value) => changeSelection({ until: value })}
        onClear={() => changeSelection({ until: undefined })}
      />
      <Save of={of} name="course" title="time course" />
    </div>
  );
}

function PhaseTools({ of }: { of: Plot }): JSX.Element {
  const pair = of.study.figure?.phase ?? [];
  const options = gathered(model.value.states).map((name) => [name, name] as const);
  const choose = (k: number, name: string): void =>
    changeSelection({ phase: pair.includes(name) ? pair.toReversed() : pair.with(k, name) });
  return (
    <div class="tools">
      <h3>Phase portrait</h3>
      {["x", "y"].map((side, k) => (
        <Choice
          key={side}
          label={`Phase portrait ${side}`}
          caption={side}
          value={pair[k]}
          options={options}
          onChoose={(name) => choose(k, name)}
        />
      ))}
      <Save of={of} name="phase" title="phase portrait" />
    </div>
  );
}

export function Inspector(): JSX.Element {
  const studio = useMemo(() => new Studio(), []);
  const screen = useSignal<Screen | undefined>(undefined);
  const found = useSignal<Outcome<Examination> | undefined>(undefined);
  const busy = useSignal(true);
  const room = useScreen<HTMLDivElement>((measured) => {
    screen.value = measured;
  }, WIDEST);
  useEffect(() => () => studio.end(), []);
  useSignalEffect(() => {
    const [swept, selected, size] = [study.value, selection.value, screen.value];
    if (!selected || !size) return undefined;
    let isLatest = true;
    busy.value = true;
    const timer = setTimeout(async () => {
      if (studio.isBusy) studio.end();
      const outcome = await studio.ask((remote) => remote.examine(swept, selected, size));
      if (isLatest) [found.value, busy.value] = [outcome, false];
    }, DELAY_MS);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  });

  const point = selection.value?.point ?? [];
  const isExact = isBaseline(point);
  const digits = isExact ? BASELINE_DIGITS : undefined;
  const { value, problems } = found.value ?? {};
  return (
    <section class="card inspector" aria-label="Selected cell" aria-busy={busy.value}>
      <header>
        <h2>
          {point.length ? `${isExact ? "Baseline" : "Cell"} at ` : "At the model's own values"}
          {point.map(({ name, value: at }, k) => (
            <span key={name}>
              {k > 0 && ", "}
              <Name of={name} /> = <Amount of={at} digits={digits} />
            </span>
          ))}
        </h2>
        <dl class="readings">
          <Readings of={value?.readings ?? []} digits={digits} />
        </dl>
        <Button icon="close" label="Close the selected cell" onClick={() => change({ selection: undefined })} />
      </header>
      <Problems severity="error" of={problems} />
      <Problems severity="warning" of={value?.remarks} />
      <div class={`plots${found.value ? "" : " waiting"}`}>
        <div ref={room}>
          {value?.course && <CourseTools of={value.course} until={value.until} />}
          <PlotView of={value?.course} title="time course" />
        </div>
        <div>
          {value?.phase && <PhaseTools of={value.phase} />}
          <PlotView of={value?.phase} title="phase portrait" />
        </div>
      </div>
      {value?.analysis && <Equilibria of={value.analysis} />}
    </section>
  );
}
