// Writes an expression out for one element.

import { elementName } from "../../elements.ts";
import type { Span, Syntax, Written } from "../../syntax.ts";
import type { Context } from "../expression.ts";
import { checkArity, type Element, type Shape, shapeText } from "./elements.ts";
import type { Indices, Member } from "./indices.ts";
import type { Values } from "./values.ts";

export interface ArrayElements {
  readonly shape: Shape;
  readonly elements: ReadonlyMap<string, Element>;
}

/** A longer sum is added up in halves, so that its depth stays small. */
const LONGEST_CHAIN = 32;

function added(terms: readonly Syntax[], span: Span): Syntax {
  const plus = (left: Syntax, right: Syntax): Syntax => ({ kind: "binary", operator: "+", left, right, span });
  if (terms.length <= LONGEST_CHAIN) return terms.length ? terms.reduce(plus) : { kind: "number", value: 0, span };
  const half = terms.length >> 1;
  return plus(added(terms.slice(0, half), span), added(terms.slice(half), span));
}

export class Expander {
  private bindings = new Map<string, Member>();
  private element?: Element;

  /** An array that `arrays` lacks has had its error. */
  constructor(
    private readonly indices: Indices,
    private readonly arrays: ReadonlyMap<string, ArrayElements>,
    private readonly values: Values,
    private readonly context: Context,
  ) {}

  expand(written: Written, bindings: Iterable<readonly [string, Member]>, element?: Element): Syntax {
    this.bindings = new Map(bindings);
    this.element = element;
    return this.writeOut(written);
  }

  private writeOut(written: Written): Syntax {
    const { indices, bindings } = this;
    const { span } = written;
    this.context.budget.spend(1, span);
    const number = (value: number): Syntax => ({ kind: "number", value, span });
    switch (written.kind) {
      case "element":
        return this.reference(written);
      case "index":
      case "member":
        return number(indices.numberOf(written, bindings) as number);
      case "sum":
        return this.sum(written);
      case "list":
      case "read":
        return this.writeOut(this.values.of(written, this.element?.line)[this.element?.place ?? 0]);
      case "unary":
        return { ...written, operand: this.writeOut(written.operand) };
      case "binary": {
        const { operator, left, right } = written;
        const isWords = (operator === "==" || operator === "!=") && [left, right].some((side) => "word" in side);
        const known = isWords ? indices.numberOf(written, bindings) : undefined;
        if (known !== undefined) return number(known);
        return { kind: "binary", operator, left: this.writeOut(left), right: this.writeOut(right), span };
      }
      case "call": {
        const { name, args } = written;
        const holds = name === "if" ? indices.numberOf(args[0], bindings) : undefined;
        if (holds !== undefined) return this.writeOut(args[holds !== 0 ? 1 : 2]);
        return { kind: "call", name, args: args.map((arg) => this.writeOut(arg)), span };
      }
      default:
        return written;
    }
  }

  private sum({ index, body, span }: Extract<Written, { kind: "sum" }>): Syntax {
    const { bindings } = this;
    if (bindings.has(index)) {
      const fix = `add up over another index with the same members, as in index: ${index}, ${index}2 = ...`;
      this.context.report.abandon("bad-sum", span, `the index ${index} is already in use here`, fix);
    }
    const terms = (this.indices.members.get(index) ?? []).map((member) => {
      bindings.set(index, member);
      return this.writeOut(body);
    });
    bindings.delete(index);
    this.context.budget.spend(terms.length, span);
    return added(
      terms.filter((term) => term.kind !== "number" || term.value !== 0),
      span,
    );
  }

  private reference({ array, subscripts, suffix, span }: Extract<Written, { kind: "element" }>): Syntax {
    const { report } = this.context;
    const found = this.arrays.get(array);
    if (!found) return { kind: "number", value: 1, span };
    checkArity(array, found.shape, subscripts, report);
    const name = elementName(
      array,
      subscripts.map((subscript) => this.indices.valueOf(subscript, this.bindings) ?? Number.NaN),
    );
    const kind = found.elements.get(name)?.line.kind;
    if (kind)
      return suffix === "'"
        ? { kind: "definition", name: name + suffix, span }
        : { kind: suffix ? "initial" : kind, name, span };
    const isShifted = subscripts.some((subscript) => subscript.kind === "binary");
    const fix = isShifted
      ? "give the element at that end a line of its own, or guard it, as in if(i > 1, S[i-1], 0)"
      : undefined;
    return report.abandon("out-of-range", span, `${name} is out of range: ${shapeText(array, found.shape)}`, fix);
  }
}
