// From the lines of a file to an equation for each state, value and definition.

import { LIMITS, pastLimit } from "../../limits.ts";
import type { ModelArray, Range, WrittenEquation } from "../../model.ts";
import type { Span, Syntax, Written } from "../../syntax.ts";
import { nodesOf } from "../../walk.ts";
import { type Declaration, keyOfLine, type Line } from "../declarations.ts";
import type { Context } from "../expression.ts";
import { checkDepth } from "../size.ts";
import { missingEquation } from "../unknown-names.ts";
import { type ArrayLine, type Element, elementsOf, readLeftSide, shapeOf } from "./elements.ts";
import { type ArrayElements, Expander } from "./expand.ts";
import { combinations, countOf, type Indices, type Member } from "./indices.ts";
import type { Values } from "./values.ts";

export interface Equation extends Pick<Declaration, "kind" | "name" | "span" | "description"> {
  readonly expression: Syntax;
  readonly range?: Range;
}

/** A member for each of some indices. */
export type Bound = readonly (readonly [index: string, member: Member])[];

const zero = (span: Span): Syntax => ({ kind: "number", value: 0, span });

export class Unfolded {
  /** By key, in the order of the file. */
  readonly equations = new Map<string, Equation>();
  readonly arrays: ModelArray[] = [];
  readonly written: WrittenEquation[] = [];
  /** By key: `S` for the rates of an array, and `S(0)` for its initial values. */
  private readonly elements = new Map<string, ArrayElements>();
  private readonly leftSides = new Map<Span, readonly Written[]>();
  private readonly expander: Expander;
  /** The lines that have had their error. */
  private readonly broken = new Set<Span>();

  constructor(
    lines: readonly Line[],
    private readonly indices: Indices,
    values: Values,
    private readonly context: Context,
  ) {
    this.expander = new Expander(indices, this.elements, values, context);
    const groups = new Map<string, Line[]>();
    for (const line of lines) {
      if (!groups.get(keyOfLine(line))?.push(line)) groups.set(keyOfLine(line), [line]);
      if (!this.isReady(line.right)) this.broken.add(line.span);
    }
    // The initial values come second, since they take their shape from the rates.
    for (const initial of [false, true])
      for (const group of groups.values())
        if ((group[0].kind === "initial") === initial) context.report.attempt(() => this.placeElements(group));
    for (const [key, group] of groups) this.add(key, group);
    for (const { kind, name, span, right } of lines) {
      if (kind !== "state" && kind !== "definition") continue;
      const subscripts = this.leftSides.get(span);
      const left: Written = subscripts
        ? { kind: "element", array: name, subscripts, suffix: "", span }
        : { kind, name, span };
      this.written.push({ isRate: kind === "state", left, right });
    }
  }

  /** An expression for each value of the indices that it leaves free. */
  forAll(written: Written): Syntax[] {
    return this.choices([written]).map((bindings) => this.expand(written, bindings));
  }

  /** Each way to bind the indices that these leave free, beside those that are bound. */
  choices(all: readonly Written[], bound: Bound = []): Bound[] {
    if (!all.every((written) => this.isReady(written))) return [];
    const nodes = all.flatMap((written) => nodesOf(written));
    const summed = nodes.flatMap((node) => (node.kind === "sum" ? node.index : []));
    const words = nodes.flatMap((node) => (node.kind === "index" && !summed.includes(node.word) ? node.word : []));
    const free = [...new Set(words)].filter((word) => !bound.some(([index]) => index === word));
    const lists = free.map((index) => this.indices.members.get(index) ?? []);
    this.context.budget.spend(countOf(lists), all[0].span);
    return combinations(lists).map((members) => [...bound, ...free.map((index, k) => [index, members[k]] as const)]);
  }

  expand(written: Written, bindings: Bound, element?: Element): Syntax {
    const isPlain =
      !this.indices.members.size && !nodesOf(written).some(({ kind }) => kind === "read" || kind === "element");
    return isPlain ? (written as Syntax) : this.expander.expand(written, bindings, element);
  }

  /** Checks what writing an expression out rests on: its depth, and its subscripts. */
  isReady(written: Written): boolean {
    const { report } = this.context;
    const check = (): boolean => {
      if (this.indices.members.size) checkDepth(written, new Map(), report);
      for (const node of nodesOf(written))
        if (node.kind === "element") for (const subscript of node.subscripts) this.indices.fix(subscript);
      return true;
    };
    return report.attempt(check) ?? false;
  }

  private placeElements(group: readonly Line[]): void {
    const { report, scope } = this.context;
    const [{ kind, name, span, subscripts }] = group;
    const owner = scope.get(name);
    if (kind === "initial" && owner?.kind !== "state") {
      const { code, message, fix } = missingEquation(name, scope);
      report.abandon(code, span, message, fix);
    }
    if (Boolean(subscripts) !== Boolean(owner?.subscripts)) {
      const [message, form] = subscripts ? [`${name} is not an array`, name] : [`${name} is an array`, `${name}[i]`];
      report.abandon("subscript-count", span, message, `write ${form}(0) = ...`);
    }
    if (!subscripts || (kind === "initial" && !this.elements.has(name))) return;
    const lines = group.map((line) => readLeftSide(line, this.indices, this.context));
    for (const line of lines) this.leftSides.set(line.span, line.left);
    const shape = (kind === "initial" && this.elements.get(name)?.shape) || shapeOf(lines, this.indices, report);
    if (kind === "state" && countOf(shape) > LIMITS.states)
      report.stop("limit", span, pastLimit("the model", LIMITS.states, "states"));
    this.elements.set(keyOfLine(group[0]), { shape, elements: elementsOf(lines, shape, report) });
  }

  private add(key: string, group: readonly Line[]): void {
    const [first] = group;
    if (!first.subscripts) {
      this.addOne(first.name, first);
      return;
    }
    const elements = this.elements.get(key)?.elements ?? new Map<string, Element>();
    for (const [name, element] of elements) this.addOne(name, element.line, element);
    const { name, span } = first;
    if (first.kind === "initial" || !elements.size) return;
    const kind = group.find((line) => line.kind !== "parameter")?.kind ?? "parameter";
    const general = (key: string): Line | undefined => mostGeneral(this.elements.get(key)?.elements);
    const description = general(name)?.description ?? group.find((line) => line.description)?.description;
    const range = general(kind === "state" ? `${name}(0)` : name)?.bounds;
    const array = { name, span, kind, elements: [...elements.keys()] } as ModelArray;
    this.arrays.push({ ...array, ...(description && { description }), ...(range && { range }) });
  }

  /** A right side that cannot be written out becomes 0, so that its name stays known and the checks go on. */
  private addOne(name: string, line: Line, element?: Element): void {
    const { kind, span, description, right, bounds: range } = line;
    const bindings = element?.line.free.map((index, k) => [index, element.members[k]] as const) ?? [];
    const expression = this.broken.has(span)
      ? undefined
      : this.context.report.attempt(() => this.expand(right, bindings, element));
    if (!expression) this.broken.add(span);
    const equation = { kind, name, span, description, expression: expression ?? zero(span), range };
    this.equations.set(kind === "initial" ? `${name}(0)` : name, equation);
  }
}

function mostGeneral(elements: ReadonlyMap<string, Element> = new Map()): ArrayLine | undefined {
  let best: ArrayLine | undefined;
  for (const { line } of elements.values()) if (line.free.length > (best?.free.length ?? 0)) best = line;
  return best;
}
