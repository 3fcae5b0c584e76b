// Uncertain inputs, each with its distribution.

import type { Diagnostic } from "../../model/diagnostic.ts";
import { scaleOf } from "../../model/elements.ts";
import { settableValues } from "../../model/evaluate.ts";
import type { Model, Range } from "../../model/model.ts";
import { listed, wholeParameters } from "../../model/settable.ts";
import { declaredRange, tidied } from "../../run/axes.ts";
import type { Distribution, Input } from "../../run/distribution.ts";
import { checkLimit } from "../../run/limits.ts";
import { badSetting } from "../../run/settings.ts";
import { quantileFunction } from "./distributions.ts";

/** What a study says of its inputs. Without `vary`, they are all the parameters. */
interface Asked {
  readonly vary?: readonly Input[];
  readonly set: Readonly<Record<string, number>>;
  readonly method?: string;
}

export type Factor = Distribution & {
  readonly name: string;
  /** The model's own. */
  readonly value: number;
};

const SPREAD = 0.25;

function around(value: number, range?: Range): Distribution {
  const ends = [tidied((1 - SPREAD) * value), tidied((1 + SPREAD) * value)];
  const [low, high] = range ? [Math.min(range.from, range.to), Math.max(range.from, range.to)] : [];
  // A range is no constraint, and says nothing of a value that was set outside it.
  const bounds = low !== undefined && high !== undefined && value >= low && value <= high;
  const [a, b] = bounds ? ends.map((end) => Math.max(low, Math.min(end, high))) : ends;
  return { distribution: "uniform", from: Math.min(a, b), to: Math.max(a, b) };
}

const across = ({ from, to, log }: Range): Distribution => ({
  distribution: log ? "log-uniform" : "uniform",
  from: Math.min(from, to),
  to: Math.max(from, to),
});

function check(input: Distribution & { readonly name: string }): void {
  const refuse = (problem: string): never =>
    badSetting(`the ${input.distribution} distribution of ${input.name} ${problem}`);
  if ("from" in input && input.from > input.to)
    refuse(`must go from low to high, not from ${input.from} to ${input.to}`);
  if ("mode" in input && !(input.mode >= input.from && input.mode <= input.to))
    refuse(`needs its mode between its ends, not at ${input.mode}`);
  if (input.distribution === "log-uniform" && input.from <= 0) refuse(`must start above 0, not at ${input.from}`);
  if (("sd" in input && input.sd < 0) || ("sdlog" in input && input.sdlog < 0))
    refuse("cannot have a negative standard deviation");
  if (![1e-17, 1 - 1e-16].map(quantileFunction(input)).every(Number.isFinite))
    refuse("reaches numbers that are not finite");
}

export function isFixed(factor: Distribution): boolean {
  const at = quantileFunction(factor);
  return Math.abs(at(0.75) - at(0.25)) <= 1e-14 * Math.abs(at(0.5));
}

/** An array whose elements differ enters as a factor on them all, unless it is given a distribution. */
export function inputsOf(model: Model, { vary, set, method }: Asked): Input[] {
  const values = settableValues(model, new Map(Object.entries(set)));
  return (vary ?? wholeParameters(model).map((name): Input => ({ name }))).map((input) => {
    const isDrawn = method !== "local" && (input.distribution || (vary && declaredRange(model, input.name)));
    return isDrawn || !Number.isNaN(values.get(input.name)) ? input : { name: scaleOf(input.name) };
  });
}

/** The study's inputs, each with a distribution. */
export function factorsOf(model: Model, study: Asked): Factor[] {
  const { vary, set } = study;
  const [inputs, values] = [inputsOf(model, study), settableValues(model, new Map(Object.entries(set)))];
  if (!inputs.length)
    badSetting("there is no parameter to vary", `name an initial value, as in --vary '${model.states[0].name}(0)'`);
  checkLimit("inputs", inputs.length, "name fewer with --vary");
  return inputs.map((input) => {
    const { name } = input;
    const [value, range] = [values.get(name) as number, declaredRange(model, name)];
    const factor = input.distribution ? input : { name, ...(vary && range ? across(range) : around(value, range)) };
    check(factor);
    return { ...factor, value };
  });
}

/** What a user should know of the inputs of a sampling run. */
export function reviewFactors(model: Model, { vary }: Asked, factors: readonly Factor[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const bare = vary?.filter(({ name, distribution }) => !distribution && !declaredRange(model, name));
  if (bare?.length !== 0) {
    warnings.push({
      code: "default-inputs",
      message: bare
        ? `with no range given or declared, these vary by 25% around their values: ${listed(bare.map(({ name }) => name))}`
        : "no --vary is given, so all parameters vary by 25% around their values, kept within their declared ranges",
      fix: "indices depend on the ranges, so give those that you believe, as --vary name=low:high",
    });
  }
  const fixed = factors.filter(isFixed).map(({ name }) => name);
  if (fixed.length) {
    const message = `a constant input has no indices: ${listed(fixed)}`;
    warnings.push({ code: "constant-input", message, fix: `give it a range, as in --vary ${fixed[0]}=low:high` });
  }
  return [...warnings, ...negativeInputs(model, factors)];
}

export function negativeInputs(model: Model, factors: readonly Factor[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  for (const factor of factors) {
    if (
      factor.distribution !== "normal" ||
      !model.infected.length ||
      !(factor.mean > 0 && factor.mean < 3.5 * factor.sd)
    )
      continue;
    const message = `the normal distribution of ${factor.name} reaches below zero, and such samples are used as drawn`;
    warnings.push({
      code: "negative-input",
      message,
      fix: `use lognormal, or add "require: ${factor.name} >= 0" to the model`,
    });
  }
  return warnings;
}
