// A name with the distribution that it is drawn from.
import type { JSX } from "preact";
import { tidied } from "../../src/run/axes.ts";
import type { Distribution, Input } from "../../src/run/distribution.ts";
import { baseOf, model } from "../state/store.ts";
import { Button, Choice, NumberField } from "./fields.tsx";
import { nameOptions } from "./text.tsx";

type Shape = Distribution["distribution"];

const SHAPES: readonly (readonly [Shape | "", string])[] = [
  ["", "declared range, or ±25%"],
  ...(["uniform", "log-uniform", "normal", "log-normal", "triangular"] as const).map(
    (shape) => [shape, shape] as const,
  ),
];

/** To start from: about a quarter to each side of the value. */
export function usualInput(name: string, distribution: Shape | ""): Input {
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

interface InputProps {
  /** What the list calls one of them. */
  readonly noun: string;
  readonly all: readonly Input[];
  readonly place: number;
  /** Names that something else varies. */
  readonly taken?: readonly string[];
  readonly sampled?: boolean;
  onChange(all: readonly Input[]): void;
}

export function InputEditor({ noun, all, place, taken = [], sampled, onChange }: InputProps): JSX.Element {
  const { name, distribution = "", ...numbers } = all[place];
  const set = (input: Input): void => onChange(all.with(place, input));
  const used = [...taken, ...all.map((input) => input.name)];
  const free = nameOptions(model.value).filter(([each]) => each === name || !used.includes(each));
  return (
    <div class="axis stack">
      <div class="row">
        <Choice
          label={`${noun} ${place + 1}`}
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
        <Button
          icon="close"
          label={`Remove the ${noun.toLowerCase()} ${name}`}
          onClick={() => onChange(all.toSpliced(place, 1))}
        />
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
