// The arrows of a flow diagram. A loss and a gain become one arrow only if they are equal as polynomials, and whatever
// finds no match enters or leaves the system. So the arrows at a state always add up to its rate.

import { evaluator } from "../evaluate.ts";
import { toEquations } from "../graph/equations.ts";
import type { Model } from "../model.ts";
import type { Syntax } from "../syntax.ts";
import { Flows } from "./flows.ts";
import {
  Algebra,
  complementOf,
  distributed,
  factored,
  isSum,
  type Polynomial,
  type Product,
  summandsOf,
  sumOf,
  syntaxOf,
  without,
} from "./products.ts";

export interface Arrow {
  /** Absent for what enters the system. */
  readonly from?: string;
  /** Absent for what leaves it. */
  readonly to?: string;
  /** For each head in `from`. Where there is no `from`, the whole flow. */
  readonly rate: Syntax;
  /** The other states that cause it: the infectious for an infection, or those who shed into a reservoir. */
  readonly causes: readonly string[];
}

/** A summand of a state's rate. */
interface Piece extends Product {
  readonly state: string;
  readonly polynomial: Polynomial;
}

interface Move {
  readonly from?: string;
  readonly to?: string;
  readonly flow: Product;
}

/** Each round opens one level of brackets. Written rates have two or three. */
const MAX_ROUNDS = 12;
/** Bounds the work on products of many sums. */
const MAX_PIECES = 200_000;

export function groupsOf<T>(items: Iterable<T>, keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

const sizeOf = ({ polynomial, sign }: Piece): string =>
  [...polynomial]
    .map(([key, weight]) => `${key}:${sign * weight}`)
    .sort()
    .join();

class Matcher {
  readonly moves: Move[] = [];
  /** States that are used up beside a flow's source, as free beds or virus particles are. */
  readonly spent = new Set<string>();
  private readonly loose = new Set<Piece>();

  /** `claim` ranks the states that lose or gain the same flow. Nothing moves to or from those that are `apart`. */
  constructor(
    model: Model,
    private readonly algebra: Algebra,
    private readonly claim: (piece: Piece) => number,
    private readonly apart: ReadonlySet<string>,
    valueAt: (syntax: Syntax) => number,
  ) {
    for (const { name, rate } of model.states) for (const product of summandsOf(rate)) this.add(name, product);
    for (let round = 0; round < MAX_ROUNDS && this.loose.size < MAX_PIECES; round++) {
      this.matchPairs();
      this.matchBranches();
      if (!this.openShared()) break;
    }
    this.matchShares(valueAt);
    for (const flow of this.loose)
      this.moves.push(flow.sign > 0 ? { to: flow.state, flow } : { from: flow.state, flow });
  }

  /** Births in proportion to a population are not its members coming back. */
  private isBirths({ sign }: Product, state: string, factor: Syntax): boolean {
    return sign > 0 && this.algebra.isPopulation(factor, state) && this.algebra.statesIn(factor).length > 1;
  }

  private add(state: string, product: Product): void {
    const isOnly = product.over.filter((factor) => this.algebra.statesIn(factor).length).length === 1;
    const polynomial = this.algebra.polynomialOf(
      product,
      (factor) => isOnly && !product.under.length && this.isBirths(product, state, factor),
    );
    this.loose.add({ ...product, state, polynomial });
  }

  private get movable(): Piece[] {
    return [...this.loose].filter(({ state }) => !this.apart.has(state));
  }

  private move(from: string, to: string, flow: Product): void {
    if (from !== to) this.moves.push({ from, to, flow });
  }

  private matchPairs(): void {
    for (const equal of groupsOf(this.movable, sizeOf)) {
      const ranked = equal.toSorted((a, b) => this.claim(b) - this.claim(a));
      const [losses, gains] = [-1, 1].map((sign) => ranked.filter((piece) => piece.sign === sign));
      for (const [k, loss] of losses.entries()) {
        if (k < gains.length) {
          this.move(loss.state, gains[k].state, loss);
          this.loose.delete(loss);
          this.loose.delete(gains[k]);
        } else if (gains.length && loss.state !== losses[0].state) this.spent.add(loss.state);
      }
    }
  }

  private byMonomial(): Map<string, Piece[]> {
    const holders = new Map<string, Piece[]>();
    for (const piece of this.movable)
      for (const key of piece.polynomial.keys()) if (!holders.get(key)?.push(piece)) holders.set(key, [piece]);
    return holders;
  }

  /** One state's loss that several share, as in p and 1 - p; or the reverse. */
  private matchBranches(): void {
    const holders = this.byMonomial();
    const seen = new Set<Piece>();
    for (const first of this.movable) {
      if (seen.has(first)) continue;
      const linked = new Set([first]);
      for (const piece of linked) {
        seen.add(piece);
        for (const key of piece.polynomial.keys()) {
          for (const other of holders.get(key) ?? []) linked.add(other);
          holders.delete(key);
        }
      }
      // A tally of cases gains what another state gains too.
      const choices = [[...linked], [...linked].filter((piece) => piece.sign < 0 || this.claim(piece) > 0)];
      const group = choices.find((some) => !sumOf(some.map(({ polynomial }) => polynomial)).size) ?? [];
      const [losses, gains] = [-1, 1].map((sign) => group.filter((piece) => piece.sign === sign));
      const isOne = (pieces: Piece[]): boolean => new Set(pieces.map(({ state }) => state)).size === 1;
      if (!losses.length || !gains.length) continue;
      if (isOne(losses)) for (const gain of gains) this.move(losses[0].state, gain.state, gain);
      else if (isOne(gains)) for (const loss of losses) this.move(loss.state, gains[0].state, loss);
      else continue;
      for (const piece of group) this.loose.delete(piece);
    }
  }

  private open(piece: Piece, k: number): void {
    this.loose.delete(piece);
    for (const part of distributed(piece, k, this.algebra.partsOf(piece.over[k]) ?? [])) this.add(piece.state, part);
  }

  /** Multiplies out one factor of the pieces that have a part in common with another state's. Names are kept longest. */
  private openShared(): boolean {
    const holders = this.byMonomial();
    const isShared = ({ polynomial, state }: Piece): boolean =>
      [...polynomial].some(([key, weight]) =>
        holders.get(key)?.some((other) => other.state !== state && (other.polynomial.get(key) ?? 0) * weight < 0),
      );
    const reluctance = (factor: Syntax): number => {
      const parts = this.algebra.partsOf(factor);
      if (!parts) return Number.POSITIVE_INFINITY;
      const isDifference = parts.some(({ sign }) => sign < 0);
      // 1 - p is a share, and no two flows.
      if (isDifference && !this.algebra.statesIn(factor).length) return Number.POSITIVE_INFINITY;
      return (isSum(factor) ? 0 : 2) + Number(isDifference);
    };
    const shared = this.movable.filter(isShared).map((piece) => ({ piece, ranks: piece.over.map(reluctance) }));
    const least = shared.reduce((best, { ranks }) => Math.min(best, ...ranks), Number.POSITIVE_INFINITY);
    if (!Number.isFinite(least)) return false;
    for (const { piece, ranks } of shared) if (ranks.includes(least)) this.open(piece, ranks.indexOf(least));
    return true;
  }

  /** Gains that are fractions of a loss, whose remainder leaves the system. A multiple above 1 is a yield, and no move. */
  private matchShares(valueAt: (syntax: Syntax) => number): void {
    const isConstant = (factor: Syntax): boolean => !this.algebra.statesIn(factor).length;
    const isRates = (factor: Syntax): boolean =>
      isSum(factor) && isConstant(factor) && summandsOf(factor).every(({ sign }) => sign > 0);
    for (const piece of this.movable)
      if (piece.sign < 0 && piece.over.some(isRates)) this.open(piece, piece.over.findIndex(isRates));
    const statesOf = ({ over }: Piece): string =>
      over
        .flatMap((factor) => this.algebra.statesIn(factor))
        .sort()
        .join();
    for (const alike of groupsOf(this.movable, statesOf)) {
      for (const loss of alike.filter(
        ({ sign, over }) => sign < 0 && over.some(isConstant) && !over.every(isConstant),
      )) {
        const shares = alike.flatMap((gain) => {
          if (gain.sign < 0 || gain.state === loss.state || !this.loose.has(gain)) return [];
          const [over, under] = [without(gain.over, loss.over), without(gain.under, loss.under)];
          return over && under && [...over, ...under].every(isConstant)
            ? { gain, share: syntaxOf({ over, under }) }
            : [];
        });
        const rest = complementOf(shares.map(({ share }) => share));
        if (!shares.length || !(valueAt(rest) >= 0)) continue;
        for (const { gain } of shares) {
          this.move(loss.state, gain.state, gain);
          this.loose.delete(gain);
        }
        this.loose.delete(loss);
        this.moves.push({ from: loss.state, flow: { ...loss, over: [rest, ...loss.over] } });
      }
    }
  }
}

/** At most one arrow for each pair of ends. `set` only tells a fraction from a yield. */
export function arrowsOf(model: Model, set: ReadonlyMap<string, number> = new Map()): Arrow[] {
  const algebra = new Algebra(model);
  const flows = Flows.of(toEquations(model));
  const [susceptible, counters] = [flows.susceptible, flows.counters].map(
    (states) => new Set([...states].map((state) => flows.name(state))),
  );
  const infected = new Set(model.infected);
  const claim = ({ state, sign }: Piece): number =>
    sign > 0 ? Number(!counters.has(state)) : 2 * Number(susceptible.has(state)) + Number(infected.has(state));
  const match = (apart: ReadonlySet<string>): Matcher =>
    new Matcher(model, algebra, claim, apart, evaluator(model, set));
  const first = match(new Set());
  const { moves } = first.spent.size ? match(first.spent) : first;

  const causesOf = ({ from, to, flow }: Move): string[] => {
    const own = from ?? to ?? "";
    const factors = flow.over.filter((factor) => !algebra.isPopulation(factor, own));
    const others = factors.flatMap((factor) => algebra.driversOf(factor)).filter((state) => state !== own);
    if (!infected.size || from === undefined) return others;
    return to !== undefined && infected.has(to) ? others.filter((state) => infected.has(state)) : [];
  };
  return groupsOf(moves, ({ from, to }) => `${from ?? ""} ${to ?? ""}`).map((parallel) => {
    const [{ from, to }] = parallel;
    const rate = factored(parallel.map(({ flow }) => (from === undefined ? flow : algebra.perHead(flow, from))));
    return { from, to, rate, causes: [...new Set(parallel.flatMap(causesOf))] };
  });
}
