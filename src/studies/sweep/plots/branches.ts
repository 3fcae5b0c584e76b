// Joins the equilibria found at each value of a parameter into the branches of a bifurcation diagram.
import { least } from "d3-array";
import type { Point } from "../../../figure/scene/marks.ts";
import { between } from "../../../figure/scene/shapes.ts";
import type { BranchPoint } from "./overlays.ts";

type Equilibrium = BranchPoint["equilibria"][number];

export interface Branch {
  readonly endemic: boolean;
  readonly stable: boolean;
  /** Pairs of the parameter's value and the level. */
  readonly points: Point[];
}

const isStable = (equilibrium: Equilibrium): boolean => equilibrium.stability === "stable";

/** For each of `few`, its partner among `many`: the nearest pairing that keeps their order. */
function partners(few: readonly Equilibrium[], many: readonly Equilibrium[]): Equilibrium[] {
  let from = 0;
  return few.map((each, i) => {
    const choices = many.slice(from, many.length - (few.length - 1 - i));
    const partner = least(choices, (other) => Math.abs(other.value - each.value)) ?? choices[0];
    from = many.indexOf(partner) + 1;
    return partner;
  });
}

/** `crossing` gives the value between two neighbours at which R0 is 1, if there is one. */
export function branchesOf(
  points: readonly BranchPoint[],
  crossing: (from: number, to: number) => number | undefined,
): Branch[] {
  const branches: Branch[] = [];
  const byEnd = new Map<string, Branch>();
  // Segments are joined end to end so that dashes run on evenly.
  const add = (kind: Equilibrium, ...ends: [Point, Point]): void => {
    const [from, to] = ends[0][0] > ends[1][0] ? ends.toReversed() : ends;
    const [endemic, stable] = [kind.endemic, isStable(kind)];
    const key = (point: Point): string => `${endemic} ${stable} ${point}`;
    const branch = byEnd.get(key(from)) ?? { endemic, stable, points: [from] };
    if (!byEnd.delete(key(from))) branches.push(branch);
    branch.points.push(to);
    byEnd.set(key(to), branch);
  };
  const join = (a: Equilibrium, from: Point, b: Equilibrium, to: Point, turn = between(from, to, 0.5)): void => {
    const halves: [Equilibrium, Point, Point][] =
      isStable(a) === isStable(b)
        ? [[a, from, to]]
        : [
            [a, from, turn],
            [b, turn, to],
          ];
    for (const half of halves) add(...half);
  };

  const sorted = points.toSorted((a, b) => a.at - b.at);
  const joinedUp = new Set<Equilibrium>();
  for (let i = 1; i < sorted.length; i++) {
    const pair = [sorted[i - 1], sorted[i]];
    if (pair.some((point) => !point.equilibria.length)) continue;
    const [a, b] = pair.map((point) => point.equilibria.find((each) => !each.endemic));
    let fork: Point | undefined;
    if (a && b) {
      const [from, to]: Point[] = [
        [pair[0].at, a.value],
        [pair[1].at, b.value],
      ];
      const at = crossing(from[0], to[0]);
      const turn = between(from, to, at === undefined ? 0.5 : (at - from[0]) / (to[0] - from[0]));
      join(a, from, b, to, turn);
      joinedUp.add(a).add(b);
      if (at !== undefined || isStable(a) !== isStable(b)) fork = turn;
    }
    const [few, many] = pair
      .map(({ at, equilibria }) => ({ at, all: equilibria.filter((each) => each.endemic) }))
      .sort((p, q) => p.all.length - q.all.length);
    const matched = partners(few.all, many.all);
    for (const [n, each] of few.all.entries()) {
      join(each, [few.at, each.value], matched[n], [many.at, matched[n].value]);
      joinedUp.add(each).add(matched[n]);
    }
    // An odd one out leaves the disease-free state at the threshold; the others end in pairs, at folds.
    const loose = many.all.filter((each) => !matched.includes(each));
    const last = loose.length % 2 ? loose.pop() : undefined;
    if (last && fork) add(last, fork, [many.at, last.value]);
    for (let n = 0; n < loose.length; n += 2)
      join(loose[n], [many.at, loose[n].value], loose[n + 1], [many.at, loose[n + 1].value]);
  }
  const alone = sorted.flatMap(({ at, equilibria }) =>
    equilibria
      .filter((each) => !joinedUp.has(each))
      .map((each): Branch => ({ endemic: each.endemic, stable: isStable(each), points: [[at, each.value]] })),
  );
  return [...branches, ...alone];
}
