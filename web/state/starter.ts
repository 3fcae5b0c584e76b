// A first control problem for a model that has none.

import { gathered } from "../../src/model/elements.ts";
import type { Model, Parameter } from "../../src/model/model.ts";
import { unambiguous } from "../../src/model/numeral.ts";
import { populationOf } from "../../src/model/population.ts";
import { rough } from "../../src/run/axes.ts";
import { ownValues, usualRange } from "./studies.ts";

/** The full use of the control costs as much as this share of the population being infected. */
const WEIGHT = 0.1;

export interface Starter {
  /** The whole model. */
  readonly text: string;
  /** What is new in it. */
  readonly lines: readonly string[];
}

/** Those on a line of their own, which can be given a range. */
export const possibleControls = ({ parameters, sizes }: Model): Parameter[] =>
  parameters.filter(({ name }) => !name.includes("[") && !sizes.includes(name));

/** Both terms are shares, so that neither swamps the other whatever the units. */
function costOf(model: Model, { name, value }: Parameter, span: number): string {
  const population = rough(populationOf(model, ownValues(model))) || 1;
  const harmed = model.infected.length ? model.infected : gathered(model.states).slice(0, 1);
  const over = (terms: readonly string[], size: number): string =>
    size === 1 ? terms.join(" ") : `${terms.length > 1 ? `(${terms.join(" ")})` : terms[0]}/${unambiguous(size)}`;
  const burden = over(
    harmed.flatMap((each, k) => (k ? ["+", each] : each)),
    population,
  );
  const effort = over(value ? [name, value > 0 ? "-" : "+", unambiguous(Math.abs(value))] : [name], span);
  return `${burden} + ${WEIGHT}*${effort === name ? name : `(${effort})`}^2`;
}

/** Effort counts from `current`, the value that the parameter's slider has. */
export function starterFor(model: Model, parameter: Parameter, current = parameter.value): Starter {
  const { name, value, range, span } = parameter;
  const { from, to } = usualRange(model, name, Math.abs(current) > Math.abs(value) ? current : value);
  const lines = model.text.trimEnd().split(/\r\n?|\n/);
  if (!range) {
    const [line, bounds] = [lines[span.line - 1], ` in [${unambiguous(from)}, ${unambiguous(to)}]`];
    lines[span.line - 1] = line.slice(0, span.column) + line.slice(span.column).replace(/\s*(?:[;#]|$)/, `${bounds}$&`);
  }
  const added = [
    `control: ${name}`,
    `cost: ${costOf(model, { ...parameter, value: current }, rough(Math.abs(to - from)))}`,
  ];
  return { text: [...lines, "", ...added, ""].join("\n"), lines: range ? added : [lines[span.line - 1], ...added] };
}
