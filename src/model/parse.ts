import { GARBLED_TEXT, looksGarbled } from "./decode.ts";
import { type Diagnostic, InputError } from "./diagnostic.ts";
import { evaluator } from "./evaluate.ts";
import { Indices, indexLines, wordsOf } from "./language/arrays/indices.ts";
import { type ReadArray, Values } from "./language/arrays/values.ts";
import { declare } from "./language/declarations.ts";
import { readEquations, readLine } from "./language/equations.ts";
import { foreignText } from "./language/foreign.ts";
import { readKeywords } from "./language/keywords.ts";
import { commaEvidence } from "./language/literals.ts";
import { Report } from "./language/report.ts";
import { Budget } from "./language/size.ts";
import { statementsOf } from "./language/statements.ts";
import { LIMITS, pastLimit } from "./limits.ts";
import type { Model, Named } from "./model.ts";
import { spelledName } from "./names.ts";
import { keysBehind, unusedParameters } from "./settable.ts";
import type { Span } from "./syntax.ts";
import { keysIn } from "./walk.ts";

const START: Span = { line: 1, column: 1, length: 1 };

export interface ParseOptions {
  /** Only a model that comes from a file is given this, so no other can read one. */
  readonly readArray?: ReadArray;
  /** Values for the parameters that decide which elements there are. */
  readonly sizes?: ReadonlyMap<string, number>;
}

/** Reads and checks a model. Throws one `InputError` that holds every error of the file. */
export function parseModel(typed: string, file = "model", options: ParseOptions = {}): Model {
  refuseUnreadable(typed, file);
  try {
    return readModel(typed, file, options);
  } catch (error) {
    const foreign = error instanceof InputError && foreignText(typed, file);
    throw foreign ? new InputError(foreign) : error;
  }
}

function readModel(typed: string, file: string, { readArray, sizes = new Map() }: ParseOptions): Model {
  const report = new Report(typed, file);
  const statements = statementsOf(report.lines);
  const declaredIndices = indexLines(statements, report);
  const words = wordsOf(declaredIndices);
  const { scope, lines, repeats } = declare(
    statements.filter(({ keyword }) => !keyword),
    new Set(words.keys()),
    report,
  );
  const context = { report, scope, words, commaEvidence: commaEvidence(statements), budget: new Budget(report) };
  const indices = new Indices(declaredIndices, context, sizes);
  const values = new Values(report, readArray);
  const equations = readEquations(lines, indices, values, context);
  for (const repeat of repeats) readLine(repeat, context);
  const settings = readKeywords(statements, equations, context);
  const { states, parameters, definitions, arrays, written } = equations;
  if (states.length === 0 && report.isClean) {
    report.error("no-states", START, "the model has no differential equation", "add a line such as S' = -beta*S*I");
  }
  report.throwIfAny();

  const text = values.inlined(typed);
  if (text !== typed) refuseUnreadable(text, file);
  const structure = { arrays, indices: indices.members, sizes: [...indices.sizes], written };
  const model = { text, file, states, parameters, definitions, ...structure, ...settings, warnings: [] };
  checkInitialValues(model, report);
  report.throwIfAny();
  return { ...model, warnings: warningsOf(model, report) };
}

/** The model with the elements that these values give it. */
export function resized(model: Model, set: Iterable<readonly [string, number]>): Model {
  if (!model.sizes.length) return model;
  const given = new Map([...set].map(([name, value]) => [spelledName(name), value]));
  const sizes = model.parameters.filter(({ name }) => model.sizes.includes(name));
  if (sizes.every(({ name, value }) => (given.get(name) ?? value) === value)) return model;
  return parseModel(model.text, model.file, {
    sizes: new Map(sizes.map(({ name, value }) => [name, given.get(name) ?? value])),
  });
}

function refuseUnreadable(text: string, file: string): void {
  const stop = (code: string, message: string, fix?: string): never =>
    new Report("", file).stop(code, START, message, fix);
  if (text.length > LIMITS.modelSize) stop("limit", pastLimit("the file's size", LIMITS.modelSize, "characters"));
  if (text.includes("\0") || text.startsWith("%PDF-") || text.startsWith("{\\rtf")) {
    stop("not-text", "this is not a plain text file", "copy the equations into a text editor, and save them as UTF-8");
  }
}

function checkInitialValues(model: Model, report: Report): void {
  const at = evaluator(model, new Map(), 0);
  for (const { name, initial, span } of model.states) {
    if (!initial || Number.isFinite(at({ kind: "initial", name, span }))) continue;
    report.error("not-finite", initial.span, `${name}(0) is not a finite number`, "look for a division by zero");
  }
}

/** The values such as S0 that look like the start of a state that has none, each with that state. */
function meantAsStarts(model: Model): Map<Named, string> {
  const candidates = [...model.parameters, ...model.definitions].filter(({ name }) => name.endsWith("0"));
  if (!candidates.length) return new Map();
  const isUnstarted = model.states.every(({ initial }) => !initial);
  const used = keysBehind(
    model,
    model.states.flatMap(({ rate, initial }) => [rate, ...(initial ? [initial] : [])].flatMap(keysIn)),
  );
  const pairs = candidates.flatMap((named): [Named, string][] => {
    const state = model.states.find(({ name, initial }) => !initial && [`${name}0`, `${name}_0`].includes(named.name));
    // R0 is more often the reproduction number.
    const isNumber = state?.name === "R" && (used.has(named.name) || "expression" in named);
    return state && !isNumber && (isUnstarted || !used.has(named.name)) ? [[named, state.name]] : [];
  });
  return new Map(pairs);
}

function warningsOf(model: Model, report: Report): Diagnostic[] {
  const starts = meantAsStarts(model);
  const unused = unusedParameters(model);
  const fixFor = (state?: string): string | undefined =>
    state && `if it is the initial value of ${state}, write ${state}(0) = ...`;
  const garbled = report.lines.findIndex(looksGarbled);
  const { code, message, fix } = GARBLED_TEXT;
  return [
    ...(garbled < 0 ? [] : [report.diagnostic(code, { ...START, line: garbled + 1 }, message, fix)]),
    ...unused.map((each) =>
      report.diagnostic(
        "unused-parameter",
        each.span,
        `the parameter ${each.name} is never used`,
        fixFor(starts.get(each)),
      ),
    ),
    ...[...starts]
      .filter(([named]) => !unused.some((each) => each === named))
      .map(([{ name, span }, state]) =>
        report.diagnostic("not-a-start", span, `${name} is only a name, so ${state} starts at 0`, fixFor(state)),
      ),
  ];
}
