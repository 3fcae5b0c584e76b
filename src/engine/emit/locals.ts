import { type Expr, Table } from "../../model/graph/expr.ts";

/** Reuses a local once its value has had its last use: engines allow a function only 50,000, and a cache holds fewer. */
export class Locals {
  count = 0;
  private readonly free: number[] = [];
  private readonly assigned = new Table<number>();

  /** `usesLeft` has how often each value will be released. */
  constructor(
    private readonly first: number,
    private readonly usesLeft: Table<number>,
  ) {}

  reserve(): number {
    return this.first + this.count++;
  }

  claim(expr: Expr): number {
    const local = this.free.pop() ?? this.reserve();
    this.assigned.set(expr, local);
    return local;
  }

  of(expr: Expr): number {
    return this.assigned.get(expr) as number;
  }

  release(expr: Expr): void {
    const left = (this.usesLeft.get(expr) as number) - 1;
    this.usesLeft.set(expr, left);
    if (left === 0 && this.assigned.get(expr) !== undefined) this.free.push(this.of(expr));
  }
}
