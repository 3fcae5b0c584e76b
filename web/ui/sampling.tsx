// The method of a sensitivity analysis, and its inputs.
import type { JSX } from "preact";
import { settableNames } from "../../src/model/settable.ts";
import { tidied } from "../../src/run/axes.ts";
import type { Distribution, Input } from "../../src/run/distribution.ts";
import { DEFAULT_SAMPLES, DEFAULT_SEED } from "../../src/studies/sensitivity/defaults.ts";
import type { Method } from "../../src/studies/sensitivity/study.ts";
import { baseOf, changeSampling, model, sampling } from "../state/store.ts";
import { likelyAxes } from "../state/studies.ts";
import { Button, Choice, NumberField, Section } from "./fields.tsx";
import { nameOptions } from "./text.tsx";

type Shape = Distribution["distribution"];

const METHODS: Record<Method, string> = {
  local: "Elasticities, at the model's values",
  prcc: "PRCC, for monotone effects",
  sobol: "Sobol, shares of the variance",
  morris: "Morris, a quick screening",
};
const SHAPES: readonly (readonly [Shape | "", string])[] = [
  ["", "declared range, or ±25%"],
  ...(["uniform", "log-uniform", "normal", "log-normal", "triangular"] as const).map(
    (shape) => [shape, shape] as const,
  ),
];

/** To start from: about a quarter to each side of the value. */
function usualInput(name: string, distribution: Shape | ""): Input {
  const value = baseOf(name) ?? 0;
  const centre = (distribution.startsWith("log") ? Math.abs(value) : value) || 1;
  const [from, to] = [0.75, 1.25].map((factor) => tidied(factor * centre)).sort((a, b) => a - b);
  if (!distribution) return { name };
  if (distribution === "normal") return { name, distribution, mean: centre, sd: tidied(Math.abs(centre) / 8) };
  if (distribution === "log-normal")
    return { name, distribution, meanlog: Number(Math.log(centre).toFixed(4)), sdlog: 0.125 };
  return distribution === "triangular"
    ? { name, distribution, from, mode: centre, to }
    : { name, distribution, from, to };
}

const vary = (inputs: readonly Input[]): void => changeSampling({ vary: inputs.length ? inputs : undefined });

function InputEditor({ all, place, sampled }: { all: readonly Input[]; place: number; sampled: boolean }): JSX.Element {
  const { name, distribution = "", ...numbers } = all[place];
  const set = (input: Input): void => vary(all.with(place, input));
  const free = nameOptions(model.value).filter(([each]) => each === name || !all.some((input) => input.name === each));
  return (
    <div class="axis stack">
      <div class="row">
        <Choice
          label={`Input ${place + 1}`}
          value={name}
          options={free}
          onChoose={(next) => set(usualInput(next, distribution))}
        />
        {sampled && (
          <Choice
            label={`${name} distribution`}
            value={distribution}
            options={SHAPES}
            onChoose={(next) => set(usualInput(name, next))}
          />
        )}
        <Button icon="close" label={`Remove the input ${name}`} onClick={() => vary(all.toSpliced(place, 1))} />
      </div>
      {sampled && distribution && (
        <div class="row">
          {Object.entries<number>(numbers).map(([key, value]) => (
            <NumberField
              key={key}
              label={`${name} ${key}`}
              caption={key}
              value={value}
              base={distribution === "log-normal" ? undefined : baseOf(name)}
              onCommit={(typed) => set({ ...all[place], [key]: typed })}
            />
          ))}
        </div>
      )}
    </div>
  );
}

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
          <InputEditor key={name} all={all} place={place} sampled={method !== "local"} />
        ))}
        {spare && (
          <div class="row actions">
            <Button
              kind="quiet"
              icon="plus"
              label="Add an input"
              onClick={() => vary([...all, usualInput(spare, "uniform")])}
            >
              {all.length ? "Input" : "Choose inputs"}
            </Button>
          </div>
        )}
      </Section>
    </>
  );
}
