import * as v from "valibot";
import type { DiagramStudy } from "../figure/diagram/diagram.ts";
import { readEmbeddedStudy } from "../figure/embedded.ts";
import { checkVersion } from "../io/version.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import { canonical } from "../run/canonical.ts";
import { KIND_NAMES, KINDS, type Study } from "./kinds.ts";
import { FIGURE, PAGE } from "./options/figure.ts";
import type { AnyOptions } from "./options/option.ts";
import { INTEGRATION, SET } from "./options/shared.ts";
import { VALIDATORS } from "./options/validators.ts";

function entriesOf(options: AnyOptions): Record<string, v.GenericSchema> {
  const entries = Object.entries(options).map(([key, { value, fallback }]) => {
    const schema = value.schema(VALIDATORS);
    return [key, fallback ? schema : v.optional(schema)];
  });
  return Object.fromEntries(entries);
}

const { size: _, ...look } = entriesOf(FIGURE);
const sides = { width: v.optional(v.number()), height: v.optional(v.number()) };
const base = {
  format: v.literal("episweep-study"),
  version: v.literal(1),
  model: v.string(),
  ...entriesOf({ set: SET, ...INTEGRATION }),
  figure: v.optional(v.strictObject({ ...look, ...sides })),
};

const schema = v.variant(
  "kind",
  KIND_NAMES.map((kind) => v.strictObject({ ...base, kind: v.literal(kind), ...entriesOf(KINDS[kind].options) })),
);

const { size: __, ...page } = entriesOf(PAGE);
const diagramSchema = v.strictObject({
  ...v.pick(v.object(base), ["format", "version", "model"]).entries,
  ...entriesOf({ set: SET }),
  kind: v.literal("diagram"),
  figure: v.optional(v.strictObject({ ...page, ...sides })),
});

const refuse = (message: string, fix?: string): never => {
  throw new InputError({ code: "bad-study", message, fix });
};

export const isDiagram = (study: unknown): study is DiagramStudy => (study as DiagramStudy | null)?.kind === "diagram";

export const readDiagramStudy = (given: unknown): DiagramStudy => checked(diagramSchema, given);

/** Checks the shape of a study from outside. Whether it makes sense is checked when it is run. */
export const readStudy = (given: unknown): Study =>
  isDiagram(given)
    ? refuse("this is a flow diagram, which has nothing to compute", "episweep run draws it again from its figure")
    : checked(schema, given);

function checked<S>(shape: v.GenericSchema, given: unknown): S {
  const { format, version, set } = (given ?? {}) as Partial<Study>;
  if (format !== "episweep-study") refuse("this is not an episweep study", "write one with --save-study");
  checkVersion("study", version);
  const input = set === undefined ? { ...(given as object), set: {} } : given;
  const { issues } = v.safeParse(shape, input, { abortEarly: true });
  if (!issues) return input as S;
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

/** From the bytes of an SVG or a PNG. */
export function studyOfFigure(bytes: Uint8Array): Study | DiagramStudy {
  const embedded = readEmbeddedStudy(bytes);
  return isDiagram(embedded) ? readDiagramStudy(embedded) : readStudy(embedded);
}
