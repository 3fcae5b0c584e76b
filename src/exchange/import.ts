import { decodeText } from "../model/decode.ts";
import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import { pastLimit } from "../model/limits.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { parseModel } from "../model/parse.ts";
import { listed } from "../model/settable.ts";
import { badSetting } from "../run/settings.ts";
import { type Draft, IMPORT_LIMITS, type Source } from "./draft.ts";
import { proposeInfected } from "./infected.ts";
import { readerFor } from "./readers.ts";
import { checkSize, namesFor, writeModel } from "./write.ts";

export interface ImportOptions {
  /** What messages call the source. Its extension tells the language, where it has a known one. */
  readonly file?: string;
  /** The infected compartments. Without it, they are proposed from the equations. */
  readonly infected?: readonly string[];
  /** Values for parameters, and for initial values such as `I(0)`. */
  readonly set?: Readonly<Record<string, number>>;
}

export interface Imported {
  /** The model file. A parameter that still needs a value has a question mark for it. */
  readonly text: string;
  /** The new name of each that had to change. */
  readonly names: Readonly<Record<string, string>>;
  readonly warnings: readonly Diagnostic[];
}

/** Finds a name as the source or the file has it. */
function finder(names: ReadonlyMap<string, string>, among: readonly { name: string }[], what: string) {
  const known = among.map(({ name }) => names.get(name) as string);
  return (typed: string): string => {
    const name = names.get(typed) ?? spelledName(typed);
    if (known.includes(name)) return name;
    const near = nearestName(name, known);
    const fix = near ? `did you mean ${near}?` : `it has ${listed(known) || "none"}`;
    throw new InputError({ code: "unknown-name", message: `the model has no ${what} "${typed}"`, fix });
  };
}

function settingsOf(
  { states, values }: Draft,
  names: ReadonlyMap<string, string>,
  set: ImportOptions["set"] = {},
): Map<string, number> {
  const [stateNamed, valueNamed] = [finder(names, states, "state"), finder(names, values, "parameter")];
  return new Map(
    Object.entries(set).map(([typed, value]) => {
      if (!Number.isFinite(value)) badSetting(`${typed} must be set to a finite number, not ${value}`);
      return [typed.endsWith("(0)") ? `${stateNamed(typed.slice(0, -3))}(0)` : valueNamed(typed), value];
    }),
  );
}

/** What is wrong with the file is wrong with its source, whose lines it does not have. */
function checked(text: string, { file }: Source): Model {
  try {
    return parseModel(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.diagnostics.map(({ code, message, sourceLine }) => ({
        code,
        file,
        message: `${message}, in ${sourceLine?.slice(0, 200)}`,
      })),
    );
  }
}

async function draftOf(source: Source): Promise<Draft> {
  const read = await readerFor(source);
  try {
    return read(source);
  } catch (error) {
    // Each part may be within its limit, and all of them written into one another too deep for the stack.
    if (!(error instanceof RangeError)) throw error;
    throw new InputError({ code: "limit", message: "its formulas are nested too deeply", file: source.file });
  }
}

export async function importModel(given: string | Uint8Array, options: ImportOptions = {}): Promise<Imported> {
  const { file = "source", infected: asked, set: values, ...unknown } = options;
  for (const name of Object.keys(unknown)) badSetting(`"${name}" is not a setting that episweep knows`);
  if (given.length > IMPORT_LIMITS.size)
    throw new InputError({
      code: "limit",
      message: pastLimit("the file's size", IMPORT_LIMITS.size, "characters"),
      file,
    });
  const source = { text: typeof given === "string" ? given.replace(/^\ufeff/, "") : decodeText(given), file };
  const draft = await draftOf(source);
  checkSize(draft, file);
  const names = namesFor(draft);
  const set = settingsOf(draft, names, values);
  const missing = draft.values
    .flatMap(({ name, value }) => (value ? [] : (names.get(name) as string)))
    .filter((name) => !set.has(name));
  // Stand-ins that are unlike one another, so that nothing cancels.
  const standIns = missing.map((name, k): [string, number] => [name, 1 / Math.sqrt(k + 7.5)]);
  const model = checked(writeModel(draft, { names, set: new Map([...set, ...standIns]) }), source);

  const stated = (asked ?? draft.infected)?.map(finder(names, draft.states, "state"));
  const infected = [...new Set(stated ?? proposeInfected(model))].join(", ");
  const line = infected && `infected: ${infected}${stated ? "" : "   # proposed from the equations"}`;
  const warnings = [...(draft.warnings ?? [])];
  const warn = (code: string, message: string, fix: string): number => warnings.push({ code, message, fix, file });
  if (missing.length)
    warn(
      "needs-values",
      `these parameters still need values: ${listed(missing, 100)}`,
      `replace each ? in the model file, or give --set ${missing[0]}=...`,
    );
  if (!stated && infected)
    warn(
      "infected-proposed",
      `the infected compartments are taken to be ${infected}`,
      "if that is wrong, give --infected",
    );
  if (!stated && !infected)
    warn("no-infected", "no infected compartments were found, so the model has no R0", "give them with --infected");
  if (draft.states.every(({ name, initial }) => !initial && !set.has(`${names.get(name)}(0)`)))
    warn(
      "no-start",
      "the source gives no initial values, so every state starts at 0",
      `add lines such as ${model.states[0].name}(0) = ...`,
    );
  return {
    text: writeModel(draft, { names, set, infected: line }),
    names: Object.fromEntries([...names].filter(([from, to]) => from !== to)),
    warnings,
  };
}
