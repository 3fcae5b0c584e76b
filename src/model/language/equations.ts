import { LIMITS, pastLimit } from "../limits.ts";
import type { Model, Named } from "../model.ts";
import { isRateName, rateName } from "../names.ts";
import type { Syntax, Written } from "../syntax.ts";
import { keysIn, nodesOf } from "../walk.ts";
import type { Indices } from "./arrays/indices.ts";
import { type Equation, Unfolded } from "./arrays/unfold.ts";
import type { Values } from "./arrays/values.ts";
import { type Declaration, keyOfLine, type Line } from "./declarations.ts";
import { inOrder, Motion } from "./dependencies.ts";
import { type Context, parseWhole } from "./expression.ts";
import { constantValue, parseRange } from "./range.ts";
import { checkDepth } from "./size.ts";

export interface Equations extends Pick<Model, "states" | "parameters" | "definitions" | "arrays" | "written"> {
  readonly indices: Indices;
  readonly unfolded: Unfolded;
  /** Checks one more expression. With `steady`, which is what to call it, it must not change during a run. */
  check(syntax: Syntax, steady?: string, what?: string): Syntax;
}

const named = ({ name, span, description }: Equation): Named =>
  description ? { name, span, description } : { name, span };

/** A right side that cannot be read becomes 0, so that its name stays known and the checks go on. */
export function readLine(declaration: Declaration, context: Context): Line {
  const { report } = context;
  const { kind, name, span, body, equals } = declaration;
  const read = (): Written => {
    // The importer writes this where its source has no value.
    if (body.length === 1 && body[0].kind === "stray" && body[0].text === "?" && kind !== "state") {
      const message = `${keyOfLine(declaration)} still needs a value`;
      report.abandon("needs-value", body[0].span, message, "replace the ? by a number");
    }
    return parseWhole(body, equals.span, context);
  };
  const right = report.attempt(read) ?? { kind: "number", value: 0, span };
  const [word] = declaration.range;
  if (!word) return { ...declaration, right };
  if (kind === "state" || kind === "definition") {
    const fix =
      kind === "state" ? `put it on the line of ${name}(0)` : `put it on a parameter that ${name} is computed from`;
    report.error("bad-range", word.span, `${name} is a ${kind}: only a parameter or an initial value has a range`, fix);
  }
  return { ...declaration, right, bounds: report.attempt(() => parseRange(declaration.range, context)) };
}

/** Reads the right side of every line, and checks how they depend on one another. */
export function readEquations(
  declarations: readonly Declaration[],
  indices: Indices,
  values: Values,
  context: Context,
): Equations {
  const { report } = context;
  const lines = declarations.map((declaration) => readLine(declaration, context));
  const unfolded = new Unfolded(lines, indices, values, context);
  const all = unfolded.equations;
  const ofKind = (kind: Declaration["kind"]): Equation[] =>
    [...all.values()].filter((equation) => equation.kind === kind);
  const excess = ofKind("state")[LIMITS.states];
  if (excess) report.stop("limit", excess.span, pastLimit("the model", LIMITS.states, "states"));
  const mentioned = new Set([...all.values()].flatMap(({ expression }) => keysIn(expression)));
  for (const state of ofKind("state")) {
    const name = rateName(state.name);
    if (mentioned.has(name)) all.set(name, { ...state, kind: "definition", name, description: undefined });
  }
  const formulas = inOrder(
    new Map([...all].filter(([, { kind }]) => kind === "definition" || kind === "initial")),
    report,
  );
  const depths = new Map<string, number>();
  const motion = new Motion();

  const refuseMarks = (expression: Syntax): void => {
    const mark = nodesOf(expression).find((node) => node.kind === "call" && node.name === "new");
    if (mark)
      report.error("misplaced-new", mark.span, "new(...) marks terms of a rate, and means nothing here", "remove it");
  };

  for (const [key, { kind, name, expression }] of formulas) {
    depths.set(key, report.attempt(() => checkDepth(expression, depths, report)) ?? 0);
    if (kind === "definition") {
      motion.add(name, expression);
      continue;
    }
    refuseMarks(expression);
    motion.refuseIn(expression, "an initial value", report);
  }

  return {
    indices,
    unfolded,
    arrays: unfolded.arrays,
    written: unfolded.written.toSorted((a, b) => Number(b.isRate) - Number(a.isRate)),
    states: ofKind("state").map((state) => {
      report.attempt(() => checkDepth(state.expression, depths, report));
      const { expression: initial, range } = all.get(`${state.name}(0)`) ?? {};
      return { ...named(state), rate: state.expression, ...(initial && { initial }), ...(range && { range }) };
    }),
    parameters: ofKind("parameter").map((parameter) => {
      const { name, expression, range } = parameter;
      refuseMarks(expression);
      const own = report.attempt(() => constantValue(expression, `the value of ${name}`, report)) ?? Number.NaN;
      const value = indices.sizeOf(name) ?? own;
      return Object.assign(named(parameter), range ? { value, range } : { value });
    }),
    definitions: [...formulas.values()]
      .filter(({ kind }) => kind === "definition")
      .map((definition) => ({ ...named(definition), expression: definition.expression })),
    check(syntax, steady, what = steady ?? "an event") {
      checkDepth(syntax, depths, report);
      const rate = nodesOf(syntax).find((node) => node.kind === "definition" && isRateName(node.name));
      const fix = steady ? undefined : "give its right side a name, and use that";
      if (rate) report.abandon("not-constant", rate.span, `${what} cannot depend on a rate of change`, fix);
      refuseMarks(syntax);
      if (steady) motion.refuseIn(syntax, steady, report);
      return syntax;
    },
  };
}
