import * as v from "valibot";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import { canonical } from "../sweep/canonical.ts";
import { METHODS, type Study } from "../sweep/study.ts";

const number = v.optional(v.number());
const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const numbers = v.array(v.number());
const texts = v.array(v.string());
const column = v.strictObject({ name: v.string(), values: numbers });
const range = v.strictObject({ name: v.string(), from: v.number(), to: v.number(), count: v.number(), log: flag });
const axis = v.lazy((input) => (typeof input === "object" && input && "values" in input ? column : range));

const figure = v.strictObject({
  journal: v.optional(v.picklist(["nature", "elsevier", "springer", "plos"])),
  columns: v.optional(v.picklist([1, 2])),
  width: number,
  height: number,
  dpi: number,
  colorMap: text,
  colorRange: v.optional(v.strictTuple([v.number(), v.number()])),
  logColor: flag,
  contours: v.optional(numbers),
  title: text,
  xLabel: text,
  yLabel: text,
  colorLabel: text,
  logY: flag,
  panels: flag,
  only: v.optional(texts),
  phase: v.optional(texts),
  scatter: flag,
});

const name = v.string();
const [from, to] = [v.number(), v.number()];
const distribution = v.variant("distribution", [
  v.strictObject({ name, distribution: v.picklist(["uniform", "log-uniform"]), from, to }),
  v.strictObject({ name, distribution: v.literal("normal"), mean: v.number(), sd: v.number() }),
  v.strictObject({ name, distribution: v.literal("log-normal"), meanlog: v.number(), sdlog: v.number() }),
  v.strictObject({ name, distribution: v.literal("triangular"), from, mode: v.number(), to }),
]);
const uncertain = v.lazy((input) =>
  typeof input === "object" && input && Object.keys(input).length > 1 ? distribution : v.strictObject({ name }),
);

const base = {
  format: v.literal("episweep-study"),
  version: v.literal(1),
  model: v.string(),
  // Not v.record, which drops keys such as "constructor": a legal name for a parameter.
  set: v.custom<Record<string, number>>(
    (input) =>
      typeof input === "object" && input !== null && Object.values(input).every((value) => typeof value === "number"),
    "expected names with numbers",
  ),
  until: number,
  solver: v.optional(v.picklist(["auto", "dopri5", "rk4", "stiff"])),
  step: number,
  maxStep: number,
  rtol: number,
  atol: number,
  data: v.optional(
    v.strictObject({
      times: numbers,
      series: v.array(
        v.strictObject({ of: v.string(), increase: v.boolean(), values: v.array(v.nullable(v.number())) }),
      ),
    }),
  ),
  figure: v.optional(figure),
};

const schema = v.variant("kind", [
  v.strictObject({
    ...base,
    kind: v.literal("sweep"),
    axes: v.array(axis),
    table: v.optional(v.strictObject({ columns: v.array(column), labels: v.optional(texts) })),
    metrics: texts,
  }),
  v.strictObject({
    ...base,
    kind: v.literal("simulate"),
    axes: v.array(axis),
    at: v.optional(numbers),
    every: number,
    show: texts,
  }),
  v.strictObject({
    ...base,
    kind: v.literal("sensitivity"),
    method: v.picklist(METHODS),
    metrics: texts,
    vary: v.optional(v.array(uncertain)),
    samples: number,
    seed: number,
  }),
]);

const refuse = (message: string, fix?: string): never => {
  throw new InputError({ code: "bad-study", message, fix });
};

export function checkVersion(what: string, version: unknown): void {
  if (typeof version === "number" && version > 1)
    refuse(`this ${what} has format version ${version}, from a later episweep`, "update episweep");
}

/** Checks the shape of a study from outside. Whether it makes sense is checked when it is run. */
export function readStudy(input: unknown): Study {
  const { format, version } = (input ?? {}) as Partial<Study>;
  if (format !== "episweep-study") refuse("this is not an episweep study", "write one with --save-study");
  checkVersion("study", version);
  const { issues } = v.safeParse(schema, input, { abortEarly: true });
  if (!issues) return input as Study;
  const [issue] = issues;
  const where = `"${v.getDotPath(issue)}"`;
  if (issue.expected === "never") refuse(`${where} is not a setting that episweep knows`);
  if (issue.received === "undefined") refuse(`the setting ${where} is missing`);
  return refuse(
    `the setting ${where} is wrong: ${issue.expected ? `expected ${issue.expected}, not ${issue.received.slice(0, 60)}` : issue.message}`,
  );
}

export const studyText = (study: Study): string => `${JSON.stringify(canonical(study), null, 2)}\n`;

const HOLDERS: readonly unknown[] = ["episweep-result", "episweep-checkpoint"];

/** The study in a study file, a result written as JSON, or a checkpoint's manifest. */
export function parseStudy(bytes: Uint8Array): Study {
  let content: { format?: unknown; version?: unknown; study?: unknown } | null;
  try {
    content = JSON.parse(decodeText(bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    return refuse(`this is not valid JSON: ${(error as Error).message}`);
  }
  if (!content || !HOLDERS.includes(content.format)) return readStudy(content);
  checkVersion("file", content.version);
  return readStudy(content.study);
}
