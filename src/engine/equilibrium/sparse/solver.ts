import { EquilibriumField, MAX_CROSSINGS, Role, SparseRoutine } from "../../../../assembly/abi.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import { emitProgram } from "../../emit/module.ts";
import { Batch, Kernel, type Runtime } from "../../kernel.ts";
import { storeLifted, storePattern } from "../../pattern.ts";
import type { Problem } from "../../problem.ts";
import type { Frozen } from "../frozen.ts";
import { BlockSolver } from "../stage.ts";
import type { EndemicFace, SparsePlan } from "./plan.ts";

/** The fields are in the order of `EndemicPlan` in assembly/equilibrium/sparse/plan.ts. */
function storeEndemic(kernel: Kernel, { roles }: Frozen, face: EndemicFace): number {
  const { members } = face;
  const lawOf = members.map(() => -1);
  for (const law of face.laws) for (const member of law) lawOf[member] = law[0];
  const having = (role: Role): number[] => members.map((state) => roles[state] & role);
  return kernel.storeIntegers([
    members.length,
    ...[members, having(Role.Infectious), having(Role.Infected), lawOf].map((list) => kernel.storeIntegers(list)),
    storePattern(kernel, face.order, face.entries).pointer,
    storeLifted(kernel, face.jacobian, members.length + 1),
    face.swapped,
  ]);
}

/** A plan, handed to the kernel. */
export function sparseSolver(
  runtime: Runtime,
  problem: Problem,
  frozen: Frozen,
  plan: SparsePlan,
  observed: readonly Expr[],
  capacity: number,
): BlockSolver {
  const { healthy, endemic } = plan;
  const routines: (readonly Expr[])[] = [];
  routines[SparseRoutine.Healthy] = plan.healthyRows;
  routines[SparseRoutine.Generation] = plan.generationRows;
  routines[SparseRoutine.Diagram] = endemic?.rows ?? [];
  const emitted = emitProgram(problem.graph, {
    valid: problem.valid,
    start: frozen.start,
    functions: { observe: observed },
    routines,
  });
  const kernel = new Kernel(runtime, emitted);
  const { exports } = kernel;
  // The fields are in the order of `SparsePlan`.
  const stored = kernel.storeIntegers([
    frozen.states.length,
    emitted.cellRows,
    observed.length,
    Math.max(observed.length, ...routines.map(({ length }) => length)),
    healthy ? storePattern(kernel, healthy.order, healthy.entries).pointer : 0,
    healthy?.laws.length ?? 0,
    healthy?.members.length ?? 0,
    kernel.storeIntegers(healthy?.members ?? []),
    plan.generation.store(kernel),
    endemic ? storeEndemic(kernel, frozen, endemic) : 0,
    Number(plan.drains),
  ]);
  const batch = new Batch(kernel, capacity, problem.varied.length, EquilibriumField.Values + observed.length);
  const calls = { solve: exports.solveSparsely, list: exports.listSparsely, steps: exports.sparseStepsTaken };
  return new BlockSolver(kernel, batch, exports.createSparseSolver(stored), calls, frozen.states.length, MAX_CROSSINGS);
}
