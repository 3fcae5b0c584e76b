import type { Drawing } from "../figure/figure.ts";
import type { Model } from "../model/model.ts";
import type { TileOptions } from "../run/tiles.ts";
import type { Work } from "../run/work.ts";
import { control } from "./control/kind.ts";
import { fit } from "./fit/kind.ts";
import type { Kind, Plan } from "./kind.ts";
import { sensitivity } from "./sensitivity/kind.ts";
import { simulate } from "./simulate/kind.ts";
import { sweep } from "./sweep/kind.ts";

/** Every kind of study, by the name of its command. The types below, the commands and the schema follow from this list. */
export const KINDS = { sweep, simulate, sensitivity, fit, control };

export type KindName = keyof typeof KINDS;
export type ResultOf<K extends KindName> = Parameters<(typeof KINDS)[K]["table"]>[0];
export type Result = ResultOf<KindName>;
/** Everything that decides a result, as plain JSON. */
export type Study = Result["study"];
export type Figure = Drawing<Study>;

export const KIND_NAMES = Object.keys(KINDS) as readonly KindName[];

/** Indexing by a study's own `kind` has the type checker find one that is listed under another name. */
export const kindOf = ({ kind }: Pick<Study, "kind">): Kind<Study, Result> => KINDS[kind] as Kind<Study, Result>;

export const isTiled = (plan: Plan<Study>): plan is Plan<Study> & Work => kindOf(plan.study).tiles !== undefined;

export const planOf = async (model: Model, study: Study): Promise<Plan<Study>> =>
  (await kindOf(study).runner()).plan(model, study);

export async function runStudy(model: Model, study: Study, options: TileOptions = {}): Promise<Result> {
  const runner = await kindOf(study).runner();
  return (await runner.run(runner.plan(model, study), options)).result;
}
