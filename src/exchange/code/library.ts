// The functions of each language's library whose meaning is known.

import { applied, binary, call, type Formula, number, ONE, PI, ZERO } from "../formula.ts";
import type { Machine } from "./machine.ts";
import { byElement, folded, joined, operate, product } from "./operators.ts";
import {
  type Argument,
  argumentsIn,
  formulaOf,
  isMatrix,
  itemsOf,
  NOTHING,
  type Scope,
  scalar,
  stuck,
  unknown,
  type Value,
  vector,
} from "./values.ts";

const MODULES = /^(?:numpy|math|scipy|pylab|matplotlib\.pylab|jax\.numpy|types|copy)\.(?:integrate\.)?/;
/** Without its module, if that is one whose functions are known. */
export const shortName = (name: string): string => name.replace(MODULES, "");

const CONSTANTS = {
  r: { pi: scalar(PI), TRUE: scalar(ONE), T: scalar(ONE), FALSE: scalar(ZERO), F: scalar(ZERO), NULL: NOTHING },
  python: { pi: scalar(PI), e: scalar(call("exp", ONE)), None: NOTHING },
  matlab: { pi: scalar(PI), true: scalar(ONE), false: scalar(ZERO), eps: scalar(number(Number.EPSILON)) },
};

export function constantNamed({ language }: Machine, name: string): Value | undefined {
  const constants: Readonly<Record<string, Value>> = CONSTANTS[language];
  return Object.hasOwn(constants, shortName(name)) ? constants[shortName(name)] : undefined;
}

/** These can define or change any variable. */
const CLOUDING = {
  r: /^(source|sys\.source|load|attach|assign|eval|list2env)$/,
  python: /^(eval|exec|globals|locals|vars|nonlocal|(?!matplotlib\.).+\*)$/,
  matlab: /^(load|eval|evalc|evalin|assignin|run|source|syms)$/,
};
/** These leave the lists that Python gives them as they are. */
const HARMLESS =
  /^(print|str|repr|len|zip|enumerate|range|sorted|isinstance|\*|(matplotlib|seaborn|pandas|plotly|scipy)\..*|(numpy|pylab|math)\.(?!random|put|place|copyto|fill).*)$/;
const SAME =
  /^(as\.(numeric|double|vector|list)|unname|unlist|invisible|float|float64|double|array|asarray|list|tuple|copy|deepcopy|ravel|flatten|tolist|suppressWarnings)$/;
const RESPELLED = new Map(
  Object.entries({
    fabs: "abs",
    absolute: "abs",
    pmin: "min",
    pmax: "max",
    minimum: "min",
    maximum: "max",
    fix: "trunc",
    ifelse: "if",
    where: "if",
  }),
);
const power = (a: Formula, b: Formula): Formula => binary("^", a, b);
const COMPOSED = new Map<string, (...parts: Formula[]) => Formula>([
  ["pow", power],
  ["power", power],
  ["square", (x) => power(x, number(2))],
  ["clip", (x, low, high) => call("min", call("max", x, low), high)],
  ["log", (x, base) => binary("/", call("log", x), call("log", base))],
]);

function filled(machine: Machine, sizes: readonly Value[], fill: Value, at: number): Value {
  const counts = sizes.flatMap((size) => itemsOf(size, at)).map((size) => machine.whole(size, at));
  const isMatlab = machine.language === "matlab";
  if (isMatlab ? counts.length !== 2 || !counts.includes(1) : counts.length !== 1) stuck(at, "a matrix");
  return {
    ...machine.sized(counts[0] * (counts[1] ?? 1), at, () => fill),
    shape: isMatlab && counts[1] === 1 ? "column" : "row",
  };
}

function converted(machine: Machine, name: string, value: Value, at: number): Value {
  if (value.kind !== "vector") return value;
  if (name === "unlist") return isMatrix(value) ? joined(machine, argumentsIn(value), "row", at) : value;
  if (/^(ravel|flatten)$/.test(name) && isMatrix(value)) stuck(at, "a matrix");
  if (name === "asarray" && value.shape !== "list") return value;
  const shape = /^(list|tuple|tolist)$/.test(name) ? "list" : /array$/.test(name) ? "row" : value.shape;
  const items =
    shape === "row" ? value.items.map((item) => (item.kind === "vector" ? { ...item, shape } : item)) : value.items;
  return vector(items, shape, /^(unname|as\.(numeric|double))$/.test(name) ? undefined : value.names);
}

/** Those that take their arguments by place alone. */
function positional(machine: Machine, name: string, values: readonly Value[], at: number): Value | undefined {
  const { language } = machine;
  const [first, second] = values;
  const count = (n: number): Value => scalar(number(n));
  const flat = (value: Value): readonly Value[] =>
    isMatrix(value)
      ? stuck(at, `${name} of a matrix`)
      : machine.isOpen(value) && values.length === 1
        ? stuck(at, `${name} of a vector that is never given`)
        : itemsOf(value, at);
  const isWhole = values.length === 1 || (language === "r" && values.length > 0);
  if (SAME.test(name) && values.length === 1) return converted(machine, name, first, at);
  if (/^(sum|prod)$/.test(name) && isWhole)
    return folded(machine, name === "sum" ? "+" : "*", values.flatMap(flat), at);
  if (/^(min|max)$/.test(name) && isWhole) {
    const extreme = applied(
      name,
      values.flatMap(flat).map((value) => formulaOf(value, at)),
    );
    return extreme && machine.checked(extreme, at);
  }
  if (/^(len|length|numel)$/.test(name) && first) return count(flat(first).length);
  if (name === "size" && language === "matlab" && values.length === 1) {
    const sizes = [count(1), count(flat(first).length)];
    return vector(first.kind === "vector" && first.shape === "column" ? sizes.reverse() : sizes);
  }
  if (/^(zeros|numeric|ones)$/.test(name)) return filled(machine, values, count(Number(name === "ones")), at);
  if (name === "empty") return filled(machine, values, unknown(at, "an element that is never given"), at);
  if (/^(zeros|empty)_like$/.test(name) && first)
    return vector(flat(first).map(() => (name[0] === "z" ? count(0) : unknown(at, "an element that is never given"))));
  if (name === "rep" && first?.kind === "scalar" && values.length === 2) return filled(machine, [second], first, at);
  if (name === "dot" && values.length === 2) return product(machine, first, second, at);
  if (/^(concatenate|hstack)$/.test(name) && first?.kind === "vector" && values.length === 1)
    return joined(machine, argumentsIn(first), "row", at);
  if (name === "transpose" && language === "matlab" && first) return operate(machine, "'", [first], at);
  if (/^(int|as\.integer|round)$/.test(name) && values.length === 1 && Number.isInteger(machine.constant(first)))
    return first;
  if (name === "deal") return vector(values, "list");
  if (name === "is.null" && first && first.kind !== "unknown") return count(Number(first.kind === "nothing"));
  if (name === "setNames" && first?.kind === "vector" && values.length === 2)
    return withNames(machine, first, second, at);
  const composed = COMPOSED.get(name);
  if (composed?.length === values.length) return byElement(machine, values, at, composed);
  const usual = RESPELLED.get(name) ?? name;
  if (
    !applied(
      usual,
      values.map(() => ONE),
    )
  )
    return undefined;
  return byElement(machine, values, at, (...parts) => applied(usual, parts) as Formula);
}

export function withNames(machine: Machine, target: Value | undefined, names: Value, at: number): Value {
  if (target?.kind !== "vector" || names.kind !== "vector" || names.items.length !== target.items.length)
    return stuck(at, "this naming", target, names);
  const texts = names.items.map((name) => (name.kind === "text" ? name.text : stuck(at, "this name", name)));
  return vector(
    target.items.map((item, k) => machine.label(texts[k], item)),
    target.shape,
    texts,
  );
}

export function callLibrary(
  machine: Machine,
  full: string,
  given: readonly Argument[],
  at: number,
  scope: Scope,
): Value {
  const { language } = machine;
  const name = shortName(full);
  const values = given.map(({ value }) => value);
  const byName = (key: string): Value | undefined => given.find((each) => each.name === key)?.value;
  const unnamed = given.filter((each) => !each.name).map(({ value }) => value);
  const failure = unknown(at, `the call of ${full.replace(/^\*$/, "import *")}`);
  if (CLOUDING[language].test(name)) machine.cloud(scope, failure);
  if (name === "c" && language === "r") return joined(machine, given, "row", at);
  if (language === "r" ? /^(list|data\.frame)$/.test(name) : /^(dict|SimpleNamespace)$/.test(name) && !unnamed.length)
    return vector(
      values,
      "list",
      given.map((each) => each.name),
    );
  if (/^(struct|odeset)$/.test(name) && language === "matlab") {
    const keys = values.filter((_, k) => k % 2 === 0);
    return withNames(
      machine,
      vector(
        values.filter((_, k) => k % 2),
        "list",
      ),
      vector(keys),
      at,
    );
  }
  if (/^(seq|seq\.int|linspace|arange|range)$/.test(name) && (language === "python" || name !== "range")) {
    const isFromZero = /range$/.test(name) && unnamed.length === 1 && !byName("stop");
    const start = isFromZero ? scalar(ZERO) : given.length > 1 ? unnamed[0] : undefined;
    return { ...failure, first: byName("from") ?? byName("start") ?? start };
  }
  const type = byName("dtype");
  const isReal = type?.kind === "library" && /^(float|float64|double)$/.test(shortName(type.name));
  const known = unnamed.length + Number(isReal) === given.length ? positional(machine, name, unnamed, at) : undefined;
  if (known) return known;
  if (!HARMLESS.test(full) || byName("out")) for (const value of values) machine.mutate(value, failure, at);
  return failure;
}
