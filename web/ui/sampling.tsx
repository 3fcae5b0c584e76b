// The method of a sensitivity analysis, and its inputs.
import type { JSX } from "preact";
import { settableNames } from "../../src/model/settable.ts";
import type { Input } from "../../src/run/distribution.ts";
import { DEFAULT_SAMPLES, DEFAULT_SEED } from "../../src/studies/sensitivity/defaults.ts";
import type { Method } from "../../src/studies/sensitivity/study.ts";
import { changeSampling, model, sampling } from "../state/store.ts";
import { likelyAxes } from "../state/studies.ts";
import { Button, Choice, NumberField, Section } from "./fields.tsx";
import { InputEditor, usualInput } from "./inputs.tsx";

const METHODS: Record<Method, string> = {
  local: "Elasticities, at the model's values",
  prcc: "PRCC, for monotone effects",
  sobol: "Sobol, shares of the variance",
  morris: "Morris, a quick screening",
};

const vary = (inputs: readonly Input[]): void => changeSampling({ vary: inputs.length ? inputs : undefined });

export function Sampling(): JSX.Element {
  const { method, vary: given = [], ...own } = sampling.value;
  const all = given.filter(({ name }) => settableNames(model.value).includes(name));
  const spare = likelyAxes(model.value).find((name) => !all.some((input) => input.name === name));
  const field = (key: "samples" | "seed", label: string, usual: number): JSX.Element => (
    <NumberField
      label={label}
      caption={label}
      value={own[key]}
      placeholder={String(usual)}
      onCommit={(value) => changeSampling({ [key]: value })}
      onClear={() => changeSampling({ [key]: undefined })}
    />
  );
  return (
    <>
      <Section title="Method">
        <Choice
          label="Sensitivity method"
          value={method}
          options={Object.entries(METHODS) as [Method, string][]}
          onChoose={(next) => changeSampling({ method: next, samples: undefined })}
        />
        {method !== "local" && (
          <div class="row">
            {field("samples", method === "prcc" ? "Samples" : "Base samples", DEFAULT_SAMPLES[method])}
            {field("seed", "Seed", DEFAULT_SEED)}
          </div>
        )}
      </Section>
      <Section title="Inputs">
        {!all.length && <p class="hint">Every parameter{method !== "local" && ", by 25% around its value"}.</p>}
        {all.map(({ name }, place) => (
          <InputEditor key={name} noun="Input" all={all} place={place} onChange={vary} sampled={method !== "local"} />
        ))}
        {spare && (
          <div class="row actions">
            <Button
              kind="quiet"
              icon="plus"
              label="Add an input"
              onClick={() => vary([...all, usualInput(spare, "uniform")])}
            >
              {all.length ? "Input" : "Add an input"}
            </Button>
          </div>
        )}
      </Section>
    </>
  );
}
