// R0 as a formula: the spectral radius of F V⁻¹, where that has a closed form.

import { Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import { sharesOf, thinned } from "../../engine/equilibrium/shares.ts";
import { components } from "../../model/graph/components.ts";
import { jacobian } from "../../model/graph/derive.ts";
import { type Expr, hasTime } from "../../model/graph/expr.ts";
import {
  type Algebra,
  type Form,
  fingerprint,
  formOf,
  isZero,
  leavesOf,
  negated,
  number,
  ONE,
  over,
  power,
  sizeOf,
  times,
  ZERO,
} from "./form.ts";
import { powersOf } from "./powers.ts";
import type { Levels } from "./steady.ts";
import type { Symbols } from "./symbols.ts";
import { polished, writtenOut } from "./tidy.ts";

/** The disease-free values are written out if that takes no more than this many further names. */
const WORTH = 3;

/** F and V over the infected, in which the other states still stand. */
function matricesOf(symbols: Symbols): [F: Form[][], V: Form[][]] {
  const { problem } = symbols;
  const { graph: g, flows } = problem;
  const infected = [...flows.infected].filter((state) => !flows.counters.has(state));
  const matrix = (rates: readonly Expr[]): Form[][] => {
    const rows = infected.map(() => infected.map(() => ZERO));
    const entries = jacobian(
      g,
      infected.map((state) => rates[state]),
    ).filter(({ column }) => infected.includes(column));
    const values = g.withStates(
      entries.map(({ value }) => value),
      (state) => (flows.infected.has(state) ? g.zero : undefined),
    );
    for (const [k, form] of symbols.formsOf(values).entries())
      rows[entries[k].row][infected.indexOf(entries[k].column)] = form;
    return rows;
  };
  return [matrix(flows.incidence()), matrix(thinned(problem, sharesOf(problem)).removal)];
}

/** The rate at which a chain of stages is passed has a name, since it comes to a high power. */
function withStages(algebra: Algebra, V: readonly Form[][]): Form[][] {
  const key = (entry: Form): bigint => fingerprint(entry).residue;
  const names = new Map<bigint, Form>();
  const all = V.flat().map(key);
  const named = (entry: Form): Form => {
    if (entry.scale.typical >= -1 || all.filter((each) => each === key(entry)).length < 3) return entry;
    if (!names.has(key(entry))) names.set(key(entry), negated(algebra.alias("outflow", "infected", negated(entry))));
    return names.get(key(entry)) as Form;
  };
  return V.map((row) => row.map(named));
}

/** The time that a new case in each of `entered` spends in each compartment. V is an M-matrix, so no pivots are sought. */
function staysIn(algebra: Algebra, V: readonly Form[][], entered: readonly number[]): Form[][] {
  const rows = V.map((row, i) => [...row, ...entered.map((j) => (i === j ? ONE : ZERO))]);
  const less = (a: Form, b: Form): Form => (isZero(b) ? a : algebra.minus(a, b));
  for (const [k, pivot] of rows.entries())
    for (let i = k + 1; i < rows.length; i++)
      if (!isZero(rows[i][k]))
        rows[i] = rows[i].map((entry, j, row) => less(entry, times(over(row[k], pivot[k]), pivot[j])));
  return entered.map((_, n) => {
    const stays = V.map(() => ZERO);
    for (let i = V.length - 1; i >= 0; i--)
      stays[i] = over(
        stays.reduce((left, stay, j) => less(left, times(rows[i][j], stay)), rows[i][V.length + n]),
        rows[i][i],
      );
    return stays;
  });
}

/** Of an irreducible matrix: of rank one, one cycle, or else of rank two, which the check will show. */
function radiusOf(symbols: Symbols, K: readonly Form[][], finish: (form: Form) => Form): Form {
  const { algebra } = symbols;
  const pairs = K.flatMap((_, i) => K.slice(0, i).map((_, j) => [i, j]));
  const trace = algebra.sum(...K.map((row, i) => row[i]));
  const minors = algebra.sum(...pairs.map(([i, j]) => algebra.minus(times(K[i][i], K[j][j]), times(K[i][j], K[j][i]))));
  if (K.length > 2 && K.every((row) => row.filter((entry) => !isZero(entry)).length === 1))
    return algebra.call(
      "pow",
      finish(times(...K.flat().filter((entry) => !isZero(entry)))),
      power(number(K.length), -1),
    );
  if (isZero(minors)) return finish(trace);
  if (isZero(trace)) return algebra.call("sqrt", finish(negated(minors)));
  const named = (name: string, form: Form): Form =>
    isZero(form) ? form : algebra.alias("result", symbols.fresh(name), finish(form));
  if (K.length > 2) {
    const [sum, product] = [named("K_trace", trace), named("K_minors", minors)];
    return over(
      algebra.sum(sum, algebra.call("sqrt", algebra.minus(power(sum, 2), times(number(4), product)))),
      number(2),
    );
  }
  const [[a, b], [c, d]] = K.map((row, i) => row.map((entry, j) => named(`K${i + 1}${j + 1}`, entry)));
  return over(
    algebra.sum(a, d, algebra.call("sqrt", algebra.sum(power(algebra.minus(a, d), 2), times(number(4), b, c)))),
    number(2),
  );
}

/** Also gives the size of the largest group of compartments that infect one another. */
export function reproductionOf(symbols: Symbols, diseaseFree: Levels): { form: Form; degree: number } {
  const { algebra } = symbols;
  const put = (form: Form, which: (level: { form: Form; alias: Form }) => Form): Form =>
    algebra.replaced(form, (atom) => {
      const level = diseaseFree.get(symbols.states.indexOf(atom));
      return level && which(level);
    });
  const plainly = (form: Form): Form => polished(algebra, writtenOut(algebra, form));
  const finish = (form: Form): Form => {
    // A total such as S_0 + V_0 is often shorter than its parts.
    const summed = algebra.replaced(form, (atom) => {
      const total =
        atom.kind === "sum" && atom.parts.every(({ factors }) => factors.length === 1) && plainly(formOf(atom));
      return total && sizeOf(total) <= atom.size ? total : undefined;
    });
    const [brief, whole] = [polished(algebra, summed), plainly(form)];
    return sizeOf(whole) <= sizeOf(brief) + WORTH ? whole : brief;
  };
  const [F, V] = matricesOf(symbols).map((matrix) =>
    matrix.map((row) => row.map((entry) => put(entry, ({ alias }) => alias))),
  );
  const entered = [...F.keys()].filter((row) => !F[row].every(isZero));
  const stays = staysIn(algebra, withStages(algebra, V), entered);
  const K = entered.map((row) => stays.map((stay) => algebra.sum(...stay.map((time, k) => times(F[row][k], time)))));
  const blocks = components(K.map((row) => [...row.keys()].filter((column) => !isZero(row[column])))).sort(
    (a, b) => a[0] - b[0],
  );
  const radii = blocks
    .map((block) =>
      radiusOf(
        symbols,
        block.map((i) => block.map((j) => K[i][j])),
        finish,
      ),
    )
    .filter((radius) => !isZero(radius));
  const degree = Math.max(0, ...blocks.map(({ length }) => length));
  if (radii.length < 2) return { form: radii[0] ?? ZERO, degree };
  const parts = radii.map((radius, k) => algebra.alias("result", symbols.fresh(`R0_${k + 1}`), radius));
  return { form: algebra.call("max", ...parts), degree };
}

/**
 * With one infected compartment the periodic R0 is the mean of F over that of V (Bacaër and Guernaoui 2006). The means
 * have closed forms where each state in them relaxes on its own between regular pulses.
 */
export function pulsedOf(symbols: Symbols): Form {
  const { algebra, problem, states } = symbols;
  const { graph: g, flows, equations } = problem;
  const [F, V] = equations.rates.some(hasTime) ? [[], []] : matricesOf(symbols);
  const [pulse, second] = equations.events;
  const isPlain = ([target]: readonly [Expr, Expr]): boolean =>
    target.op === "state" && !flows.infected.has(target.value);
  if (F.length !== 1 || pulse?.kind !== "every" || second || ![...pulse.values].every(isPlain)) throw new Irreducible();
  const [interval] = symbols.formsOf(pulse.trigger);
  const statesIn = (form: Form) => [...leavesOf(form)].filter((leaf) => states.includes(leaf));
  const lineOf = (form: Form, state: number): Form[] => {
    const [constant, slope = ZERO, ...higher] = powersOf(algebra, form, states[state]) ?? [form];
    if (higher.length || statesIn(slope).length) throw new Irreducible();
    return [constant, slope];
  };
  const meanOf = (state: number): Form => {
    const exprs = [equations.rates[state], pulse.values.get(g.state(state)) ?? g.state(state)];
    const healthy = symbols.formsOf(g.withStates(exprs, (other) => (flows.infected.has(other) ? g.zero : undefined)));
    const [[inflow, slope], [added, kept]] = healthy.map((form) => lineOf(form, state));
    if (statesIn(inflow).length || statesIn(added).length) throw new Irreducible();
    const [rest, decay] = [negated(over(inflow, slope)), algebra.call("exp", times(slope, interval))];
    // How far from its level of rest each pulse leaves it.
    const start = over(algebra.sum(times(kept, rest), added, negated(rest)), algebra.minus(ONE, times(kept, decay)));
    const mean = algebra.sum(rest, over(times(start, algebra.minus(decay, ONE)), times(slope, interval)));
    return algebra.alias("result", symbols.fresh(`${states[state].name}_mean`), mean);
  };
  const means = new Map([...new Set([F[0][0], V[0][0]].flatMap(statesIn))].map((x) => [x, meanOf(states.indexOf(x))]));
  const averaged = (form: Form): Form => algebra.replaced(form, (atom) => means.get(atom));
  return over(averaged(F[0][0]), averaged(V[0][0]));
}
