import type { Model } from "./model.ts";

/** A smaller total is one of shares, which a rate may equal by chance. */
const FEWEST_HEADS = 50;

/** `values` has every parameter and initial value. */
export const populationOf = ({ states }: Model, values: ReadonlyMap<string, number>): number =>
  states.reduce((sum, { name }) => sum + (values.get(`${name}(0)`) || 0), 0);

/** Tells a name such as N, whose value is the size of the population. That is seldom what a study is about. */
export function headCountTest(model: Model, values: ReadonlyMap<string, number>): (name: string) => boolean {
  const total = populationOf(model, values);
  return (name) => total > FEWEST_HEADS && Math.abs((values.get(name) as number) / total - 1) < 0.01;
}
