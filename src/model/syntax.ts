/** A place in a user's file. Lines and columns count from 1; `length` is in UTF-16 units of the original text. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export type UnaryFunction =
  | "exp"
  | "log"
  | "log10"
  | "sqrt"
  | "abs"
  | "sin"
  | "cos"
  | "tanh"
  | "floor"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "sinh"
  | "cosh"
  | "ceil"
  | "factorial";
export type FunctionName = UnaryFunction | "min" | "max" | "mod" | "if" | "new";
export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "and" | "or";

type Tree<Extra> = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "pi" | "time" }
  | { readonly kind: "parameter" | "state" | "definition"; readonly name: string }
  /** `I(0)`, where `name` is the state's. */
  | { readonly kind: "initial"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: "-" | "not"; readonly operand: Tree<Extra> }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Tree<Extra>;
      readonly right: Tree<Extra>;
    }
  | { readonly kind: "call"; readonly name: FunctionName; readonly args: readonly Tree<Extra>[] }
  | Extra
);

/**
 * An expression with every name resolved and in its spelled form, and with arrays written out.
 * Truth is 1 and falsehood 0; any value but 0 counts as true. `mod(a, b)` is `a - b*floor(a/b)`.
 * `min` and `max` take two arguments or more.
 */
export type Syntax = Tree<never>;

/** An expression as the user wrote it, with its indices. */
export type Written = Tree<
  /** `S[i]`, `S[i](0)` or `S[i]'`. */
  | {
      readonly kind: "element";
      readonly array: string;
      readonly subscripts: readonly Written[];
      readonly suffix: Suffix;
    }
  /** An index, or a named member of one. */
  | { readonly kind: "index" | "member"; readonly word: string }
  | { readonly kind: "sum"; readonly index: string; readonly body: Written }
  | { readonly kind: "list"; readonly items: readonly Written[] }
  /** `read("file", ...)`, which ends at `closing`. */
  | { readonly kind: "read"; readonly texts: readonly string[]; readonly closing: Span }
>;

export type Suffix = "" | "(0)" | "'";

/** The place of what stands in no file. */
export const NOWHERE: Span = { line: 0, column: 0, length: 0 };
export const numberSyntax = (value: number): Syntax => ({ kind: "number", value, span: NOWHERE });
