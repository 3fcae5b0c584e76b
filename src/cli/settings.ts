// From flags to the parts of a study.
import { CATALOG } from "../catalog/catalog.ts";
import { identityOf, readInput } from "../io/files.node.ts";
import { badValue, readAssignment, readAxis, readNumber, readNumbers, within } from "../io/option-values.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import { settableValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { parseModel } from "../model/parse.ts";
import { present } from "../sweep/settings.ts";
import { type Axis, type FigureOptions, type Integration, type StudyBase, studyHeader } from "../sweep/study.ts";
import type { FigureFlags, IntegrationFlags, ModelFlags } from "./flags.ts";

export function unknownModel(name: string, what: string): InputError {
  const near = nearestName(name.replace(/\.epi$/, ""), [...CATALOG.keys()]);
  const fix = identityOf(`${name}.epi`)
    ? `did you mean ${name}.epi?`
    : near
      ? `did you mean ${near}?`
      : "episweep models lists the catalog";
  return new InputError({ code: "unknown-model", message: `there is no ${what} called "${name}"`, fix });
}

/** A catalog name wins over a file of the same name, which `./name` reaches. */
export function openModel(name: string): Model {
  const text = CATALOG.get(name);
  if (text === undefined && !identityOf(name)) throw unknownModel(name, "file or catalog model");
  return within(name, () => parseModel(text ?? decodeText(readInput(name)), name));
}

export const splitAtCommas = (texts: readonly string[] = []): string[] =>
  texts.flatMap((text) => text.split(",")).map((item) => item.trim());

/** The value of an option that may be absent, with the option as the place of its errors. */
export function flag<T>(name: string, text: string | undefined, read: (text: string) => T): T | undefined {
  return text === undefined ? undefined : within(`--${name} ${text}`, () => read(text));
}

export function setOf(model: Model, { set = [] }: ModelFlags): Map<string, number> {
  const own = settableValues(model, new Map());
  const values = new Map<string, number>();
  for (const text of set) {
    within(`--set ${text}`, () => {
      const [name, value] = readAssignment(model, text);
      if (values.has(name)) badValue(`${name} is set twice`);
      values.set(
        name,
        value === undefined
          ? badValue("a value is missing", `write --set ${name}=0.5`)
          : readNumber(value, own.get(name)),
      );
    });
  }
  return values;
}

export function axesOf(model: Model, vary: readonly string[], set: StudyBase["set"], count?: number): Axis[] {
  const base = settableValues(model, new Map(Object.entries(set)));
  return vary.map((text) => within(`--vary ${text}`, () => readAxis(model, text, base, count)));
}

function integrationOf(flags: IntegrationFlags): Integration {
  const number = (name: string, text: string | undefined): number | undefined => flag(name, text, readNumber);
  return present({
    until: number("until", flags.until),
    solver: flags.solver,
    step: number("step", flags.step),
    maxStep: number("max-step", flags.maxStep),
    rtol: number("rtol", flags.rtol),
    atol: number("atol", flags.atol),
  });
}

function pair(text: string, separator: RegExp, example: string): [number, number] {
  const parts = text.split(separator);
  return parts.length === 2
    ? [readNumber(parts[0]), readNumber(parts[1])]
    : badValue("this takes two numbers", `as in ${example}`);
}

/** The study's own options, with the flags over them. Undefined where there is none. */
function figureOf(flags: FigureFlags, stored: FigureOptions = {}): FigureOptions | undefined {
  const { journal, colorMap, logColor, title, xLabel, yLabel, colorLabel, logY, panels, scatter } = flags;
  const [width, height] = flag("size", flags.size, (text) => pair(text.replace(/\s*mm$/, ""), /[x×]/i, "120x80")) ?? [];
  const names = (text: string): string[] => splitAtCommas([text]).map(spelledName);
  // A journal or a column count that is asked for now must not lose to a stored size.
  const kept =
    journal || flags.columns
      ? { ...stored, width: undefined, height: undefined, dpi: journal ? undefined : stored.dpi }
      : stored;
  const asked = present({
    ...{
      journal,
      columns: flag("columns", flags.columns, Number) as 1 | 2 | undefined,
      width,
      height,
      dpi: flag("dpi", flags.dpi, readNumber),
    },
    ...{ colorMap, colorRange: flag("color-range", flags.colorRange, (text) => pair(text, /:/, "0:5")), logColor },
    ...{ contours: flag("contours", flags.contours, readNumbers), title, xLabel, yLabel, colorLabel, logY, panels },
    ...{ scatter, only: flag("only", flags.only, names), phase: flag("phase", flags.phase, names) },
  });
  const options = present({ ...kept, ...asked });
  return Object.keys(options).length ? options : undefined;
}

export const restyled = <S extends StudyBase>(study: S, flags: FigureFlags): S =>
  present({ ...study, figure: figureOf(flags, study.figure) });

export interface StudyFlags extends ModelFlags, IntegrationFlags, FigureFlags {
  readonly data?: string;
}

export async function studyBase(model: Model, flags: StudyFlags): Promise<StudyBase> {
  const path = flags.data;
  const data =
    path === undefined
      ? undefined
      : (await import("../io/observations.ts")).readObservations(model, readInput(path), path);
  return {
    ...studyHeader(model),
    set: Object.fromEntries(setOf(model, flags)),
    ...integrationOf(flags),
    ...present({ data, figure: figureOf(flags) }),
  };
}
