// Arithmetic on numbers and vectors, by the rules of each language.

import type { BinaryOperator } from "../../model/syntax.ts";
import { binary, call, type Formula, negated, not, number, ZERO } from "../formula.ts";
import type { Machine } from "./machine.ts";
import {
  type Argument,
  argumentsIn,
  attempt,
  formulaOf,
  isMatrix,
  itemsOf,
  scalar,
  stuck,
  unknown,
  type Value,
  type Vector,
  vector,
} from "./values.ts";

const PLAIN = ["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or"];

/** Applies a function of numbers to each element, where a single number goes with every one. */
export function byElement(
  machine: Machine,
  values: readonly Value[],
  at: number,
  apply: (...parts: Formula[]) => Formula,
): Value {
  const vectors = values.filter(
    (value) =>
      value.kind === "vector" && (value.items.length !== 1 || machine.language === "python" || isMatrix(value)),
  ) as Vector[];
  const single = (value: Value): Formula => formulaOf(value.kind === "vector" ? value.items[0] : value, at);
  if (!vectors.length) return machine.checked(apply(...values.map(single)), at);
  const [{ items, shape, names }] = vectors;
  const isUnlike = (other: Vector): boolean =>
    other.items.length !== items.length || (other.shape === "column") !== (shape === "column");
  if (vectors.some(isUnlike) || vectors.some(isMatrix))
    stuck(at, "arithmetic on a matrix, or on vectors of unlike shapes,", ...values);
  const each = (k: number): Value => {
    const parts = values.map((value) =>
      vectors.includes(value as Vector) ? formulaOf((value as Vector).items[k], at) : single(value),
    );
    return machine.checked(apply(...parts), at);
  };
  machine.spend(at, items.length);
  return vector(
    items.map((_, k) => attempt(() => each(k))),
    shape === "list" ? "row" : shape,
    names,
  );
}

export function folded(machine: Machine, operator: "+" | "*", items: readonly Value[], at: number): Value {
  if (!items.length) return scalar(number(operator === "+" ? 0 : 1));
  return items.reduce((sum, item) => machine.checked(binary(operator, formulaOf(sum, at), formulaOf(item, at)), at));
}

export function product(machine: Machine, left: Value, right: Value, at: number): Value {
  if (left?.kind !== "vector" || right?.kind !== "vector" || isMatrix(right))
    return stuck(at, "this product", left, right);
  const dot = (row: Value): Value => {
    if (row.kind !== "vector" || row.items.length !== right.items.length) return stuck(at, "this product", row);
    const terms = row.items.map((item, k) =>
      machine.checked(binary("*", formulaOf(item, at), formulaOf(right.items[k], at)), at),
    );
    return folded(machine, "+", terms, at);
  };
  return isMatrix(left) ? vector(left.items.map(dot), right.shape === "column" ? "column" : "row") : dot(left);
}

/** R's `c`, and MATLAB's brackets. */
export function joined(machine: Machine, given: readonly Argument[], shape: "row" | "column", at: number): Value {
  const values = given.map(({ value }) => value);
  const gap = given.find(({ name, value }) => !name && value.kind === "unknown")?.value;
  if (gap?.kind === "unknown") return { ...gap, first: values[0] === gap ? gap.first : values[0] };
  if (machine.language === "matlab") {
    const across = values.filter((value) => value.kind === "vector" && value.items.length > 1 && value.shape !== shape);
    if (across.length && values.length === 1) return values[0];
    if (values.some(isMatrix) || (across.length && (shape === "row" || across.length < values.length)))
      stuck(at, "this matrix");
    if (across.length) return vector(values, shape);
  }
  const all = given.flatMap(({ name, value }): Argument[] => {
    if (value.kind !== "vector") return value.kind === "nothing" ? [] : [{ name, value }];
    machine.spend(at, value.items.length);
    const inner = (own: string | undefined, k: number): string =>
      own ? `${name}.${own}` : `${name}${value.items.length > 1 ? k + 1 : ""}`;
    return argumentsIn(value).map((item, k) => (name ? { ...item, name: inner(item.name, k) } : item));
  });
  if (all.length === 1 && machine.language === "matlab") return all[0].value;
  return vector(
    all.map(({ value }) => value),
    shape,
    all.map(({ name }) => name),
  );
}

function range(machine: Machine, parts: readonly Value[], at: number): Value {
  const [from, to] = parts.map((part) => machine.constant(part));
  const isListed = parts.length === 2 && Number.isInteger(to - from) && to >= from;
  const listed = attempt(() =>
    isListed ? machine.sized(to - from + 1, at, (k) => scalar(number(from + k))) : unknown(at, "this range"),
  );
  return listed.kind === "unknown" ? { ...listed, first: parts[0] } : listed;
}

function onPythonLists(machine: Machine, operator: string, [left, right]: readonly Value[], at: number): Value {
  const [list, other] = left.kind === "vector" ? [left, right] : [right, left];
  const items = itemsOf(list, at);
  if (operator === "+" && other.kind === "vector")
    return {
      ...machine.sized(items.length + other.items.length, at, (k) => items[k] ?? other.items[k - items.length]),
      shape: "list",
    };
  if (operator !== "*") stuck(at, `${operator} on a list`, other);
  return {
    ...machine.sized(items.length * machine.whole(other, at), at, (k) => items[k % items.length]),
    shape: "list",
  };
}

const isTruth = (formula: Formula): boolean =>
  "operator" in formula && /^([<>]=?|[=!]=|and|or|not)$/.test(formula.operator);

export function operate(machine: Machine, written: string, parts: readonly Value[], at: number): Value {
  const { language } = machine;
  const [left, right] = parts;
  if (written === ":") return range(machine, parts, at);
  if (written === "in place") {
    machine.mutate(left, right, at);
    return right;
  }
  if (written === "'" && left.kind === "vector" && !isMatrix(left))
    return { ...left, shape: left.shape === "column" ? "row" : "column" };
  if (written === "'") return left.kind === "unknown" ? left : scalar(formulaOf(left, at));
  if (parts.length === 1) {
    if (!["-", "+", "not"].includes(written)) stuck(at, written, left);
    return byElement(machine, parts, at, (x) => (written === "+" ? x : written === "-" ? negated(x) : not(x)));
  }
  if (written === "is" && right.kind === "nothing" && left.kind !== "unknown")
    return scalar(number(Number(left.kind === "nothing")));
  if (left.kind === "text" && right.kind === "text" && /^[=!]=$/.test(written))
    return scalar(number(Number((left.text === right.text) === (written === "=="))));
  const vectors = parts.filter((part) => part.kind === "vector");
  if (written === "@") return product(machine, left, right, at);
  if (language === "python" && vectors.length && vectors.every(({ shape }) => shape === "list"))
    return onPythonLists(machine, written, parts, at);
  if (language === "matlab") {
    const [isLeftMany, isRightMany] = parts.map((part) => part.kind === "vector" && part.items.length > 1);
    if (
      written === "*" &&
      isLeftMany &&
      isRightMany &&
      vectors[1].shape === "column" &&
      (isMatrix(left) || vectors[0].shape === "row")
    )
      return product(machine, left, right, at);
    if (
      (written === "*" && isLeftMany && isRightMany) ||
      (written === "/" && isRightMany) ||
      (written === "^" && (isLeftMany || isRightMany))
    )
      stuck(at, `${written} between matrices`);
  }
  const operator = written.replace(/^\./, "");
  return byElement(machine, parts, at, (a, b) => {
    if (operator === "%") return call("mod", a, b);
    if (operator === "//") return call("floor", binary("/", a, b));
    const areTruths = isTruth(a) && isTruth(b);
    if ((operator === "&" || operator === "|") && areTruths) return binary(operator === "&" ? "and" : "or", a, b);
    // Python's `and` and `or` give one of their operands.
    if (language === "python" && !areTruths && operator === "and") return call("if", a, b, ZERO);
    if (language === "python" && !areTruths && operator === "or") return call("if", a, a, b);
    return PLAIN.includes(operator) ? binary(operator as BinaryOperator, a, b) : stuck(at, `the operator ${written}`);
  });
}

/** What a variable holds after a condition that is kept. */
export function either(
  machine: Machine,
  test: Value,
  yes: Value | undefined,
  no: Value | undefined,
  at: number,
  depth = 0,
): Value {
  if (yes && yes === no) return yes;
  machine.spend(at);
  // A list of rates in a list is as deep as a result goes.
  if (
    depth < 3 &&
    yes?.kind === "vector" &&
    no?.kind === "vector" &&
    yes.items.length === no.items.length &&
    yes.shape === no.shape
  )
    if (yes.items.every((_, k) => yes.names?.[k] === no.names?.[k]))
      return { ...yes, items: yes.items.map((item, k) => either(machine, test, item, no.items[k], at, depth + 1)) };
  return attempt(() => {
    if (yes?.kind !== "scalar" || no?.kind !== "scalar")
      return stuck(at, "a value that only one branch gives", test, yes, no);
    return machine.checked(call("if", formulaOf(test, at), yes.formula, no.formula), at);
  });
}
