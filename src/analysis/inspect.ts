import { EquilibriumField, Outcome, THRESHOLD_ROUNDING, Verdict } from "../../assembly/abi.ts";
import type { Equilibria } from "../engine/equilibrium/equilibria.ts";
import type { Root } from "../engine/equilibrium/search.ts";
import type { Stability } from "../engine/status.ts";

export interface Judged extends Root {
  readonly endemic: boolean;
  /** Undefined where the Jacobian is not finite. */
  readonly stability: Stability | undefined;
}

const STABILITY: Partial<Record<Verdict, Stability>> = {
  [Verdict.Stable]: "stable",
  [Verdict.Unstable]: "unstable",
  [Verdict.Neutral]: "neutral",
};
const WITH_DISEASE_FREE_STATE: readonly Outcome[] = [Outcome.Done, Outcome.NobodyLeaves, Outcome.NoDerivative];

/** One cell's record and its equilibria: the disease-free one first, then the most infected first. */
export function inspect(equilibria: Equilibria, inputs: readonly number[]): { record: Float64Array; roots: Judged[] } {
  const { record, roots } = equilibria.inspect(inputs);
  const [healthy, ...endemic] = roots.map((root, k) => ({
    ...root,
    endemic: k > 0,
    stability: STABILITY[root.verdict],
  }));
  const size = ({ state }: Root): number => equilibria.frozen.infected.reduce((sum, k) => sum + state[k], 0);
  endemic.sort((a, b) => size(b) - size(a));
  if (!WITH_DISEASE_FREE_STATE.includes(record[EquilibriumField.Outcome])) return { record, roots: endemic };
  const atThreshold = Math.abs(record[EquilibriumField.R0] - 1) <= THRESHOLD_ROUNDING;
  return { record, roots: [atThreshold ? onThreshold(healthy) : healthy, ...endemic] };
}

/** Where R0 counts as 1, the eigenvalue that crosses zero there counts as zero. */
function onThreshold(root: Judged): Judged {
  const noise = root.eigenvalues.reduce((least, { re }) => Math.min(least, Math.abs(re)), Number.POSITIVE_INFINITY);
  if (noise <= root.noise || !root.stability) return root;
  return { ...root, noise, stability: root.eigenvalues.some(({ re }) => re > noise) ? "unstable" : "neutral" };
}
