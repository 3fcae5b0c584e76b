import { type KindName, kindOf, type Study } from "../../studies/kinds.ts";
import { withFallbacks } from "../../studies/options/option.ts";
import { INTEGRATION } from "../../studies/options/shared.ts";
import { studyHeader } from "../../studies/study.ts";
import type { Flags, PerformFlags } from "../flags.ts";
import { perform } from "../perform/perform.ts";
import { contextOf, openModel, readFlags, restyled } from "../settings.ts";

/** The command of any kind of study. */
export async function study(kind: KindName, name: string, flags: Flags & PerformFlags): Promise<void> {
  const inputs = [name];
  const [set, context] = await contextOf(await openModel(name, inputs), flags, inputs);
  const { model } = context;
  const options = { ...INTEGRATION, ...kindOf({ kind }).options };
  const settings = await withFallbacks(options, model, { set, ...(await readFlags(options, flags, context)) });
  await perform(model, await restyled({ ...studyHeader(model), ...settings, kind } as Study, flags), flags, inputs);
}
