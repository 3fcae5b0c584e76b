// A stored fit, as the source of samples.

import { is } from "valibot";
import { badValue, within } from "../../io/option-values.ts";
import { checkVersion } from "../../io/version.ts";
import { decodeText } from "../../model/decode.ts";
import { settableValues } from "../../model/evaluate.ts";
import { parseModel, resized } from "../../model/parse.ts";
import { listed } from "../../model/settable.ts";
import type { Joint } from "../../run/distribution.ts";
import type { Context } from "./option.ts";
import { VALIDATORS } from "./validators.ts";
import { jointSchema } from "./values.ts";

interface StoredFit {
  readonly format?: string;
  readonly version?: number;
  readonly study?: { readonly kind?: string; readonly model: string; readonly set?: Record<string, number> };
  readonly distribution?: Joint | null;
}

function parsed(bytes: Uint8Array): StoredFit | null {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    return badValue(`this is not valid JSON: ${(error as Error).message}`);
  }
}

export function readJoint(path: string, { values, open, warn }: Context): Joint {
  return within(path, () => {
    const { format, version, study, distribution } = parsed(open(path)) ?? {};
    if (format !== "episweep-result" || study?.kind !== "fit" || typeof study.model !== "string")
      badValue("this is not the result of a fit", "write one with episweep fit -o fit.json");
    checkVersion("result", version);
    if (distribution === null)
      badValue(
        "the data do not determine every estimate of this fit, so samples of it would be tighter than what is known",
        "fix or bound what its warnings name, and fit again",
      );
    if (!distribution || !is(jointSchema(VALIDATORS), distribution))
      badValue("this fit holds no distribution of its estimates", `compute it again: episweep run ${path} -o new.json`);
    const set = Object.entries(study.set ?? {});
    const estimated = new Set(distribution.marginals.map(({ name }) => name));
    const fitted = resized(parseModel(study.model), set);
    // With the same estimates on both sides, whatever follows from them agrees too.
    const shared = [...values].filter(([name]) => estimated.has(name));
    const then = settableValues(fitted, new Map([...set, ...shared]));
    const changed = [...then].filter(([name, value]) => values.has(name) && !Object.is(values.get(name), value));
    if (changed.length)
      warn?.({
        code: "fit-differs",
        file: path,
        message: `the fit was made with ${listed(changed.map(([name, value]) => `${name} = ${value}`))}, and this study has other values`,
        fix: "if that is no scenario of yours, give the same --set here",
      });
    return distribution;
  });
}
