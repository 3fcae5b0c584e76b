import { GARBLED_TEXT, looksGarbled } from "./decode.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { settableValues } from "./evaluate.ts";
import { declare } from "./language/declarations.ts";
import { readEquation, readEquations } from "./language/equations.ts";
import { readKeywords } from "./language/keywords.ts";
import { commaEvidence } from "./language/literals.ts";
import { Report } from "./language/report.ts";
import { sizeGuard } from "./language/size.ts";
import { statementsOf } from "./language/statements.ts";
import { LIMITS, pastLimit } from "./limits.ts";
import type { Model, Named } from "./model.ts";
import { keysBehind, unusedParameters } from "./settable.ts";
import type { Span } from "./syntax.ts";
import { keysIn } from "./walk.ts";

const START: Span = { line: 1, column: 1, length: 1 };

/** Reads and checks a model. Throws one `InputError` that holds every error of the file. */
export function parseModel(text: string, file = "model"): Model {
  refuseUnreadable(text, file);
  const report = new Report(text, file);
  const statements = statementsOf(report.lines);
  const { scope, repeats } = declare(
    statements.filter(({ keyword }) => !keyword),
    report,
  );
  const context = { report, scope, commaEvidence: commaEvidence(statements), checkSize: sizeGuard(report) };
  const equations = readEquations(context);
  for (const repeat of repeats) readEquation(repeat, context);
  const settings = readKeywords(statements, equations, context);
  const { states, parameters, definitions } = equations;
  if (states.length === 0 && report.isClean) {
    report.error("no-states", START, "the model has no differential equation", "add a line such as S' = -beta*S*I");
  }
  report.throwIfAny();

  const model = { text, file, states, parameters, definitions, ...settings, warnings: [] };
  checkInitialValues(model, report);
  report.throwIfAny();
  return { ...model, warnings: warningsOf(model, report) };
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
  const values = settableValues(model, new Map());
  for (const { name, initial } of model.states) {
    if (!initial || Number.isFinite(values.get(`${name}(0)`))) continue;
    report.error("not-finite", initial.span, `${name}(0) is not a finite number`, "look for a division by zero");
  }
}

/** The values such as S0 that look like the start of a state that has none, each with that state. */
function meantAsStarts(model: Model): Map<Named, string> {
  const isUnstarted = model.states.every(({ initial }) => !initial);
  const used = keysBehind(
    model,
    model.states.flatMap(({ rate, initial }) => [rate, ...(initial ? [initial] : [])].flatMap(keysIn)),
  );
  const pairs = [...model.parameters, ...model.definitions].flatMap((named): [Named, string][] => {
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
