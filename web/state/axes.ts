// The axes of a model that names none are a guess at first, and then those that matter most to its R0.

import type { Axis } from "../../src/run/axes.ts";
import { placeholdersIn } from "../starting/placeholders.ts";
import { Studio } from "../studio/client.ts";
import { change, editText, model, study } from "./store.ts";

const chooser = new Studio();
/** Axes that began with placeholders. Until the user changes one, they follow the values that are typed. */
const provisional = new WeakSet<Axis>();
const areProvisional = (axes: readonly Axis[]): boolean =>
  axes.length > 0 && axes.every((axis) => provisional.has(axis));

/** Leaves alone a study that has changed meanwhile. `gesture` is that of the change that brought the model. */
export async function improveAxes(gesture: string): Promise<void> {
  const guessed = study.value;
  if (model.value.defaultAxes.length || !model.value.infected.length || guessed.table) return;
  const follows = areProvisional(guessed.axes) || placeholdersIn(guessed.model).length > 0;
  for (const axis of follows ? guessed.axes : []) provisional.add(axis);
  const { value: axes } = await chooser.ask((remote) => remote.chooseAxes(guessed.model));
  for (const axis of (follows && axes) || []) provisional.add(axis);
  if (axes?.length && study.value === guessed)
    change({ study: { ...guessed, axes }, selection: undefined, zoomedFrom: undefined }, gesture);
}

/** As the user types. Axes that still apply, and that the text did not just stop naming, are kept. */
export function typeText(typed: string): void {
  const [{ axes }, { defaultAxes }] = [study.value, model.value];
  editText(typed);
  const names = study.value.axes.map(({ name }) => name);
  const isNew = axes.some(({ name }) => !names.includes(name)) || defaultAxes.length > 0 || areProvisional(axes);
  if (isNew && study.value.model === typed) void improveAxes("text");
}
