import { EquilibriumField, MAX_CROSSINGS, Role } from "../../../../assembly/abi.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import { emitProgram } from "../../emit/module.ts";
import { Batch, Kernel, type Runtime } from "../../kernel.ts";
import type { Problem } from "../../problem.ts";
import type { Frozen } from "../frozen.ts";
import { BlockSolver } from "../stage.ts";
import type { ChainPlan, ExactPlan } from "./plan.ts";

const NONE = -1;
const mostRoots = (chains: readonly ChainPlan[]): number =>
  chains.reduce((sum, { degree, diagram }) => sum + (diagram ? MAX_CROSSINGS : Math.max(1, degree)), 0);

/** A plan, compiled and handed to the kernel. */
export function exactSolver(
  runtime: Runtime,
  problem: Problem,
  frozen: Frozen,
  plan: ExactPlan,
  observed: readonly Expr[],
  capacity: number,
): BlockSolver {
  const { healthy, reproduction, levels } = plan;
  const { endemic = [], uninfected = [] } = levels ?? {};
  const premises = [levels?.premises ?? problem.graph.zero];
  const routines = [
    reproduction.rows,
    premises,
    ...[...healthy, ...endemic, ...uninfected].flatMap((chain) => [
      chain.diagram ?? [],
      chain.polynomial,
      chain.place,
      chain.linearised.outputs,
    ]),
  ];
  const emitted = emitProgram(problem.graph, {
    valid: problem.valid,
    start: frozen.start,
    functions: { observe: observed },
    routines,
  });
  const kernel = new Kernel(runtime, emitted);
  const { cellRows } = emitted;
  // The fields are in the order of assembly/equilibrium/exact/plan.ts.
  const link = (
    next: number,
    { degree, diagram, polynomial, place, linearised, members, infected }: ChainPlan,
  ): number =>
    kernel.storeIntegers([
      next,
      degree,
      diagram ? routines.indexOf(diagram) : NONE,
      ...[polynomial, place, linearised.outputs].map((routine) => routines.indexOf(routine)),
      members.length,
      infected,
      kernel.storeIntegers(members),
      linearised.blockSizes.length,
      linearised.absentBlocks,
      kernel.storeIntegers(linearised.blockSizes),
    ]);
  const stored = kernel.storeIntegers([
    frozen.states.length,
    problem.varied.length,
    cellRows,
    observed.length,
    Math.max(...routines.map(({ length }) => length)),
    healthy.reduce(link, 0),
    mostRoots(healthy),
    kernel.storeIntegers(plan.isAutonomous.map(Number)),
    kernel.storeIntegers(frozen.roles.map((role) => role & Role.Infectious)),
    routines.indexOf(reproduction.rows),
    reproduction.size,
    levels ? routines.indexOf(premises) : NONE,
    endemic.reduce(link, 0),
    uninfected.reduce(link, 0),
    levels?.withoutRest ?? NONE,
  ]);
  const { exports } = kernel;
  const batch = new Batch(kernel, capacity, problem.varied.length, EquilibriumField.Values + observed.length);
  const calls = { solve: exports.solveExactly, list: exports.listExactly, steps: exports.exactStepsTaken };
  return new BlockSolver(
    kernel,
    batch,
    exports.createExactSolver(stored),
    calls,
    frozen.states.length,
    mostRoots(endemic),
  );
}
