// From flags to the parts of a study.

import { dirname, resolve } from "node:path";
import { CATALOG } from "../catalog/catalog.ts";
import { identityOf, readInput, readOrdinaryFile } from "../io/files.node.ts";
import { within } from "../io/option-values.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import { settableValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { nearestName } from "../model/names.ts";
import { parseModel, resized } from "../model/parse.ts";
import { present } from "../run/settings.ts";
import { FIGURE, restyle } from "../studies/options/figure.ts";
import { type AnyOptions, type Context, flagOf } from "../studies/options/option.ts";
import { SET } from "../studies/options/shared.ts";
import type { StudyBase } from "../studies/study.ts";
import { attributeOf, type Flags } from "./flags.ts";
import { warn } from "./terminal.ts";

export function unknownModel(name: string, what: string): InputError {
  const near = nearestName(name.replace(/\.epi$/, ""), [...CATALOG.keys()]);
  const fix = identityOf(`${name}.epi`)
    ? `did you mean ${name}.epi?`
    : near
      ? `did you mean ${near}?`
      : "episweep models lists the catalog";
  return new InputError({ code: "unknown-model", message: `there is no ${what} called "${name}"`, fix });
}

/** A catalog name wins over a file of the same name, which `./name` reaches. `opened` gathers the files that it reads. */
export async function openModel(name: string, opened: string[] = []): Promise<Model> {
  if (!CATALOG.has(name) && !identityOf(name)) throw unknownModel(name, "file or catalog model");
  const text = CATALOG.get(name) ?? decodeText(readInput(name));
  // No model file starts so.
  if (/^\s*</.test(text)) {
    const imported = await (await import("../exchange/import.ts")).importModel(text, { file: name });
    warn(imported.warnings);
    return parseModel(imported.text, `${name} (as imported)`);
  }
  const open = (path: string): Uint8Array => {
    // A model written on Windows has backslashes.
    const beside = resolve(dirname(name), path.replaceAll("\\", "/"));
    opened.push(beside);
    return readOrdinaryFile(beside, path);
  };
  const readArray = /read\s*\(/.test(text) ? (await import("../io/arrays.ts")).arrayReader(open) : undefined;
  return within(name, () => parseModel(text, name, { readArray }));
}

/** The value of an option that may be absent, with the option as the place of its errors. */
export function flag<T>(name: string, text: string | undefined, read: (text: string) => T): T | undefined {
  return text === undefined ? undefined : within(`--${name} ${text}`, () => read(text));
}

/** The settings that the flags give. */
export async function readFlags<C>(options: AnyOptions<C>, flags: Flags, context: C): Promise<Record<string, unknown>> {
  const settings: Record<string, unknown> = {};
  for (const [key, option] of Object.entries(options)) {
    const given = flags[attributeOf(option)];
    const qualifiers = (option.qualifiers ?? []).filter((each) => flags[attributeOf(each)] !== undefined);
    if (given !== undefined) {
      const qualified = Object.fromEntries(qualifiers.map(attributeOf).map((name) => [name, flags[name]]));
      settings[key] = await option.value.read([given].flat().map(String), flagOf(option), context, qualified);
    } else if (qualifiers.length > 0) {
      const message = `${flagOf(qualifiers[0])} says how to read ${flagOf(option)}, which is not given`;
      throw new InputError({ code: "bad-setting", message, fix: `add ${option.flag}, or leave it out` });
    }
  }
  return settings;
}

/** What `--set` gives, and the model that the other flags are read against. `opened` gathers the files that are named. */
export async function contextOf(
  written: Model,
  flags: Flags,
  opened: string[] = [],
): Promise<[StudyBase["set"], Context]> {
  const { set = {} }: Partial<StudyBase> = await readFlags({ set: SET }, flags, { model: written });
  const model = resized(written, Object.entries(set));
  const open = (path: string): Uint8Array => {
    opened.push(path);
    return readInput(path);
  };
  const values = settableValues(model, new Map(Object.entries(set)));
  return [set, { model, values, open, warn: (warning) => warn([warning]) }];
}

export const restyled = async <S extends Pick<StudyBase, "figure">>(study: S, flags: Flags): Promise<S> =>
  present({ ...study, figure: restyle(study.figure, await readFlags(FIGURE, flags, undefined)) });
