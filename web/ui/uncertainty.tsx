// What is uncertain in a sweep or a simulation, and how it is sampled.

import type { JSX } from "preact";
import { DEFAULT_SAMPLES, DEFAULT_SEED } from "../../src/analysis/statistics/sample.ts";
import { parseMetric, traitsOf } from "../../src/engine/metric.ts";
import { descriptionOf } from "../../src/model/elements.ts";
import type { Model } from "../../src/model/model.ts";
import type { Input, Uncertainty } from "../../src/run/distribution.ts";
import { present } from "../../src/run/settings.ts";
import { attempt } from "../problems.ts";
import { unlessEmpty } from "../state/applying.ts";
import { change, model, study } from "../state/store.ts";
import { isJoint, likelyAxes, namesIn, withUncertainty } from "../state/studies.ts";
import { Button } from "./fields.tsx";
import { InputEditor, usualInput } from "./inputs.tsx";
import { Loaded } from "./loaded.tsx";
import { Optional } from "./optional.tsx";

interface UncertaintyProps {
  readonly of: Uncertainty;
  /** The names on its axes. */
  readonly varied: readonly string[];
  /** What can have a level, each with its usual one. */
  readonly levels?: readonly (readonly [name: string, usual?: number])[];
  /** What uncertainty brings, said while there is none. */
  readonly promise: string;
  onChange(parts: Uncertainty): void;
}

/** The rate of transmission is the least known, and matters to every result. */
function likelyUncertain(of: Model): string[] {
  const names = likelyAxes(of);
  return [...names.filter((name) => /^beta$|transmi|contact/i.test(descriptionOf(of, name) ?? name)), ...names];
}

function Levels({ of: { above }, levels = [], onChange }: UncertaintyProps): JSX.Element {
  const given = new Map(
    typeof above === "number" ? levels.map(([name]) => [name, above]) : Object.entries(above ?? {}),
  );
  const set = (name: string, level?: number): void =>
    onChange({ above: unlessEmpty(present({ ...Object.fromEntries(given), [name]: level })) as Uncertainty["above"] });
  return (
    <>
      {levels.map(([name, usual]) => (
        <div key={name} class="row">
          <Optional
            label={`Chance of ${name} above`}
            value={given.get(name)}
            usual={usual ?? "no level"}
            onChange={(level) => set(name, level)}
          />
        </div>
      ))}
    </>
  );
}

export function UncertaintyEditor(props: UncertaintyProps): JSX.Element {
  const { of, varied, promise, onChange } = props;
  const all = of.uncertain ?? [];
  const [joints, inputs] = [all.filter(isJoint), all.filter((each): each is Input => !isJoint(each))];
  const taken = [...varied, ...joints.flatMap(namesIn)];
  const spare = likelyUncertain(model.value).find((name) => ![...taken, ...inputs.flatMap(namesIn)].includes(name));
  const set = (uncertain: NonNullable<Uncertainty["uncertain"]>): void =>
    onChange({ uncertain: unlessEmpty(uncertain) });
  return (
    <>
      {!all.length && <p class="hint">{promise} The Fit tab can bring the uncertainty of its estimates here.</p>}
      {joints.map((joint, k) => (
        <Loaded key={k} what="the fit's uncertainty" onRemove={() => set(all.filter((each) => each !== joint))}>
          {namesIn(joint).join(", ")}, as the fit estimates
        </Loaded>
      ))}
      {inputs.map((_, place) => (
        <InputEditor
          key={place}
          noun="Uncertain name"
          all={inputs}
          place={place}
          taken={taken}
          sampled
          onChange={(next) => set([...next, ...joints])}
        />
      ))}
      {all.length > 0 && (
        <>
          <div class="row">
            <Optional
              label="Samples"
              value={of.samples}
              usual={DEFAULT_SAMPLES}
              onChange={(samples) => onChange({ samples })}
            />
            <Optional label="Seed" value={of.seed} usual={DEFAULT_SEED} onChange={(seed) => onChange({ seed })} />
          </div>
          <Levels {...props} />
        </>
      )}
      {spare && (
        <div class="row actions">
          <Button
            kind="quiet"
            icon="plus"
            label="Add an uncertain parameter"
            onClick={() => set([...inputs, usualInput(spare, "uniform"), ...joints])}
          >
            Uncertain parameter
          </Button>
        </div>
      )}
    </>
  );
}

export function SweepUncertainty(): JSX.Element {
  const { axes, table, metrics } = study.value;
  const thresholdOf = (name: string): number | undefined =>
    attempt(() => traitsOf(parseMetric(model.value, name)).threshold).value;
  return (
    <UncertaintyEditor
      of={study.value}
      varied={(table?.columns ?? axes).map(({ name }) => name)}
      levels={metrics.map((name) => [name, thresholdOf(name)])}
      promise="Give parameters a distribution, for the median in each cell and the chance that R₀ is above 1."
      onChange={(parts) => change({ study: withUncertainty(study.value, parts) })}
    />
  );
}
