import type { Range } from "../../model/model.ts";
import { exp, log } from "../../model/portable-math.ts";

/** In factors of e around its own value: how far a positive estimate without bounds may go, and where its starts lie. */
const FURTHEST = 25;
const LIKELY = 5;
/** A difference quotient over this share of a value errs by about its square, and magnifies the solver's error by its inverse. */
const NUDGE = 1e-4;
/** A value nearer to 0 than this share of its range is nudged as if it were that large. */
const SMALL = 1e-2;

/** One estimate as the optimiser sees it: its logarithm where it is positive, else its place in its range. */
export class Coordinate {
  readonly isLog: boolean;
  readonly low: number;
  readonly high: number;
  /** Of the model's own value. */
  readonly own: number;

  constructor(
    readonly name: string,
    value: number,
    readonly range?: Pick<Range, "from" | "to">,
  ) {
    this.isLog = !range || range.from > 0;
    const own = this.isLog ? log(value > 0 ? value : 1) : value / this.width;
    const ends = range && [range.from, range.to].map((end) => (this.isLog ? log(end) : end / this.width));
    [this.low, this.high] = ends ?? [own - FURTHEST, own + FURTHEST];
    this.own = this.clamp(own);
  }

  private get width(): number {
    return this.range ? this.range.to - this.range.from : 1;
  }

  clamp(u: number): number {
    return Math.min(this.high, Math.max(this.low, u));
  }

  isAtEnd(u: number): boolean {
    return u <= this.low || u >= this.high;
  }

  valueAt(u: number): number {
    if (this.range && this.isAtEnd(u)) return u <= this.low ? this.range.from : this.range.to;
    return this.isLog ? exp(u) : u * this.width;
  }

  placeOf(value: number): number {
    return this.isLog ? log(value) : value / this.width;
  }

  /** Of the value against the coordinate. */
  slopeAt(u: number): number {
    return this.isLog ? exp(u) : this.width;
  }

  nudgeAt(u: number): number {
    return NUDGE * (this.isLog ? 1 : Math.max(SMALL, Math.abs(u)));
  }

  /** A start, from a share between 0 and 1. */
  startAt(share: number): number {
    return this.range ? this.low + share * (this.high - this.low) : this.own + LIKELY * (2 * share - 1);
  }
}
