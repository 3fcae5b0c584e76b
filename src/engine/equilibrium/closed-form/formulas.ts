// R0 and the endemic state in closed form, derived here for any model with one flux of infection.
//
// With f(x) = b + A x + c φ and φ = (q·x) S / N(x), every equilibrium lies on the line x = x0 + φ u, where
// x0 = -A⁻¹b is the disease-free state and u = -A⁻¹c. There q·x = φ q·u, so an endemic state solves
// (q·u) S(φ) = N(φ), which is linear in φ. Each premise is checked in each cell; where one fails, the kernel searches.

import { NEAR_THRESHOLD } from "../../../../assembly/abi.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { LARGE_MODEL } from "../../../model/limits.ts";
import type { Problem } from "../../problem.ts";
import { CANCELLED, solveCompartmental } from "../compartmental.ts";
import type { Frozen } from "../frozen.ts";
import { characteristic, routhConditions } from "./hurwitz.ts";
import { type Affine, asOneFlux, type OneFlux } from "./one-flux.ts";

export interface Formulas {
  readonly r0: Expr;
  /** Not zero where `r0` holds. */
  readonly r0Holds: Expr;
  /** Builds the stable equilibrium: the endemic one above the threshold, else the disease-free one. */
  rest(): { state: Expr[]; holds: Expr } | undefined;
}

export function closedForm(problem: Problem, frozen: Frozen): Formulas | undefined {
  const model = frozen.states.length <= LARGE_MODEL && !frozen.shares ? asOneFlux(problem, frozen) : undefined;
  if (!model) return undefined;
  const g = problem.graph;
  const { linear, susceptible, population } = model;
  const n = linear.length;
  const premises = [g.truth(problem.valid), ...frozen.start.map((value) => g.apply("eq", g.sub(value, value), g.zero))];
  const { c, q } = factorContacts(g, model, frozen.infected, premises);
  const b = linear.map((row) => row[n]);
  const A = linear.map((row) => row.slice(0, n));
  const [x0, u] = solveCompartmental(g, A, [b, c], premises);
  const dot = (row: Affine, x: readonly Expr[]): Expr => g.sum(x.map((value, k) => g.mul(row[k], value)));
  const less = (a: Expr, b: Expr): Expr => g.apply("lt", a, b);
  const [S0, Su, N0, Nu, qu] = [
    x0[susceptible],
    u[susceptible],
    g.add(dot(population, x0), population[n]),
    dot(population, u),
    dot(q, u),
  ];
  const r0 = g.div(g.mul(S0, qu), N0);
  premises.push(
    ...b.map((inflow) => g.apply("le", g.zero, inflow)),
    less(g.zero, S0),
    less(g.zero, N0),
    less(r0, g.constant(1e300)),
  );
  premises.push(less(g.constant(NEAR_THRESHOLD), g.apply("abs", g.sub(r0, g.one))));
  const r0Holds = g.product([...new Set(premises)]);

  const rest: Formulas["rest"] = () => {
    const spreads = less(g.one, r0);
    const slope = g.sub(Nu, g.mul(Su, qu));
    const flux = g.div(g.mul(N0, g.sub(r0, g.one)), slope);
    const x = x0.map((value, k) => g.add(value, g.mul(flux, u[k])));
    const N = g.add(dot(population, x), population[n]);
    // ∂φ/∂x, with S/N = 1/(q·u) at the endemic state.
    const gradient = x.map((_, k) => {
      const parts = [
        g.div(q[k], qu),
        g.neg(g.mul(g.div(flux, N), population[k])),
        k === susceptible ? g.div(flux, x[k]) : g.zero,
      ];
      return { value: g.sum(parts), size: g.sum(parts.map((part) => g.apply("abs", part))) };
    });
    const polynomial = characteristic(g, A, c, gradient);
    if (!polynomial) return undefined;
    const share = (value: Expr): Expr => g.mul(g.constant(CANCELLED), value);
    const stable = g.product([
      ...x.map((value, k) => g.apply("le", share(x0[k]), value)),
      ...routhConditions(g, polynomial),
    ]);
    // S falls along the line and reaches zero before N does, so the only root with S > 0 comes with R0 > 1.
    const forward = g.mul(less(Su, g.zero), less(g.mul(N0, g.mul(g.constant(1 - 1e-9), Su)), g.mul(S0, Nu)));
    return {
      state: x.map((value, k) => g.select(spreads, value, x0[k])),
      holds: g.mul(forward, g.select(spreads, stable, g.one)),
    };
  };
  return { r0, r0Holds, rest };
}

/** contacts[i][j] = c[i] q[j], with c = -1 for the susceptible. */
function factorContacts(
  g: Graph,
  { contacts, susceptible }: OneFlux,
  infected: readonly number[],
  premises: Expr[],
): { c: Expr[]; q: Expr[] } {
  const q = contacts[susceptible].map((entry) => g.neg(entry));
  const total = g.sum(q);
  const c = contacts.map((row, i) => {
    if (i === susceptible) return g.constant(-1);
    if (row.every((entry, j) => entry === q[j])) return g.one;
    const share = g.div(g.sum(row), total);
    for (const [j, entry] of row.entries()) {
      premises.push(
        g.apply(
          "le",
          g.apply("abs", g.sub(entry, g.mul(share, q[j]))),
          g.mul(g.constant(1e-14), g.apply("abs", entry)),
        ),
      );
    }
    return share;
  });
  premises.push(...[...q, ...infected.map((i) => c[i])].map((value) => g.apply("le", g.zero, value)));
  return { c, q };
}
