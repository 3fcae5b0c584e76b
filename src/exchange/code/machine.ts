// What is known while a script is followed: its scopes, and the quantities that it has named.

import { LIMITS, pastLimit } from "../../model/limits.ts";
import { childrenOf } from "../../model/walk.ts";
import { IMPORT_LIMITS, refuse, type Source } from "../draft.ts";
import { type Formula, named } from "../formula.ts";
import type { Language, Node, Script } from "./tree.ts";
import { type Argument, formulaOf, type Scope, scalar, stuck, type Unknown, type Value, vector } from "./values.ts";

/** One assignment of a number. Formulas name it by its place in `quantities`, as a script may use a name twice. */
export interface Quantity {
  name: string;
  formula?: Formula;
  description?: string;
  /** Its name is made up, such as `p2`, and gives way to the first that the script has for it. */
  isUnnamed?: boolean;
  readonly isState?: boolean;
}

interface Measure {
  readonly size: number;
  readonly depth: number;
  /** NaN unless it is a known constant. */
  readonly value: number;
}

/** Only what indices and switches are made of. */
const FOLDS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  and: (a, b) => a !== 0 && b !== 0,
  or: (a, b) => a !== 0 || b !== 0,
};

/** A step is a node followed or an element touched, so an operation takes a few. */
const MOST_STEPS = 3 * IMPORT_LIMITS.operations;

/** A comment that is longer is no description. */
const LONGEST_LINE = 200;

export abstract class Machine {
  readonly source: Source;
  readonly language: Language;
  readonly script: Script;
  readonly quantities: Quantity[] = [];
  readonly scopes: Scope[] = [];
  readonly root: Scope;
  /** Where MATLAB keeps its global variables, and the same as `root` in the others. */
  readonly global: Scope;
  /** What the script uses and never gives. */
  readonly free = new Map<string, Value>();
  /** Within the rates, a condition on parameters is kept. Outside, it is decided. */
  inRates = false;
  private steps = 0;
  private readonly measures = new WeakMap<Formula, Measure>();

  constructor(source: Source, language: Language, script: Script) {
    this.source = source;
    this.language = language;
    this.script = script;
    this.root = this.scopeIn();
    this.global = language === "matlab" ? this.scopeIn() : this.root;
  }

  abstract evaluate(node: Node, scope: Scope): Value;
  abstract invoke(callee: Value, given: readonly Argument[], at: number, scope: Scope): Value;

  scopeIn(parent?: Scope): Scope {
    const scope = { variables: new Map(), globals: new Set<string>(), parent };
    this.scopes.push(scope);
    return scope;
  }

  tooMuch(at: number, what: string, limit: number, unit: string): never {
    return refuse(this.source, at, pastLimit(what, limit, unit), undefined, "limit");
  }

  spend(at: number, steps = 1): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) this.tooMuch(at, "following the script", MOST_STEPS, "steps");
  }

  refuse({ at, why }: Unknown): never {
    return refuse(this.source, at, `${why}, and the model depends on it`, "write it with plain numbers and formulas");
  }

  lookUp(name: string, from: Scope): Value | undefined {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const value = (scope.globals.has(name) ? this.global : scope).variables.get(name);
      if (value) return value;
    }
    return undefined;
  }

  /** Anything in reach may have changed. */
  cloud(from: Scope, cause: Unknown): void {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      this.spend(cause.at, scope.variables.size);
      scope.clouded = cause;
      for (const [name, { kind }] of scope.variables)
        if (kind !== "closure" && kind !== "library") scope.variables.set(name, cause);
    }
  }

  /** In Python, a change to a list shows under every name for it. */
  mutate(old: Value, changed: Value, at: number): void {
    if (this.language !== "python" || old.kind !== "vector") return;
    const shared: Value =
      changed.kind === "unknown"
        ? changed
        : { kind: "unknown", at, why: "a change to an array that shares its elements is not understood" };
    const swap = (value: Value, depth: number): Value => {
      if (value === old) return changed;
      if (value.kind !== "vector") return value;
      if (value === old.base || value.base === (old.base ?? old) || depth > IMPORT_LIMITS.nesting) return shared;
      this.spend(at, value.items.length);
      const items = value.items.map((item) => swap(item, depth + 1));
      if (items.every((item, k) => item === value.items[k])) return value;
      if (!swapped.has(value)) swapped.set(value, { ...value, items });
      return swapped.get(value) as Value;
    };
    const swapped = new Map<Value, Value>();
    for (const { variables } of this.scopes) {
      this.spend(at, variables.size + 1);
      for (const [name, value] of variables) variables.set(name, swap(value, 0));
    }
  }

  add(quantity: Quantity): Value {
    const formula = named(String(this.quantities.push(quantity) - 1));
    const value = quantity.formula ? this.measure(quantity.formula).value : Number.NaN;
    this.measures.set(formula, { size: 1, depth: 1, value });
    return scalar(formula);
  }

  quantityOf(value: Value | undefined): Quantity | undefined {
    return value?.kind === "scalar" && value.formula.kind === "parameter"
      ? this.quantities[Number(value.formula.name)]
      : undefined;
  }

  /** Whether it stands for something that the script never gives, which may as well be a list. */
  isOpen(value: Value | undefined): boolean {
    const quantity = this.quantityOf(value);
    return quantity !== undefined && !quantity.formula && !quantity.isState;
  }

  freeValue(name: string, isUnnamed = false): Value {
    const value = this.free.get(name) ?? this.add({ name: name.replace(/.*\0/, ""), isUnnamed });
    this.free.set(name, value);
    return value;
  }

  /** The value as it is known under this name from now on. */
  label(name: string, value: Value, description?: string): Value {
    if (value.kind === "vector" && this.language !== "python")
      return { ...value, items: this.labelled(name, value.items) };
    if (value.kind !== "scalar") return value;
    const known = this.quantityOf(value);
    if (!known) return this.add({ name, formula: value.formula, description });
    if (known.isUnnamed) Object.assign(known, { name, isUnnamed: false });
    if (known.name === name) known.description ??= description;
    return value;
  }

  /** Numbers in a vector are parameters too. */
  labelled(name: string, items: readonly Value[]): Value[] {
    const first = this.language === "python" ? 0 : 1;
    return items.map((item, k) =>
      item.kind === "scalar" && item.formula.kind === "number" && item.formula.value !== 0 && !this.inRates
        ? this.add({
            name: `${name}${/\d$/.test(name) ? "_" : ""}${k + first}`,
            formula: item.formula,
            isUnnamed: true,
          })
        : item,
    );
  }

  /** The comment that ends the line, if nothing else comes after the node. */
  commentOn({ end }: Node): string | undefined {
    if (end === undefined) return undefined;
    const gap = /[ \t,;)\]]*/y;
    gap.lastIndex = end;
    return this.script.comments.get(end + (gap.exec(this.source.text)?.[0].length ?? 0))?.trim() || undefined;
  }

  /** A comment over a line that stands alone. Over several lines, it is a heading. */
  commentAbove({ at, end = at }: Node): string | undefined {
    const { text } = this.source;
    if (!/^[ \t;]*\r?\n[ \t]*[\r\n#%]/.test(text.slice(end, end + LONGEST_LINE))) return undefined;
    const before = (at < LONGEST_LINE ? "\n\n" : "") + text.slice(Math.max(at - LONGEST_LINE, 0), at);
    return /\n(?![ \t]*[#%])[^\n]*\n[ \t]*[#%] (\p{L}[^\n=<]*)\n[ \t]*$/u.exec(before)?.[1].trim();
  }

  measure(formula: Formula): Measure {
    const known = this.measures.get(formula);
    if (known) return known;
    const parts = childrenOf(formula).map((part) => this.measure(part));
    const [a, b] = parts.map(({ value }) => value);
    let value = formula.kind === "number" ? formula.value : Number.NaN;
    if (!parts.some((part) => Number.isNaN(part.value))) {
      if (formula.kind === "unary") value = formula.operator === "-" ? -a : Number(a === 0);
      if (formula.kind === "binary") value = Number(FOLDS[formula.operator]?.(a, b));
    }
    const size = parts.reduce((sum, part) => sum + part.size, 1);
    const measure = { size, depth: parts.reduce((most, { depth }) => Math.max(most, depth + 1), 1), value };
    this.measures.set(formula, measure);
    return measure;
  }

  /** Checked as it grows, since a few calls can double a formula many times over. */
  checked(formula: Formula, at: number): Value {
    const { size, depth } = this.measure(formula);
    this.spend(at);
    if (size > IMPORT_LIMITS.operations) this.tooMuch(at, "a formula", IMPORT_LIMITS.operations, "operations");
    if (depth > LIMITS.depth) this.tooMuch(at, "a formula", LIMITS.depth, "operations in depth");
    return scalar(formula);
  }

  constant(value: Value | undefined): number {
    return value?.kind === "scalar" ? this.measure(value.formula).value : Number.NaN;
  }

  whole(value: Value | undefined, at: number): number {
    const count = this.measure(formulaOf(value, at)).value;
    return Number.isInteger(count) ? count : stuck(at, "an index or a size that is not a fixed whole number");
  }

  /** No vector of a model is longer than its states. */
  sized(count: number, at: number, item: (k: number) => Value): ReturnType<typeof vector> {
    if (count > LIMITS.states) stuck(at, "so long a vector");
    this.spend(at, Math.max(count, 0));
    return vector(Array.from({ length: count }, (_, k) => item(k)));
  }
}
