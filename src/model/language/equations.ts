import type { Definition, Named, Parameter, Range, State } from "../model.ts";
import { isRateName, rateName } from "../names.ts";
import type { Span, Syntax } from "../syntax.ts";
import { keysIn, nodesOf } from "../walk.ts";
import { Cursor } from "./cursor.ts";
import type { Declaration } from "./declarations.ts";
import { inOrder, Motion } from "./dependencies.ts";
import { type Context, parseExpression } from "./expression.ts";
import type { Token } from "./lexer.ts";
import { constantValue, parseRange } from "./range.ts";
import { checkDepth } from "./size.ts";
import { missingEquation } from "./unknown-names.ts";

export interface Equations {
  readonly states: readonly State[];
  readonly parameters: readonly Parameter[];
  readonly definitions: readonly Definition[];
  /** Reads and checks one more expression, which must not change during a run. */
  constant(tokens: readonly Token[], before: Span, what: string): Syntax;
}

interface Equation extends Omit<Declaration, "range"> {
  readonly expression: Syntax;
  readonly range?: Range;
}

const named = ({ name, span, description }: Equation): Named => ({ name, span, ...(description && { description }) });

function parseWhole(tokens: readonly Token[], before: Span, context: Context): Syntax {
  const cursor = new Cursor(tokens, before, context.report);
  const syntax = parseExpression(cursor, context);
  cursor.end();
  return syntax;
}

/** A right side that cannot be read becomes 0, so that its name stays known and the checks go on. */
export function readEquation(declaration: Declaration, context: Context): Equation {
  const { report } = context;
  const { kind, name, span, body, equals } = declaration;
  const expression = report.attempt(() => parseWhole(body, equals.span, context)) ?? { kind: "number", value: 0, span };
  const [word] = declaration.range;
  if (!word) return { ...declaration, expression, range: undefined };
  if (kind === "state" || kind === "definition") {
    const fix =
      kind === "state" ? `put it on the line of ${name}(0)` : `put it on a parameter that ${name} is computed from`;
    report.error("bad-range", word.span, `${name} is a ${kind}: only a parameter or an initial value has a range`, fix);
  }
  return { ...declaration, expression, range: report.attempt(() => parseRange(declaration.range, context)) };
}

/** Reads the right side of everything in scope, and checks how they depend on one another. */
export function readEquations(context: Context): Equations {
  const { scope, report } = context;
  const all = new Map([...scope].map(([key, declaration]) => [key, readEquation(declaration, context)]));
  const ofKind = (kind: Declaration["kind"]): Equation[] =>
    [...all.values()].filter((equation) => equation.kind === kind);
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
    const mark = [...nodesOf(expression)].find((node) => node.kind === "call" && node.name === "new");
    if (mark)
      report.error("misplaced-new", mark.span, "new(...) marks terms of a rate, and means nothing here", "remove it");
  };

  for (const [key, { kind, name, span, expression }] of formulas) {
    depths.set(key, report.attempt(() => checkDepth(expression, depths, report)) ?? 0);
    if (kind === "definition") {
      motion.add(name, expression);
      continue;
    }
    refuseMarks(expression);
    motion.refuseIn(expression, "an initial value", report);
    if (scope.get(name)?.kind !== "state") {
      const { code, message, fix } = missingEquation(name, scope);
      report.error(code, span, message, fix);
    }
  }

  return {
    states: ofKind("state").map((state) => {
      report.attempt(() => checkDepth(state.expression, depths, report));
      const { expression: initial, range } = all.get(`${state.name}(0)`) ?? {};
      return { ...named(state), rate: state.expression, ...(initial && { initial }), ...(range && { range }) };
    }),
    parameters: ofKind("parameter").map((parameter) => {
      const { name, expression, range } = parameter;
      refuseMarks(expression);
      const value = report.attempt(() => constantValue(expression, `the value of ${name}`, report)) ?? Number.NaN;
      return { ...named(parameter), value, ...(range && { range }) };
    }),
    definitions: [...formulas.values()]
      .filter(({ kind }) => kind === "definition")
      .map((definition) => ({ ...named(definition), expression: definition.expression })),
    constant(tokens, before, what) {
      const syntax = parseWhole(tokens, before, context);
      checkDepth(syntax, depths, report);
      const rate = [...nodesOf(syntax)].find((node) => node.kind === "definition" && isRateName(node.name));
      if (rate) report.abandon("not-constant", rate.span, `${what} cannot depend on a rate of change`);
      refuseMarks(syntax);
      motion.refuseIn(syntax, what, report);
      return syntax;
    },
  };
}
