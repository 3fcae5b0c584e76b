// F and V of a large model, as assembly/linear/perron.ts takes them.

import { components } from "../../../model/graph/components.ts";
import type { Entry } from "../../../model/graph/derive.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { liftedJacobian } from "../../../model/graph/lifted.ts";
import type { Kernel } from "../../kernel.ts";
import { eliminationOrder, storePattern, valuesOf } from "../../pattern.ts";

export class Generation {
  /** What the kernel is to be given, row by row. */
  readonly values: readonly Expr[];
  /** The unknowns are the infected, then the long sums of them. */
  private readonly size: number;
  /** Of -V, and of the sums. */
  private readonly transfers: Entry[];
  private readonly infections: Entry[];

  /** For each of the `infected` states, its new infections and its other gains. Their slopes are taken without infection. */
  constructor(
    g: Graph,
    readonly infected: readonly number[],
    incidence: readonly Expr[],
    gains: readonly Expr[],
  ) {
    const count = infected.length;
    const places = new Map(infected.map((state, k) => [state, k]));
    const first = Math.max(2 * count, ...infected.map((state) => state + 1));
    const { entries } = liftedJacobian(g, [...gains, ...incidence], {
      first,
      by: (state) => places.has(state),
      at: (state) => (places.has(state) ? g.zero : undefined),
    });
    // A total that only divides has no slope that counts here.
    for (const { row, column } of entries.toReversed())
      if (column >= first && !places.has(column) && (row < first || places.has(row))) places.set(column, places.size);
    this.size = places.size;
    this.transfers = [];
    this.infections = [];
    for (const { row, column, value } of entries) {
      const place = row < first ? row % count : places.get(row);
      const list = row >= count && row < first ? this.infections : this.transfers;
      if (place !== undefined) list.push({ row: place, column: places.get(column) as number, value });
    }
    for (let row = count; row < this.size; row++) this.transfers.push({ row, column: row, value: g.constant(-1) });
    this.values = valuesOf([...this.transfers, ...this.infections]);
  }

  /** The sets of infected states in which a new infection leads to another, among the entries that `counts` takes. */
  loops(counts: (values: readonly Expr[]) => boolean[]): number[][] {
    const isThere = counts(this.values);
    const feeders = Array.from({ length: this.size }, (): number[] => []);
    for (const [k, { row, column }] of [...this.transfers, ...this.infections].entries())
      if (isThere[k]) feeders[row].push(column);
    const loopOf: number[][] = [];
    for (const loop of components(feeders)) for (const row of loop) loopOf[row] = loop;
    const closed = this.infections.filter(
      ({ row, column }, k) => isThere[this.transfers.length + k] && loopOf[row] === loopOf[column],
    );
    return [...new Set(closed.map(({ row }) => loopOf[row]))].map((loop) =>
      loop.flatMap((row) => this.infected[row] ?? []),
    );
  }

  /** As `PerronPlan`. */
  store(kernel: Kernel): number {
    const { size, transfers, infections } = this;
    const all = [...transfers, ...infections];
    const isSum = (row: number): number => Number(row >= this.infected.length);
    const removal = storePattern(kernel, eliminationOrder(size, transfers, isSum), transfers);
    const shifted = storePattern(kernel, eliminationOrder(size, all, isSum), all, transfers.length);
    const starts = [...infections.keys()].filter((k) => infections[k].row !== infections[k - 1]?.row);
    const lists = [
      starts.map((k) => infections[k].row),
      [...starts, infections.length],
      infections.map(({ column }) => column),
      shifted.places.subarray(transfers.length),
    ];
    const pointers = lists.map((list) => kernel.storeIntegers(list));
    return kernel.storeIntegers([removal.pointer, shifted.pointer, starts.length, ...pointers, transfers.length]);
  }
}
