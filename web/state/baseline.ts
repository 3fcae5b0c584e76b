// The sweep's metrics at the values that the model and its sliders give, which seldom fall on a cell.
import { computed } from "@preact/signals";
import type { Outcome } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Readout } from "../studio/readout.ts";
import type { Point } from "./session.ts";
import { study, values } from "./store.ts";

/** As many as the command line prints. */
export const BASELINE_DIGITS = 6;

/** An array whose elements differ has no one value, and stays as it is. */
export const basePoint = computed(
  (): Point =>
    study.value.axes
      .map(({ name }) => ({ name, value: values.value.get(name) ?? Number.NaN }))
      .filter(({ value }) => !Number.isNaN(value)),
);

export const isBaseline = (point: Point): boolean =>
  !study.value.table && point.every(({ name, value }) => values.value.get(name) === value);

/** Of its own, so that compiling for one point never holds up a slider. */
const studio = new Studio();
let latest: { readonly of: unknown; readonly answers: Map<string, Promise<Outcome<Readout>>> } | undefined;

export function readExactly(point: Point): Promise<Outcome<Readout>> {
  const [asked, key] = [study.peek(), JSON.stringify(point)];
  if (latest?.of !== asked) {
    if (studio.isBusy) studio.end();
    latest = { of: asked, answers: new Map() };
  }
  const answer = latest.answers.get(key) ?? studio.ask((remote) => remote.readoutAt(asked, point));
  latest.answers.set(key, answer);
  return answer;
}
