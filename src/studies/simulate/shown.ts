// What --show can add to a simulation: a definition, a parameter, Rt, or the rise of a quantity between rows.

import { EffectiveNumber } from "../../engine/effective.ts";
import type { Runtime } from "../../engine/kernel.ts";
import { checkQuantity } from "../../engine/metric.ts";
import type { Problem } from "../../engine/problem.ts";
import { eachOf } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";

export const INCREASE = "increase:";
export const RT = "Rt";

/** The quantity whose rise a column holds, if it holds one. */
export const risingIn = (name: string): string | undefined =>
  name.startsWith(INCREASE) ? name.slice(INCREASE.length) : undefined;

/** A name of the model's own wins. */
export const isRt = ({ states, parameters, definitions, arrays }: Model, name: string): boolean =>
  name === RT && ![...states, ...parameters, ...definitions, ...arrays].some((each) => each.name === RT);

/** `lambda[i]` is a column for each element. */
function elementwise(model: Model, typed: string): readonly string[] {
  const rising = risingIn(typed);
  const each = eachOf(model, spelledName(rising ?? typed));
  return each.length > 1 ? each.map((element) => (rising === undefined ? element : INCREASE + element)) : [typed];
}

/** In their spelled forms, without the states, which are always there. */
export function checkShown(model: Model, show: readonly string[]): string[] {
  const spelled = show
    .flatMap((typed) => elementwise(model, typed))
    .map((typed) => {
      const [name, rising] = [spelledName(typed), risingIn(typed)];
      if (rising !== undefined) return INCREASE + checkQuantity(model, rising);
      return isRt(model, name) || model.parameters.some((each) => each.name === name)
        ? name
        : checkQuantity(model, typed);
    });
  return [...new Set(spelled)].filter((name) => !model.states.some((state) => state.name === name));
}

/** Rows in one call of the kernel. */
const BATCH = 1024;

/** A function from a curve's varied values, assigned parameters and states to its Rt at each of the times. */
export function rtAlong(
  runtime: Runtime,
  problem: Problem,
  times: Float64Array,
): (at: readonly number[], assigned: readonly Float64Array[], states: readonly Float64Array[]) => Float64Array {
  const { graph: g, inputs, rates } = problem;
  const states = rates.map((_, k) => g.input(inputs + 1 + k));
  const place = { states, time: g.input(inputs), inputs: inputs + 1 + states.length };
  const number = new EffectiveNumber(runtime, problem, place, BATCH);
  return (at, assigned, columns) => {
    const values = new Float64Array(times.length);
    for (let first = 0; first < times.length; first += BATCH) {
      const count = Math.min(BATCH, times.length - first);
      const moving = [...assigned, times, ...columns].map((column) => column.subarray(first, first + count));
      const numberOf = number.run({
        count,
        columns: [...at.map((value) => new Float64Array(count).fill(value)), ...moving],
      });
      for (let row = 0; row < count; row++)
        values[first + row] = Number.isNaN(columns[0][first + row]) ? Number.NaN : (numberOf(row) ?? Number.NaN);
    }
    return values;
  };
}
