/** A place in a user's file. Lines and columns count from 1; `length` is in UTF-16 units of the original text. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export type UnaryFunction = "exp" | "log" | "log10" | "sqrt" | "abs" | "sin" | "cos" | "tanh" | "floor";
export type FunctionName = UnaryFunction | "min" | "max" | "mod" | "if" | "new";
export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "and" | "or";

/**
 * An expression as the user wrote it, with every name resolved and in its spelled form.
 * Truth is 1 and falsehood 0; any value but 0 counts as true. `mod(a, b)` is `a - b*floor(a/b)`.
 * `min` and `max` take two arguments or more.
 */
export type Syntax = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "pi" | "time" }
  | { readonly kind: "parameter" | "state" | "definition"; readonly name: string }
  /** `I(0)`, where `name` is the state's. */
  | { readonly kind: "initial"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: "-" | "not"; readonly operand: Syntax }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: "call"; readonly name: FunctionName; readonly args: readonly Syntax[] }
);
