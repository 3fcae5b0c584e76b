// The axes of a model that names none are a guess at first, and then those that matter most to its R0.

import { Studio } from "../studio/client.ts";
import { change, editText, model, study } from "./store.ts";

const chooser = new Studio();

/** Leaves alone a study that has changed meanwhile. `gesture` is that of the change that brought the model. */
export async function improveAxes(gesture: string): Promise<void> {
  const guessed = study.value;
  if (model.value.defaultAxes.length || !model.value.infected.length || guessed.table) return;
  const { value: axes } = await chooser.ask((remote) => remote.chooseAxes(guessed.model));
  if (axes?.length && study.value === guessed)
    change({ study: { ...guessed, axes }, selection: undefined, zoomedFrom: undefined }, gesture);
}

/** As the user types. Axes that still apply, and that the text did not just stop naming, are kept. */
export function typeText(typed: string): void {
  const [{ axes }, { defaultAxes }] = [study.value, model.value];
  editText(typed);
  const names = study.value.axes.map(({ name }) => name);
  const isNew = axes.some(({ name }) => !names.includes(name)) || defaultAxes.length > 0;
  if (isNew && study.value.model === typed) void improveAxes("text");
}
