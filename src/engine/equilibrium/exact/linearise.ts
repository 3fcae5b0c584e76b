import { components } from "../../../model/graph/components.ts";
import type { Entry } from "../../../model/graph/derive.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { type Law, solvedFor } from "../algebra/laws.ts";
import type { Parameters } from "../algebra/parameters.ts";
import { indexOf, variableAt } from "../algebra/polynomial.ts";

/** The equations whose stability is judged. States outside `among` stay at zero and are not looked at. */
export interface Dynamics {
  readonly among: readonly number[];
  readonly rates: readonly Expr[];
  readonly jacobian: readonly Entry[];
  readonly laws: readonly Law[];
}

export interface Linearised {
  /** Newton's equations [J f] by rows, then each diagonal block of the Jacobian by rows. */
  readonly outputs: readonly Expr[];
  readonly blockSizes: readonly number[];
  readonly absentBlocks: number;
}

/**
 * The equations on the face where only `members` are occupied, in changes relative to each member. A law stands in for the
 * equation of the last member that it has, and removes that state and its zero eigenvalue from the Jacobian.
 */
export class FaceEquations {
  private readonly isMember: ReadonlySet<number>;
  private readonly rates: readonly Expr[];
  private readonly jacobian: readonly Map<number, Expr>[];
  private readonly laws: ReadonlyMap<number, Law>;

  constructor(
    private readonly g: Graph,
    private readonly parameters: Parameters,
    private readonly dynamics: Dynamics,
    private readonly members: readonly number[],
  ) {
    const { rates, jacobian, laws } = dynamics;
    this.isMember = new Set(members);
    const isAbsent = (state: number): boolean => state < rates.length && !this.isMember.has(state);
    const onFace = g.withStates([...rates, ...jacobian.map(({ value }) => value)], (state) =>
      isAbsent(state) ? g.zero : undefined,
    );
    this.rates = onFace.slice(0, rates.length);
    this.jacobian = rates.map(() => new Map());
    for (const [k, { row, column }] of jacobian.entries()) this.jacobian[row].set(column, onFace[rates.length + k]);
    this.laws = new Map(solvedFor(laws, members.toReversed().map(variableAt)).map((law) => [indexOf(law.state), law]));
  }

  /**
   * The rows of [J f]. Where a state of `multiplying` is growing, its equation is taken per head, which removes the root
   * at which it is empty and makes no difference at any other.
   */
  newton(multiplying: readonly number[] = []): Expr[][] {
    const { g, members } = this;
    return members.map((row) => {
      const law = this.laws.get(row);
      const entry = (column: number): Expr => (law ? this.weight(law, column) : this.slope(row, column));
      const residual = law
        ? g.sum([
            ...members.map((state) => g.mul(entry(state), g.state(state))),
            this.parameters.valueOf(law.balance.coefficient("")),
          ])
        : this.rates[row];
      const growth = this.perCapita(row, residual);
      const shift = !law && multiplying.includes(row) ? g.apply("max", growth, g.zero) : g.zero;
      return [
        ...members.map((column) =>
          column === row ? g.sub(entry(row), shift) : this.relative(row, column, entry(column)),
        ),
        growth,
      ];
    });
  }

  linearised(multiplying: readonly number[] = []): Linearised {
    const { g, laws } = this;
    const free = this.dynamics.among.filter((state) => !laws.has(state));
    const reduced = free.map((row) => {
      const through = [...laws].filter(([state]) => this.slope(row, state) !== g.zero);
      return free.map((column) => {
        const indirect = g.sum(through.map(([state, law]) => g.mul(this.slope(row, state), this.weight(law, column))));
        return this.relative(row, column, g.sub(this.slope(row, column), indirect));
      });
    });
    const isAbsent = (block: readonly number[]): boolean => !block.some((k) => this.isMember.has(free[k]));
    // Most equilibria fail on an absent state, and the small blocks cost least.
    const blocks = components(reduced.map((row) => [...row.keys()].filter((column) => row[column] !== g.zero))).sort(
      (a, b) => Number(isAbsent(b)) - Number(isAbsent(a)) || a.length - b.length,
    );
    return {
      outputs: [
        ...this.newton(multiplying).flat(),
        ...blocks.flatMap((block) => block.flatMap((i) => block.map((j) => reduced[i][j]))),
      ],
      blockSizes: blocks.map(({ length }) => length),
      absentBlocks: blocks.filter(isAbsent).length,
    };
  }

  private slope(row: number, column: number): Expr {
    return this.jacobian[row].get(column) ?? this.g.zero;
  }

  private weight({ balance }: Law, state: number): Expr {
    return this.parameters.valueOf(balance.coefficient(variableAt(state)));
  }

  private perCapita(row: number, value: Expr): Expr {
    const { g } = this;
    return this.isMember.has(row) && value !== g.zero ? g.mul(value, g.div(g.one, g.state(row))) : value;
  }

  private relative(row: number, column: number, value: Expr): Expr {
    if (row === column || value === this.g.zero) return value;
    return this.perCapita(row, this.isMember.has(column) ? this.g.mul(value, this.g.state(column)) : value);
  }
}
