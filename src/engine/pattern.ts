// The order of elimination and the fill of a sparse matrix, for assembly/linear/sparse.ts.

import type { Entry } from "../model/graph/derive.ts";
import type { Expr } from "../model/graph/expr.ts";
import type { Graph } from "../model/graph/graph.ts";
import type { Lifted } from "../model/graph/lifted.ts";
import type { Kernel } from "./kernel.ts";

type Position = Pick<Entry, "row" | "column">;

/** The search for an order takes the square of this in bits. */
const LARGEST_ORDERED = 10_000;

/** The entries, with the -1 that makes the row of each sum an equation for it. */
export const withSumDiagonals = (g: Graph, { entries, sums }: Lifted, first: number): Entry[] => [
  ...entries,
  ...Array.from({ length: sums }, (_, k) => ({ row: first + k, column: first + k, value: g.constant(-1) })),
];

export const valuesOf = (entries: readonly Entry[]): Expr[] => entries.map(({ value }) => value);

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** By rising rank, and within a rank by minimum degree (Tinney and Walker 1967). */
export function eliminationOrder(
  size: number,
  entries: readonly Position[],
  rankOf: (row: number) => number = () => 0,
): number[] {
  const left = Array.from({ length: size }, (_, row) => row).sort((a, b) => rankOf(a) - rankOf(b));
  if (size > LARGEST_ORDERED) return left;
  const words = Math.ceil(size / 32);
  const links = new Int32Array(size * words);
  for (const { row, column } of entries) {
    links[row * words + (column >> 5)] |= 1 << column;
    links[column * words + (row >> 5)] |= 1 << row;
  }
  const degrees = new Int32Array(size);
  /** Gives `row` the links of `pivot`, which is then no longer among them. */
  const join = (row: number, pivot: number): void => {
    let degree = 0;
    for (let k = 0; k < words; k++) {
      links[row * words + k] |= links[pivot * words + k];
      if (k === pivot >> 5) links[row * words + k] &= ~(1 << pivot);
      degree += bitCount(links[row * words + k]);
    }
    degrees[row] = degree;
  };
  for (const row of left) join(row, row);
  const ranks = new Float64Array(size).map((_, row) => rankOf(row));
  const order: number[] = [];
  while (left.length) {
    let best = 0;
    for (let k = 1; k < left.length && ranks[left[k]] === ranks[left[0]]; k++)
      if (degrees[left[k]] < degrees[left[best]]) best = k;
    const [pivot] = left.splice(best, 1);
    order.push(pivot);
    for (const row of left) if (links[pivot * words + (row >> 5)] & (1 << row)) join(row, pivot);
  }
  return order;
}

export interface StoredPattern {
  readonly pointer: number;
  /** Where each of the given entries lies among the factors. */
  readonly places: Int32Array;
}

/** The values of the first `loaded` entries lie in as many rows of a panel. No two of those have one position. */
export function storePattern(
  kernel: Kernel,
  order: readonly number[],
  entries: readonly Position[],
  loaded = entries.length,
): StoredPattern {
  const size = order.length;
  const placeOf = new Int32Array(size);
  for (const [place, row] of order.entries()) placeOf[row] = place;
  const given = order.map((): number[] => []);
  for (let k = 0; k < entries.length; k++) given[placeOf[entries[k].row]].push(k);
  const [starts, diagonals, places] = [new Int32Array(size + 1), new Int32Array(size), new Int32Array(entries.length)];
  /** As places in the order. */
  const columns: number[] = [];
  const sources: number[] = [];
  const [marked, slots] = [new Uint8Array(size), new Int32Array(size)];
  for (let i = 0; i < size; i++) {
    marked[i] = 1;
    for (const k of given[i]) marked[placeOf[entries[k].column]] = 1;
    for (let j = marked.indexOf(1); j >= 0; j = marked.indexOf(1, j + 1)) {
      marked[j] = 0;
      slots[j] = columns.push(j) - 1;
      sources.push(-1);
      if (j < i) for (let upper = diagonals[j] + 1; upper < starts[j + 1]; upper++) marked[columns[upper]] = 1;
    }
    diagonals[i] = slots[i];
    starts[i + 1] = columns.length;
    for (const k of given[i]) {
      places[k] = slots[placeOf[entries[k].column]];
      if (k < loaded) sources[places[k]] = k;
    }
  }
  // The fields are in the order of `Pattern`.
  const fields = [order, starts, diagonals, columns.map((place) => order[place]), sources];
  return { pointer: kernel.storeIntegers([size, ...fields.map((field) => kernel.storeIntegers(field))]), places };
}

/** As `Lifted` in assembly/linear/lifted.ts. */
export function storeLifted(kernel: Kernel, { entries, sums }: Lifted, first: number): number {
  const [rows, columns] = [entries.map(({ row }) => row), entries.map(({ column }) => column)];
  return kernel.storeIntegers([entries.length, kernel.storeIntegers(rows), kernel.storeIntegers(columns), first, sums]);
}
