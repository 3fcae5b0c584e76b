import type { Model } from "../model/model.ts";
import { type KindName, kindOf, type ResultOf } from "./kinds.ts";
import { type AnyOptions, withFallbacks } from "./options/option.ts";
import { SET } from "./options/shared.ts";
import { studyHeader } from "./study.ts";
import { readStudy } from "./study-file.ts";

/** The study that these settings describe, under the names that the library has for them. */
export async function studyFor<K extends KindName>(
  kind: K,
  model: Model,
  given: object,
): Promise<ResultOf<K>["study"]> {
  const options: AnyOptions = { set: SET, ...kindOf({ kind }).options };
  const keys = new Map(Object.entries(options).map(([key, { argument = key }]) => [argument, key]));
  const settings = Object.fromEntries(Object.entries(given).map(([name, value]) => [keys.get(name) ?? name, value]));
  return readStudy({ ...studyHeader(model), ...(await withFallbacks(options, model, settings)), kind });
}
