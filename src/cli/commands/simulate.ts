import { readNumber, readNumbers } from "../../io/option-values.ts";
import { present } from "../../sweep/settings.ts";
import { type PerformFlags, perform } from "../perform/perform.ts";
import { axesOf, flag, openModel, type StudyFlags, splitAtCommas, studyBase } from "../settings.ts";

interface SimulateFlags extends StudyFlags, PerformFlags {
  readonly vary?: readonly string[];
  readonly every?: string;
  readonly at?: readonly string[];
  readonly show?: readonly string[];
}

/** Curves for a range that gives no count. */
const CURVES = 5;

export async function simulate(name: string, flags: SimulateFlags): Promise<void> {
  const model = openModel(name);
  const base = await studyBase(model, flags);
  const times = present({
    at: flag("at", flags.at?.join(","), readNumbers),
    every: flag("every", flags.every, readNumber),
  });
  const axes = axesOf(model, flags.vary ?? [], base.set, CURVES);
  await perform(model, { ...base, kind: "simulate", axes, ...times, show: splitAtCommas(flags.show) }, flags, [
    name,
    flags.data,
  ]);
}
