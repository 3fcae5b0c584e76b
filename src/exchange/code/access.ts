// Reads and changes the elements of vectors, lists and records.

import { ZERO } from "../formula.ts";
import type { Machine } from "./machine.ts";
import { isMatrix, scalar, stuck, unknown, type Value, type Vector, vector } from "./values.ts";

/** Counted from 0. A name that the vector lacks is just past its end. */
function placesOf(machine: Machine, { items: { length }, names }: Vector, key: Value, at: number): number[] {
  const isPython = machine.language === "python";
  machine.spend(at, length);
  const placeOf = (one: Value): number => {
    if (one.kind === "text") return names?.includes(one.text) ? names.indexOf(one.text) : length;
    if (one.kind === "scalar" && one.formula.kind === "binary" && !"+-*/".includes(one.formula.operator))
      stuck(at, "a condition as an index");
    const k = machine.whole(one, at);
    const place = isPython ? k + (k < 0 ? length : 0) : k - 1;
    return place < 0 || (isPython && names?.some(Boolean)) ? stuck(at, `the index ${k}`) : place;
  };
  if (key.kind !== "slice") return (key.kind === "vector" ? key.items : [key]).map(placeOf);
  const [from, to] = [key.from, key.to].map((end) => end && machine.whole(end, at));
  return Array.from({ length }, (_, k) => k).slice(from, to);
}

/** MATLAB's `y(2, 1)`, `y(2, :)` and `y(1, 2)` have one index that counts. */
function significant(machine: Machine, target: Value, keys: readonly Value[]): readonly Value[] {
  if (machine.language !== "matlab" || keys.length !== 2 || target.kind !== "vector" || isMatrix(target)) return keys;
  const [along, across] = target.shape === "column" ? keys : keys.toReversed();
  return across.kind === "slice" || machine.constant(across) === 1 ? [along] : keys;
}

export function element(machine: Machine, target: Value, given: readonly Value[], at: number): Value {
  const keys = significant(machine, target, given);
  const [key] = keys;
  if (
    target.kind === "unknown" &&
    target.first &&
    keys.length === 1 &&
    machine.constant(key) === (machine.language === "python" ? 0 : 1)
  )
    return target.first;
  const owner = machine.quantityOf(target);
  if (owner && keys.length === 1 && machine.isOpen(target)) {
    const name = key.kind === "text" ? key.text : `${owner.name}${machine.whole(key, at)}`;
    const prefix = machine.language === "r" && key.kind === "text" ? "" : `${machine.quantities.indexOf(owner)}\0`;
    return machine.freeValue(prefix + name, key.kind !== "text");
  }
  if (target.kind === "scalar" && machine.language !== "python" && keys.length === 1 && machine.constant(key) === 1)
    return target;
  if (target.kind !== "vector" || !key) return stuck(at, "this element", target);
  const isMany = key.kind === "slice" || key.kind === "vector";
  if (keys.length === 2 && isMatrix(target) && !isMany) {
    const row = element(machine, { ...target, shape: "list" }, [key], at);
    return machine.language === "matlab" && keys[1].kind === "slice" ? row : element(machine, row, [keys[1]], at);
  }
  if (keys.length > 1 || (isMatrix(target) && target.shape === "column")) stuck(at, "this part of a matrix");
  const places = placesOf(machine, target, key, at);
  const items = places.map(
    (k) => target.items[k] ?? stuck(at, `an element that is not there${key.kind === "text" ? `, "${key.text}",` : ""}`),
  );
  if (!isMany) return items[0];
  const shape = machine.language === "matlab" && key.kind === "slice" && given.length === 1 ? "column" : target.shape;
  const base = machine.language === "python" && shape !== "list" ? (target.base ?? target) : undefined;
  return { ...vector(items, shape, target.names && places.map((k) => target.names?.[k])), base };
}

/** The target as it is after the assignment. MATLAB makes one where there is none. */
export function withElement(
  machine: Machine,
  target: Value | undefined,
  given: readonly Value[],
  value: Value,
  at: number,
): Value {
  const isColumn = given.length === 2 && machine.constant(given[1]) === 1;
  const isNew =
    !target ||
    target.kind === "nothing" ||
    (target.kind === "vector" && !target.items.length && machine.language === "matlab");
  const old = isNew
    ? vector([], isColumn ? "column" : "row")
    : target.kind === "scalar" && !machine.isOpen(target)
      ? vector([target])
      : target;
  const keys = significant(machine, old, given);
  const [key] = keys;
  if (old.kind !== "vector" || keys.length !== 1 || (isMatrix(old) && key.kind !== "text" && old.shape !== "list"))
    return stuck(at, "this assignment", old);
  const places = placesOf(machine, old, key, at);
  const isSpread = (key.kind === "slice" || key.kind === "vector") && value.kind === "vector";
  if (
    isSpread
      ? value.items.length !== places.length
      : value.kind === "nothing" || (value.kind === "vector" && key.kind !== "text" && old.shape !== "list")
  )
    stuck(at, "an assignment that changes a vector's length");
  const filler = machine.language === "matlab" ? scalar(ZERO) : unknown(at, "an element that is never given");
  const count = places.reduce((most, place) => Math.max(most, place + 1), old.items.length);
  const items = [...machine.sized(count, at, (k) => old.items[k] ?? filler).items];
  const names = items.map((_, k) => old.names?.[k]);
  for (const [k, place] of places.entries()) items[place] = isSpread ? value.items[k] : value;
  if (key.kind === "vector" && count > old.items.length && key.items.some(({ kind }) => kind === "text"))
    stuck(at, "adding several names at once");
  if (key.kind === "text") names[places[0]] = key.text;
  return { ...old, items, names };
}
