// Straight-line formulas that prove a matrix stable, or fail to: they carry a bound on their own rounding.
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";

/** A value, and the size of the terms that were added up to give it. */
export interface Sized {
  readonly value: Expr;
  readonly size: Expr;
}

/** Beyond this many minors the formulas would cost more than the general search. */
const MAX_MINORS = 1500;
/** The relative error allowed for each term: far above rounding, and above the error of the equilibrium. */
const DOUBT = 1e-10;

/**
 * det(λI - A - c gᵀ), highest power first, as the determinant of [[λI - A, c], [gᵀ, 1]], which is as sparse as A.
 * Expansion by minors forms no term that must cancel later, so a coefficient of 1e-20 beside one of 1 keeps its digits.
 */
export function characteristic(
  g: Graph,
  A: readonly (readonly Expr[])[],
  c: readonly Expr[],
  gradient: readonly Sized[],
): Sized[] | undefined {
  const n = A.length;
  const exact = (value: Expr): Sized => ({
    value,
    size: value.op === "neg" ? g.apply("abs", value.args[0]) : g.apply("abs", value),
  });
  const rows = [
    ...A.map((row, i) => [...row.map((entry) => exact(g.neg(entry))), exact(c[i])]),
    [...gradient, exact(g.one)],
  ];
  const zero = exact(g.zero);
  const minors = new Map<string, Sized[]>();
  /** Of the rows up to `row` and these columns, lowest power first. */
  const minor = (row: number, columns: readonly number[]): Sized[] => {
    if (row < 0) return [exact(g.one)];
    const known = minors.get(String(columns));
    if (known || minors.size > MAX_MINORS) return known ?? [];
    const sum: Sized[] = [];
    const add = (power: number, sign: number, entry: Sized, rest: Sized): void => {
      const { value, size } = sum[power] ?? zero;
      sum[power] = {
        value: g[sign > 0 ? "add" : "sub"](value, g.mul(entry.value, rest.value)),
        size: g.add(size, g.mul(entry.size, rest.size)),
      };
    };
    const isEmpty = (i: number): boolean =>
      !columns.includes(i) && columns.every((column) => rows[i][column].value === g.zero);
    for (const [k, column] of rows.slice(0, row).some((_, i) => isEmpty(i)) ? [] : columns.entries()) {
      const onDiagonal = column === row && row < n;
      if (rows[row][column].value === g.zero && !onDiagonal) continue;
      const sign = (row + k) % 2 ? -1 : 1;
      for (const [power, rest] of minor(row - 1, columns.toSpliced(k, 1)).entries()) {
        add(power, sign, rows[row][column], rest);
        if (onDiagonal) add(power + 1, sign, exact(g.one), rest);
      }
    }
    minors.set(String(columns), sum);
    return sum;
  };
  const polynomial = minor(n, [...rows.keys()]);
  return minors.size > MAX_MINORS ? undefined : polynomial.toReversed();
}

/** Conditions under which every root surely has a negative real part: Routh's first column, clear of its rounding. */
export function routhConditions(g: Graph, polynomial: readonly Sized[]): Expr[] {
  const rows = [0, 1].map((parity) => polynomial.filter((_, k) => k % 2 === parity));
  while (rows.length < polynomial.length) {
    const [above, last] = rows.slice(-2);
    const inverse = g.div(g.one, last[0].value);
    const ratio = g.mul(above[0].value, inverse);
    const ratioSize = g.mul(g.add(above[0].size, g.mul(ratio, last[0].size)), inverse);
    const entry = ({ value, size }: Sized, k: number): Sized => {
      const next = last[k + 1];
      if (!next) return { value, size };
      const carried = g.add(g.mul(ratio, next.size), g.mul(ratioSize, g.apply("abs", next.value)));
      return { value: g.sub(value, g.mul(ratio, next.value)), size: g.add(size, carried) };
    };
    rows.push(above.slice(1).map(entry));
  }
  return rows.map(([{ value, size }]) => g.apply("lt", g.mul(g.constant(DOUBT), size), value));
}
