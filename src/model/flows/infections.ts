// Which terms are new infections. The rule is stated in docs/language.md.

import { components } from "../graph/components.ts";
import { type Expr, postorder, statesIn } from "../graph/expr.ts";
import type { Flows } from "./flows.ts";
import type { Term } from "./terms.ts";

export interface Infection {
  /** The infected compartment that it enters. */
  readonly into: number;
  readonly term: Term;
  /** The uninfected compartments that lose what it gains. */
  readonly drains: readonly number[];
}

export function findInfections(flows: Flows): Infection[] {
  const candidates = [...flows.infected].flatMap((into) =>
    flows.terms[into].map((term) => ({ into, term, drains: drainsOf(flows, into, term) })),
  );
  if (postorder(flows.equations.rates).some((expr) => expr.op === "new"))
    return candidates.filter(({ term }) => term.marked);
  const caused = candidates.filter(({ term }) => flows.splitter.hasInfected(term.flux));
  const found = chosen(
    flows,
    caused.filter(({ term }) => term.sign > 0),
  );
  // beta*S*I - u*beta*S*I is one infection term with a control, written as two, and so is b*I*N - b*I*J for b*I*(N - J).
  const entering = flows.terms.map((): Infection[] => []);
  for (const each of found) entering[each.into].push(each);
  const averts = ({ into, term }: Infection): boolean =>
    term.sign < 0 &&
    entering[into].some(
      (other) =>
        isUsedUp(flows, other, term) ||
        (other.term.flux === term.flux && flows.partners(into, term).some((to) => other.drains.includes(to))),
    );
  const isFound = new Set(found);
  return caused.filter((each) => isFound.has(each) || averts(each));
}

/** From the inflows that the infected cause. */
function chosen(flows: Flows, inflows: readonly Infection[]): Infection[] {
  const { splitter, infected } = flows;
  const infectedPartners = ({ into, term }: Infection): number[] =>
    flows.partners(into, term).filter((from) => infected.has(from));
  const isTransfer = (inflow: Infection): boolean => infectedPartners(inflow).length > 0;
  const meetsUninfected = ({ term }: Infection): boolean => splitter.hasUninfected(term.flux);
  const draining = inflows.filter((inflow) => meetsUninfected(inflow) && inflow.drains.length > 0);
  const plain = draining.filter((inflow) => !isTransfer(inflow));
  const susceptible = new Set(plain.flatMap(({ drains }) => drains));

  // Where both sides lose, a patient who takes a free bed is a transfer, and a virion that enters a cell is not.
  const hosts = new Set(plain.map(({ into }) => into));
  const onward = flows.terms.map((): number[] => []);
  for (const { into, term } of inflows) for (const from of flows.sources(into, term)) onward[from].push(into);
  for (const from of hosts) for (const into of onward[from]) hosts.add(into);
  const takesIn = (inflow: Infection): boolean =>
    flows.partners(inflow.into, inflow.term).some((from) => !infected.has(from)) &&
    (inflow.drains.some((from) => susceptible.has(from)) || !infectedPartners(inflow).some((from) => hosts.has(from)));
  const drained = draining.filter((inflow) => !isTransfer(inflow) || takesIn(inflow));
  const isDrained = new Set(drained);

  const others = inflows.filter((inflow) => !isTransfer(inflow) && !isDrained.has(inflow));
  const competitors = new Set(drained.flatMap(({ drains }) => drains));
  const fillsUp = ({ into, term, drains }: Infection): boolean => {
    const left = term.over.filter((factor) => isRemainder(flows, factor, into));
    if (!left.length) return flows.terms[into].some((loss) => isUsedUp(flows, { into, term, drains }, loss));
    // In b*I*(1 - N/K) the susceptible appear only as competitors: these are infected births.
    if (statesIn(left).some((state) => competitors.has(state))) return false;
    // Beside other infections, r*B*(1 - B/K) is the growth of a reservoir.
    return !drained.length || statesIn(term.over).some((state) => state !== into);
  };
  const found = [...drained, ...others.filter(fillsUp)];
  if (found.length) return found;

  // Nobody is used up: the pathogen multiplies by itself, or the susceptible are too many to count.
  const contacts = others.filter(({ term }) =>
    term.over.some((factor) => splitter.isAmount(factor) && !splitter.hasInfected(factor)),
  );
  if (contacts.length) return contacts;
  const feeders = flows.terms.map((): number[] => []);
  for (const { into, term } of inflows) feeders[into].push(...statesIn(term.over));
  const loopOf = new Map(components(feeders).flatMap((loop) => loop.map((state) => [state, loop])));
  return others.filter(({ into, term }) => statesIn(term.over).some((state) => loopOf.get(state) === loopOf.get(into)));
}

/** A factor such as 1 - x or N - I - R: those who are left once `state` is taken away. */
function isRemainder({ splitter }: Flows, factor: Expr, state: number): boolean {
  const parts =
    (factor.op === "sub" || factor.op === "add") && !splitter.isAmount(factor) ? splitter.split(factor) : [];
  return (
    parts.some(({ sign, over }) => sign < 0 && statesIn(over).includes(state)) &&
    parts.some(({ sign, over }) => sign > 0 && !over.some((each) => splitter.hasInfected(each)))
  );
}

/** Whether `loss` is what is left of such a factor when the product is multiplied out, as it is where N is a state. */
function isUsedUp({ splitter }: Flows, { into, term, drains }: Infection, loss: Term): boolean {
  if (drains.length || loss.sign > 0 || loss.coefficient !== term.coefficient) return false;
  const infecting = term.over.filter((factor) => splitter.hasInfected(factor));
  return (
    loss.over.length === term.over.length &&
    infecting.length < term.over.length &&
    infecting.every((factor) => loss.over.includes(factor)) &&
    loss.over.filter((factor) => splitter.hasInfected(factor)).length > infecting.length &&
    statesIn(loss.over).includes(into)
  );
}

function drainsOf(flows: Flows, into: number, term: Term): number[] {
  const uninfected = (state: number): boolean => !flows.infected.has(state);
  const exact = flows.partners(into, term).filter(uninfected);
  if (exact.length || term.sign < 0) return exact;
  // The two ends may be written differently; then a factor that loses to the same contacts is the source.
  const contacts = new Set(flows.splitter.statesOf(term.flux).filter((state) => !uninfected(state)));
  const loses = (state: number): boolean =>
    flows.terms[state].some(({ sign, over }) => sign < 0 && statesIn(over).some((other) => contacts.has(other)));
  // A damping factor, as 1 - e*F or exp(-F), is not made of those who are infected.
  const crowds = term.over.filter(({ op }) => op !== "sub" && op !== "exp");
  return statesIn(crowds).filter((state) => uninfected(state) && loses(state));
}
