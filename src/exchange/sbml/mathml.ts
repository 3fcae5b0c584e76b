// SBML's subset of MathML, with the calls of its function definitions written out.

import { pastLimit } from "../../model/limits.ts";
import type { BinaryOperator } from "../../model/syntax.ts";
import { nodesOf } from "../../model/walk.ts";
import { IMPORT_LIMITS, refuse, type Source } from "../draft.ts";
import {
  applied,
  binary,
  call,
  type Formula,
  isNumber,
  negated,
  not,
  number,
  ONE,
  PI,
  TIME,
  ZERO,
} from "../formula.ts";
import { childOf, childrenOf, DEEPEST, type Element, mathIn, tagOf } from "./xml.ts";

/** The value that level 3 fixes. */
const AVOGADRO = 6.02214179e23;

const CONSTANTS = new Map(
  Object.entries({
    true: ONE,
    false: ZERO,
    pi: PI,
    exponentiale: call("exp", ONE),
    infinity: number(Number.POSITIVE_INFINITY),
    notanumber: number(Number.NaN),
  }),
);
/** Each with its value for no operands. */
const CHAINS = new Map<string, readonly [BinaryOperator, Formula]>([
  ["plus", ["+", ZERO]],
  ["times", ["*", ONE]],
  ["and", ["and", ONE]],
  ["or", ["or", ZERO]],
]);
export const RELATIONS: ReadonlyMap<string, BinaryOperator> = new Map([
  ["eq", "=="],
  ["neq", "!="],
  ["lt", "<"],
  ["leq", "<="],
  ["gt", ">"],
  ["geq", ">="],
]);

const quotient = (a: Formula, b: Formula): Formula => applied("trunc", [binary("/", a, b)]) as Formula;
const PAIRS = new Map<string, (a: Formula, b: Formula) => Formula>([
  ["minus", (a, b) => binary("-", a, b)],
  ["divide", (a, b) => binary("/", a, b)],
  ["power", (a, b) => binary("^", a, b)],
  ["quotient", quotient],
  ["rem", (a, b) => binary("-", a, binary("*", b, quotient(a, b)))],
  ["implies", (a, b) => binary("or", not(a), b)],
]);

/** A longer operand keeps its brackets, so that a chain does not grow deep. */
const SHORT = 64;

/** `a*(b*c)` as `a*b*c`, and `a + -b` as `a - b`. */
function chained(operator: BinaryOperator, operands: readonly Formula[]): Formula {
  const flat = (part: Formula): Formula[] =>
    part.kind === "binary" && part.operator === operator && nodesOf(part, SHORT).length < SHORT
      ? [...flat(part.left), part.right]
      : [part];
  return [operands[0], ...operands.slice(1).flatMap(flat)].reduce((left, right) =>
    operator === "+" && right.kind === "unary" && right.operator === "-"
      ? binary("-", left, right.operand)
      : binary(operator, left, right),
  );
}

/** NaN and the infinities as XML Schema spells them. Undefined for what is no number. */
export function numberIn(text: string): number | undefined {
  const plain = text.trim();
  if (/^[+-]?inf$/i.test(plain)) return plain[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  if (/^nan$/i.test(plain)) return Number.NaN;
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(plain) ? Number(plain) : undefined;
}

/** What the ids in a formula stand for. */
export interface Scope {
  value(id: string, at: Element): Formula;
  rate(id: string, at: Element): Formula;
}

export class MathReader {
  private operations = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly functions: ReadonlyMap<string, Element>,
  ) {}

  /** Counts a formula that is used once more, and gives it back. */
  reused(formula: Formula, at: Element): Formula {
    this.spend(nodesOf(formula, IMPORT_LIMITS.operations).length, at);
    return formula;
  }

  read(element: Element, scope: Scope): Formula {
    this.spend(1, element);
    if (++this.depth > DEEPEST)
      this.refuse(element, `${pastLimit("this formula", DEEPEST, "levels of nesting")}, or is defined by itself`);
    const formula = this.translate(element, scope);
    this.depth--;
    return formula;
  }

  private spend(count: number, at: Element): void {
    this.operations += count;
    if (this.operations > IMPORT_LIMITS.operations)
      this.refuse(at, pastLimit("the model", IMPORT_LIMITS.operations, "operations"));
  }

  private refuse(element: Element, message: string, fix?: string): never {
    return refuse(this.source, element.start, message, fix);
  }

  private translate(element: Element, scope: Scope): Formula {
    const tag = tagOf(element);
    const parts = childrenOf(element);
    if (tag === "ci") return scope.value(element.text.trim(), element);
    if (tag === "cn") return this.literal(element);
    if (tag === "apply" && parts.length) return this.application(parts[0], parts.slice(1), scope);
    if (tag === "semantics" && parts.length) return this.read(parts[0], scope);
    if (tag === "piecewise") return this.piecewise(element, scope);
    const symbol = symbolOf(element);
    if (symbol === "time" || symbol === "avogadro") return symbol === "time" ? TIME : number(AVOGADRO);
    return CONSTANTS.get(tag) ?? this.refuse(element, `<${tag}> is not understood here`);
  }

  private literal(element: Element): Formula {
    const { type, base = "10" } = element.attributes;
    const texts = element.children
      .map((child) => ("name" in child ? "|" : "text" in child ? child.text : ""))
      .join("")
      .split("|");
    const [first, second] = (type === "e-notation" ? [texts.map((text) => text.trim()).join("e")] : texts).map(
      numberIn,
    );
    if (first === undefined || base !== "10" || (type === "rational") !== (second !== undefined))
      return this.refuse(element, `"${element.text.trim().slice(0, 40)}" is not a number`);
    return second === undefined ? number(first) : binary("/", number(first), number(second));
  }

  private piecewise(element: Element, scope: Scope): Formula {
    const partsOf = (piece: Element, count: number): Formula[] =>
      childrenOf(piece).length === count
        ? childrenOf(piece).map((part) => this.read(part, scope))
        : this.refuse(piece, `<${tagOf(piece)}> is incomplete`);
    const last = childOf(element, "otherwise");
    return childrenOf(element, "piece").reduceRight(
      (otherwise, piece) => call("if", ...partsOf(piece, 2).reverse(), otherwise),
      last ? partsOf(last, 1)[0] : number(Number.NaN),
    );
  }

  private application(head: Element, operands: readonly Element[], scope: Scope): Formula {
    const tag = symbolOf(head) ?? tagOf(head);
    if (tag === "delay")
      this.refuse(head, "delays are not supported", "a delay can be approximated by a chain of compartments");
    if (tag === "rateOf" && operands.length === 1) return scope.rate(operands[0].text.trim(), operands[0]);
    if (tag === "ci") return this.inlined(head, operands, scope);
    const qualifier = operands.find((operand) => ["degree", "logbase"].includes(tagOf(operand)));
    const order = childrenOf(qualifier).map((part) => this.read(part, scope))[0];
    const args = operands.filter((operand) => operand !== qualifier).map((operand) => this.read(operand, scope));
    const [a, b] = args;
    const [chain, relation] = [CHAINS.get(tag), RELATIONS.get(tag)];
    if (chain) return args.length ? chained(chain[0], args) : chain[1];
    if (relation && b)
      return chained(
        "and",
        args.slice(1).map((right, k) => binary(relation, k ? this.reused(args[k], head) : a, right)),
      );
    if (tag === "xor") return args.length ? args.reduce((left, right) => binary("!=", not(left), not(right))) : ZERO;
    if (args.length === 1) {
      if (tag === "minus" || tag === "not") return tag === "not" ? not(a) : negated(a);
      if (tag === "root")
        return !order || isNumber(order, 2) ? call("sqrt", a) : binary("^", a, binary("/", ONE, order));
      if (tag === "log")
        return !order || isNumber(order, 10) ? call("log10", a) : binary("/", call("log", a), call("log", order));
    }
    const formula = (args.length === 2 ? PAIRS.get(tag)?.(a, b) : undefined) ?? applied(tag, args);
    // Some are written with an operand several times over.
    const repeats = ["rem", "quotient"].includes(tag) || tag.startsWith("arc");
    if (formula) return repeats ? this.reused(formula, head) : formula;
    return this.refuse(head, `${tag} of ${args.length} operands is not understood`);
  }

  private inlined(head: Element, operands: readonly Element[], outer: Scope): Formula {
    const name = head.text.trim();
    const found = mathIn(this.functions.get(name));
    const lambda = found && tagOf(found) === "semantics" ? childrenOf(found)[0] : found;
    const variables = childrenOf(lambda, "bvar").map(({ text }) => text.trim());
    const body = childrenOf(lambda)[variables.length] ?? this.refuse(head, `the function ${name} is not defined`);
    if (variables.length !== operands.length)
      this.refuse(head, `${name} takes ${variables.length} arguments, not ${operands.length}`);
    const args = operands.map((operand) => this.read(operand, outer));
    const placeOf = (id: string, at: Element): number =>
      variables.includes(id) ? variables.indexOf(id) : this.refuse(at, `${id} is no argument of the function ${name}`);
    return this.read(body, {
      value: (id, at) => this.reused(args[placeOf(id, at)], at),
      rate: (id, at) => outer.rate(operands[placeOf(id, at)].text.trim(), at),
    });
  }
}

const symbolOf = (element: Element): string | undefined =>
  tagOf(element) === "csymbol" ? element.attributes.definitionURL?.trim().split("/").at(-1) : undefined;
