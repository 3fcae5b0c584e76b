// The right side of an equation, in which a product needs no sign.

import { IMPORT_LIMITS } from "../draft.ts";
import { applied, binary, call, type Formula, negated, number, ONE, PI } from "../formula.ts";
import { readChoice } from "./choice.ts";
import { flat, headOf } from "./heads.ts";
import type { Scope } from "./scope.ts";
import { splitAt } from "./statements.ts";
import { nameAt, numberAt, runAt, startsName } from "./symbols.ts";
import { argumentAt, is, isDigit, stop, stopAtLimit, type Token } from "./tokens.ts";

export interface Context {
  readonly scope: Scope;
  readonly depth: number;
  /** The arguments of the function that is being written out. */
  readonly bound?: ReadonlyMap<string, Formula>;
  /** Here \pi is the number. */
  readonly isAngle?: boolean;
}

const CLOSING = new Map(Object.entries({ "(": ")", "[": "]", "{": "}", "\\{": "\\}" }));
const FUNCTION = /^(?:exp|ln|log|(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|min|max)$/;
const REFUSED: readonly (readonly [RegExp, string, string])[] = [
  [/^\\(?:sum|prod|[lc]?dots)$/, "a sum or product over an index is not read", "write out its terms"],
  [/^\\i*int$/, "an integral is not read", "give it a state and an equation of its own"],
  [/^\\(?:partial|nabla)$/, "a partial derivative is not read", "only ordinary differential equations are"],
  [/^\\(?:d?dot|dv)$/, "a derivative on a right side is not read", "write out what it equals"],
  [/^(?:\\\\|\\quad|&|\\;)$/, "it is not clear how what follows joins this equation", "put a sign between them"],
];

const isProduct = (formula: Formula): formula is Extract<Formula, { kind: "binary" }> =>
  formula.kind === "binary" && (formula.operator === "*" || formula.operator === "/");

/** With `change` on the first factor, so that the product prints without brackets, as a person would type it. */
function onFirst(formula: Formula, change: (first: Formula) => Formula): Formula {
  const spine: Extract<Formula, { kind: "binary" }>[] = [];
  let first = formula;
  for (; isProduct(first); first = first.left) spine.push(first);
  return spine.reduceRight((left, { operator, right }) => binary(operator, left, right), change(first));
}

/** `near` is what to point at if there are no tokens. */
export function readFormula(tokens: readonly Token[], near: Token, outer: Context): Formula {
  const { scope } = outer;
  const context = { ...outer, depth: outer.depth + 1 };
  if (context.depth > IMPORT_LIMITS.nesting) stopAtLimit(near, "nesting", IMPORT_LIMITS.nesting, "levels");
  scope.spend(near, tokens.length + 1);
  let i = 0;
  const here = (): Token => tokens[i] ?? tokens.at(-1) ?? near;
  const inner = (inside: readonly Token[], isAngle = context.isAngle): Formula =>
    readFormula(inside, tokens[i - 1] ?? near, { ...context, isAngle });
  const argument = (open?: string): Token[] => {
    const [inside, next] = argumentAt(tokens, i, open, open && CLOSING.get(open));
    i = next;
    return inside;
  };
  const opens = (): boolean => is(tokens[i], ...CLOSING.keys());
  const endsTerm = (): boolean => i >= tokens.length || is(tokens[i], "+", "-", "*", "/");

  function unexpected(): never {
    const token = tokens[i] ?? stop(here(), "something is missing here", "add a number or a name");
    const [, message, fix] = REFUSED.find(([pattern]) => pattern.test(token.text)) ?? [];
    const advice = /^\\[A-Za-z]+$/.test(token.text) ? "write it out, or define it with \\newcommand" : undefined;
    return stop(token, message ?? `"${token.text}" is not understood here`, fix ?? advice);
  }

  function sum(): Formula {
    let result = term();
    while (is(tokens[i], "+", "-")) result = binary(tokens[i++].text as "+" | "-", result, term());
    return result;
  }

  function term(): Formula {
    let result = signed();
    while (i < tokens.length && !is(tokens[i], "+", "-")) {
      const left = result;
      if (is(tokens[i], "/")) {
        i++;
        result = binary("/", left, signed());
        const at = here();
        const isScaled = is(at, "*") && flat(tokens.slice(i + 1, i + 4)) === "10^";
        if (endsTerm() && !isScaled) continue;
        if (!isScaled) factor();
        stop(at, "it is not clear whether this is part of the divisor", "use \\frac, or brackets");
      }
      if (isDigit(tokens[i]) && !is(tokens[i - 1], ")", "]", "}"))
        stop(here(), "a number straight after a factor is not understood", "write _ for a subscript, or \\cdot");
      if (is(tokens[i], "*")) i++;
      const isBracketed = is(tokens[i], "(", "[", "\\{");
      const right = signed();
      const times = (first: Formula): Formula => binary("*", left, first);
      result = isBracketed ? times(right) : onFirst(right, times);
    }
    return result;
  }

  function signed(): Formula {
    const sign = is(tokens[i], "+", "-") ? tokens[i++].text : "+";
    return sign === "-" ? onFirst(factor(), negated) : factor();
  }

  function factor(): Formula {
    const base = atom();
    if (is(tokens[i], "\\%") && ++i) return binary("/", base, number(100));
    if (!is(tokens[i], "^")) return base;
    i++;
    return binary("^", base, inner(argument()));
  }

  function atom(): Formula {
    const token = tokens[i] ?? unexpected();
    if (isDigit(token) || is(token, ".")) {
      const [value, next] = numberAt(tokens, i);
      i = next;
      return number(value);
    }
    if (opens()) {
      const inside = argument(token.text);
      // Braces are not printed, so around a sum they show something other than they mean.
      if (
        token.text === "{" &&
        splitAt(inside.slice(1), "+", "-").length > 1 &&
        !(endsTerm() && i === inside.length + 2)
      )
        scope.warn(token, "these braces are not printed, and are taken as brackets", "write ( ) or remove them");
      const over = splitAt(inside, "\\over");
      return over.length === 2 ? binary("/", inner(over[0]), inner(over[1])) : inner(inside);
    }
    if (is(token, "\\frac")) {
      const start = i++;
      const [above, below] = [argument(), argument()];
      if (/^d./.test(flat(below)) && (flat(above) === "d" || headOf(tokens.slice(start, i))?.kind === "rate"))
        if (flat(below).replace(/[‹›]/g, "") === `d${scope.time}`) stop(token, REFUSED[3][1], REFUSED[3][2]);
      return binary("/", inner(above), inner(below));
    }
    if (is(token, "\\sqrt") && ++i) {
      const degree = is(tokens[i], "[") ? inner(argument("[")) : undefined;
      const inside = inner(argument());
      return degree ? binary("^", inside, binary("/", ONE, degree)) : call("sqrt", inside);
    }
    if (is(token, "|", "\\begin{cases}")) {
      const start = ++i;
      while (i < tokens.length && !is(tokens[i], token.text.replace("begin", "end"))) i++;
      if (i === tokens.length) stop(token, `this ${token.text} is never closed`);
      const inside = tokens.slice(start, i++);
      return token.text === "|" ? call("abs", inner(inside)) : readChoice(inside, token, inner, scope);
    }
    const run = runAt(tokens, i);
    const word = run || token.text.replace(/^\\/, "");
    if (FUNCTION.test(word) && token.kind !== "prose") {
      i += run.length || 1;
      return functionCall(word, token);
    }
    return startsName(token) ? symbol(token) : unexpected();
  }

  function functionCall(name: string, token: Token): Formula {
    const base = name === "log" && is(tokens[i], "_") && ++i ? inner(argument()) : undefined;
    const power = is(tokens[i], "^") && ++i ? inner(argument()) : undefined;
    if (power?.kind === "unary") stop(token, "this may be an inverse or a reciprocal", "write \\arcsin or \\frac");
    const start = i;
    const isBare = !opens();
    if (isBare) {
      i += splitAt(tokens.slice(i), "+", "-", "*", "/", "\\sin", "\\cos", "\\exp", "\\ln", "\\log")[0].length;
      if (i > start + 1 || is(tokens[i], "/"))
        scope.warn(token, `${name} is taken to reach as far as the next sign`, "put its argument in brackets");
    }
    let inside = isBare ? tokens.slice(start, i) : argument(tokens[i].text);
    const [only, end] = is(inside[0], "(", "\\{")
      ? argumentAt(inside, 0, inside[0].text, CLOSING.get(inside[0].text))
      : [];
    if (only && end === inside.length) inside = only;
    const args = splitAt(inside, ",").map((arg) => inner(arg, /sin|cos|tan/.test(name) || context.isAngle));
    const plain = applied(name, args) ?? stop(token, `${name} does not take these arguments`);
    const result = base ? binary("/", plain, call("log", base)) : plain;
    return power ? binary("^", result, power) : result;
  }

  function symbol(token: Token): Formula {
    const isAfterNumber = isDigit(tokens[i - 1]) && !is(tokens[i - 2], "_", "^");
    const [name, next, above] = nameAt(tokens, i, scope.vocabulary);
    i = next;
    const isFree = !scope.vocabulary.known.has(name) && !context.bound?.has(name);
    if (name === "e" && above && !scope.isOwnE) return call("exp", inner(above));
    const [inside, end] = is(tokens[i], "(") ? argumentAt(tokens, i, "(", ")") : [];
    const called = inside && !context.bound?.has(name) ? scope.called(name, inside, token, context) : undefined;
    if (called) i = end as number;
    const isPi = name === "pi" && (isFree ? context.isAngle || isAfterNumber : context.isAngle && isAfterNumber);
    const base = called ?? context.bound?.get(name) ?? (isPi ? PI : scope.use(name, token));
    if (!above) return base;
    const label = flat(above);
    if (/^[A-Za-z]+$/.test(label) && label !== scope.time && !scope.vocabulary.known.has(label))
      scope.warn(
        token,
        `the superscript of ${name}^${label} is taken as a power`,
        "if it is a label, make it a subscript",
      );
    return binary("^", base, inner(above));
  }

  return sum();
}
