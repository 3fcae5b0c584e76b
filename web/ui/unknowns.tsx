// What a fit estimates, within which bounds, and by which loss.

import type { JSX } from "preact";
import { declaredRange } from "../../src/run/axes.ts";
import { LOSSES, type LossName, type Unknown } from "../../src/studies/fit/study.ts";
import { changeFitting, changeUnknowns, fitStudy } from "../state/fit.ts";
import { baseOf, model } from "../state/store.ts";
import { usualRange, wholeNames } from "../state/studies.ts";
import { Choice, Section } from "./fields.tsx";
import { Optional } from "./optional.tsx";
import { Name } from "./text.tsx";
import { Toggles } from "./toggles.tsx";

const LOSS_NAMES: Record<LossName, string> = {
  squares: "Least squares: even scatter",
  "log-squares": "Log squares: scatter by a factor",
  poisson: "Poisson: counts",
  "negative-binomial": "Negative binomial: noisy counts",
};

/** A lower bound beyond the slider's end leaves this factor above it. */
const ROOM = 10;

function Bounds({ all, place }: { all: readonly Unknown[]; place: number }): JSX.Element {
  const { name, ...given } = all[place];
  const [declared, base] = [declaredRange(model.value, name), baseOf(name)];
  // There are two bounds or none, so the first that is typed brings the other, which it must not pass.
  const bounded = (end: "from" | "to", value: number): Unknown => {
    const usual = usualRange(model.value, name, base || 0);
    const from = usual.from < value ? usual.from : value - (Math.abs(value) || 1);
    const to = usual.to > value ? usual.to : ROOM * (Math.abs(value) || 1);
    return { name, from, to, ...given, [end]: value };
  };
  return (
    <div class="row bounds">
      <Name of={name} />
      {(["from", "to"] as const).map((end) => (
        <Optional
          key={end}
          label={`${name} ${end === "from" ? "lower" : "upper"} bound`}
          caption={place ? "" : end === "from" ? "at least" : "at most"}
          value={given[end]}
          usual={declared?.[end] ?? (end === "from" ? 0 : "no bound")}
          base={base}
          onChange={(value) => changeUnknowns(all.with(place, value === undefined ? { name } : bounded(end, value)))}
        />
      ))}
    </div>
  );
}

export function Unknowns(): JSX.Element {
  const { estimate, loss, seed } = fitStudy.value;
  const choose = (names: readonly string[]): void =>
    changeUnknowns(names.map((name) => estimate.find((each) => each.name === name) ?? { name }));
  return (
    <Section title="Estimate">
      <Toggles
        verb="Estimate"
        names={wholeNames(model.value)}
        chosen={estimate.map(({ name }) => name)}
        onChange={choose}
      />
      <Choice
        label="Loss"
        caption="Loss"
        value={loss}
        options={LOSSES.map((name) => [name, LOSS_NAMES[name]])}
        onChoose={(next) => changeFitting({ loss: next })}
      />
      {estimate.map(({ name }, place) => (
        <Bounds key={name} all={estimate} place={place} />
      ))}
      <div class="row inline">
        <Optional
          label="Seed of the starts"
          value={seed}
          usual={1}
          onChange={(value) => changeFitting({ seed: value })}
        />
      </div>
    </Section>
  );
}
