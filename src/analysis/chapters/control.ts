// A control problem, and the conditions that its optimum meets.

import {
  type Block,
  type Equation,
  equation,
  equations,
  listed,
  maths,
  numeral,
  paragraph,
  symbol,
  tex,
} from "../../io/document/blocks.ts";
import type { Model, Objective } from "../../model/model.ts";
import { type ControlLaw, conditionsOf, MOST_STATES } from "../formulas/hamiltonian.ts";
import { nameSyntax } from "../formulas/writer.ts";
import { leftOut } from "./model.ts";

const END = "t_{f}";

function lawBlocks({ control, slope, optimum, isLinear, bounds }: ControlLaw): Block[] {
  const [u, low, high] = [symbol(control), ...bounds.map((bound) => numeral(bound))];
  const derivative: Equation = { left: tex(`\\frac{\\partial \\mathcal{H}}{\\partial ${u.tex}}`), right: maths(slope) };
  if (optimum) return equations([{ left: tex(`{${u.tex}}^{*}`), right: maths(optimum) }]);
  const words = isLinear
    ? [
        u,
        " is ",
        high,
        " where this switching function is negative, and ",
        low,
        " where it is positive. Where it stays zero, the arc is singular.",
      ]
    : [u, " makes this zero where it lies between its bounds."];
  return [...equations([derivative]), paragraph("The optimal ", ...words)];
}

/** `until` is the end time, where that is known. */
export function conditionBlocks(model: Model, until?: number): Block[] {
  const { controls, cost, finalCost, budgets } = model.objective as Objective;
  const parts = [
    ...(cost ? [`\\int_{0}^{${END}} \\left(${maths(cost.written).tex}\\right) \\, dt`] : []),
    ...(finalCost ? [`\\left[${maths(finalCost.written).tex}\\right]_{t = ${END}}`] : []),
  ];
  const limits = [...new Set(budgets.map(({ written }) => written))].map((written) => [maths(written)]);
  const problem = [
    paragraph(
      controls.length > 1 ? "The controls " : "The control ",
      ...listed(controls.map((name) => [symbol(name)])),
      ` ${controls.length > 1 ? "are chosen within their" : "is chosen within its"} bounds, up to `,
      tex(until === undefined ? END : `${END} = ${numeral(until).tex}`),
      ", to minimise",
    ),
    ...equations([{ left: tex("J"), right: tex(parts.join(" + ")) }]),
    ...(limits.length ? [paragraph("subject to ", ...listed(limits), " at the end.")] : []),
  ];
  const conditions = conditionsOf(model);
  if (!conditions)
    return [
      ...problem,
      leftOut(`the adjoint equations are too long to print, as they are with over ${MOST_STATES} states`),
    ];
  const { hamiltonian, adjoints, multipliers, laws } = conditions;
  const prices = multipliers.length
    ? [", where ", ...listed(multipliers.map((name) => [symbol(name)])), " is zero for a budget that is not used up,"]
    : [];
  return [
    ...problem,
    paragraph("The Hamiltonian is"),
    ...equations([{ left: tex("\\mathcal{H}"), right: maths(hamiltonian) }]),
    paragraph("By Pontryagin’s principle the adjoints obey"),
    ...equations(adjoints.map(({ name, rate }) => equation({ isRate: true, left: nameSyntax(name), right: rate }))),
    paragraph("with the end conditions", ...prices),
    ...equations(adjoints.map(({ name, end }) => ({ left: tex(`${symbol(name).tex}(${END})`), right: maths(end) }))),
    paragraph("and the controls minimise the Hamiltonian at each time:"),
    ...laws.flatMap(lawBlocks),
  ];
}
