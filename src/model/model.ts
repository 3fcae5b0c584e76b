import type { Diagnostic } from "./diagnostic.ts";
import type { Span, Syntax, Written } from "./syntax.ts";

export interface Named {
  /** The spelled form: `beta` for `β`, `gamma1` for `γ₁`. */
  readonly name: string;
  /** The comment at the end of its line. */
  readonly description?: string;
  /** @internal */
  readonly span: Span;
}

export interface Range {
  readonly from: number;
  readonly to: number;
  readonly log: boolean;
}

export interface State extends Named {
  /** @internal */
  readonly rate: Syntax;
  /** @internal Absent means 0. It never depends on a state or on `t`, not even through a definition. */
  readonly initial?: Syntax;
  /** The default range of the initial value: `I(0) = 10 in [1, 100]`. */
  readonly range?: Range;
}

export interface Parameter extends Named {
  readonly value: number;
  readonly range?: Range;
}

export interface Definition extends Named {
  /** @internal */
  readonly expression: Syntax;
}

export interface Requirement {
  /** @internal Depends on parameters and initial values alone. */
  readonly condition: Syntax;
  readonly text: string;
}

/** Its elements are among the model's states, parameters or definitions, under names such as `S[old,vaccinated]`. */
export interface ModelArray extends Named {
  /** A `definition` may have some elements that are parameters. */
  readonly kind: "state" | "parameter" | "definition";
  /** The last subscript changes fastest. */
  readonly elements: readonly string[];
  /** That of its general line: for a state, of its initial values. */
  readonly range?: Range;
}

/** A rate or a definition as its line has it, with its indices. */
export interface WrittenEquation {
  readonly isRate: boolean;
  readonly left: Written;
  readonly right: Written;
}

/** What sets an event off, and what it does. */
export interface EventOf<T extends Written> {
  readonly kind: "at" | "every" | "when";
  /** The time; the interval, and the first time if that is given; or the condition. */
  readonly trigger: readonly T[];
  /** Each target is a state or a parameter. */
  readonly assignments: readonly (readonly [target: T, value: T])[];
}

/** A line has one for each time that it lists, and for each member of an index in its trigger. */
export interface ModelEvent extends EventOf<Syntax> {
  readonly span: Span;
  readonly written: EventOf<Written>;
}

/** An expression as it is computed, and as it was typed. */
export interface Stated {
  readonly syntax: Syntax;
  readonly written: Written;
}

/** What optimal control minimises. */
export interface Objective {
  /** Parameters, whose ranges are their bounds. */
  readonly controls: readonly string[];
  readonly bounds: readonly (readonly [low: number, high: number])[];
  /** Of the `control:` line. */
  readonly span: Span;
  readonly cost?: Stated;
  readonly finalCost?: Stated;
  /** Each is one comparison. A line with an index has one for each member. */
  readonly budgets: readonly Stated[];
}

/** A checked model: every name is known, and nothing is circular. */
export interface Model {
  /** With the values in the place of each `read(...)`, so that it stands alone. */
  readonly text: string;
  /** What messages call the file. Never stored in a result. */
  readonly file: string;
  readonly title?: string;
  readonly source?: string;
  readonly timeUnit?: string;
  readonly states: readonly State[];
  readonly parameters: readonly Parameter[];
  /** Each comes after the definitions that it names. */
  readonly definitions: readonly Definition[];
  readonly arrays: readonly ModelArray[];
  /** @internal The members of each index. */
  readonly indices: ReadonlyMap<string, readonly (number | string)[]>;
  /** @internal The parameters that decide which elements there are. They can be set, but not varied. */
  readonly sizes: readonly string[];
  /** @internal */
  readonly written: readonly WrittenEquation[];
  /** In the order of `states`. Empty for a plain ODE system. */
  readonly infected: readonly string[];
  /** @internal Where the `infected:` line is. */
  readonly infectedSpan?: Span;
  readonly requirements: readonly Requirement[];
  /** @internal In the order of their lines. */
  readonly events: readonly ModelEvent[];
  /** @internal The parameters that events change. */
  readonly assigned: readonly string[];
  /** @internal With which the rates and the events repeat. */
  readonly period?: Syntax;
  /** @internal */
  readonly objective?: Objective;
  /** Parameters, or initial values such as `I(0)`. */
  readonly defaultAxes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}
