// XML as lines of text, and expressions as MathML.

import { LEVEL, levelOf } from "../../model/precedence.ts";
import type { BinaryOperator, FunctionName, Syntax } from "../../model/syntax.ts";
import type { Reference } from "../../model/walk.ts";
import { RELATIONS } from "./mathml.ts";

/** XML has no way to write most control characters. */
export const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function element(tag: string, attributes: Attributes, ...children: (readonly string[])[]): string[] {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(String(value))}"`,
  );
  const inner = children.flat().map((line) => `  ${line}`);
  return inner.length ? [`<${tag}${pairs.join("")}>`, ...inner, `</${tag}>`] : [`<${tag}${pairs.join("")}/>`];
}

export const listOf = (plural: string, members: readonly (readonly string[])[]): string[] =>
  members.length ? element(`listOf${plural}`, {}, members.flat()) : [];

export const apply = (operator: string, ...operands: string[]): string =>
  `<apply><${operator}/>${operands.join("")}</apply>`;
export const ci = (id: string): string => `<ci>${id}</ci>`;
export const TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>';
export const math = (content: string): string[] => [
  `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`,
];

export function cn(value: number): string {
  const [digits, power] = String(value).split("e");
  return power ? `<cn type="e-notation">${digits}<sep/>${Number(power)}</cn>` : `<cn>${digits}</cn>`;
}

const OPERATORS = new Map<BinaryOperator, string>([
  ...[...RELATIONS].map(([tag, operator]): [BinaryOperator, string] => [operator, tag]),
  ["+", "plus"],
  ["-", "minus"],
  ["*", "times"],
  ["/", "divide"],
  ["^", "power"],
]);
const TAGS: Partial<Record<FunctionName, string>> = {
  log: "ln",
  log10: "log",
  sqrt: "root",
  ceil: "ceiling",
  asin: "arcsin",
  acos: "arccos",
  atan: "arctan",
};

const choice = (condition: string, a: string, b: string): string =>
  `<piecewise><piece>${a}${condition}</piece><otherwise>${b}</otherwise></piecewise>`;

/** MathML keeps numbers and truths apart, where a model file does not. */
export class MathWriter {
  constructor(private readonly idOf: (reference: Reference) => string) {}

  truth(syntax: Syntax): string {
    if (levelOf(syntax) > LEVEL.comparison) return apply("neq", this.value(syntax), cn(0));
    if (syntax.kind === "unary") return apply("not", this.truth(syntax.operand));
    const { operator, left, right } = syntax as Extract<Syntax, { kind: "binary" }>;
    const relation = OPERATORS.get(operator);
    return relation
      ? apply(relation, this.value(left), this.value(right))
      : apply(operator, this.truth(left), this.truth(right));
  }

  value(syntax: Syntax): string {
    if (levelOf(syntax) <= LEVEL.comparison) return choice(this.truth(syntax), cn(1), cn(0));
    switch (syntax.kind) {
      case "number":
        return cn(syntax.value);
      case "pi":
        return "<pi/>";
      case "time":
        return TIME;
      case "unary":
        return apply("minus", this.value(syntax.operand));
      case "binary":
        return apply(OPERATORS.get(syntax.operator) as string, this.value(syntax.left), this.value(syntax.right));
      case "call":
        return this.call(syntax.name, syntax.args);
      default:
        return ci(this.idOf(syntax));
    }
  }

  private call(name: FunctionName, args: readonly Syntax[]): string {
    if (name === "if") return choice(this.truth(args[0]), this.value(args[1]), this.value(args[2]));
    const values = args.map((arg) => this.value(arg));
    const [a, b] = values;
    if (name === "mod") return apply("minus", a, apply("times", b, apply("floor", apply("divide", a, b))));
    return name === "new" ? a : apply(TAGS[name] ?? name, ...values);
  }
}
