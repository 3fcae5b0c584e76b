import type { Diagnostic } from "./diagnostic.ts";
import type { Span, Syntax } from "./syntax.ts";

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

/** A checked model: every name is known, and nothing is circular. */
export interface Model {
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
  /** In the order of `states`. Empty for a plain ODE system. */
  readonly infected: readonly string[];
  /** @internal Where the `infected:` line is. */
  readonly infectedSpan?: Span;
  readonly requirements: readonly Requirement[];
  /** Parameters, or initial values such as `I(0)`. */
  readonly defaultAxes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}
