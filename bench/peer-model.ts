// A model as straight-line C++ for peers/equilibria.cpp, with its fixed parameters folded in, as if written by hand.
import { freeze } from "../src/engine/equilibrium/frozen.ts";
import { Problem } from "../src/engine/problem.ts";
import { jacobian } from "../src/model/graph/derive.ts";
import { type Expr, type Op, postorder } from "../src/model/graph/expr.ts";
import { parseModel } from "../src/model/parse.ts";

const OPERATORS: Partial<Record<Op, string>> = { add: "+", sub: "-", mul: "*", div: "/" };

function formula({ op, args, value }: Expr): string {
  const names = args.map(({ id }) => `v${id}`);
  if (op === "const") return value.toExponential();
  if (op === "state" || op === "input") return `${op === "state" ? "x" : "p"}[${value}]`;
  if (op === "neg") return `-${names[0]}`;
  return OPERATORS[op] ? names.join(` ${OPERATORS[op]} `) : `std::${op}(${names.join(", ")})`;
}

function routine(name: string, outputs: Readonly<Record<string, readonly Expr[]>>): string {
  const lines = [
    ...postorder(Object.values(outputs).flat()).map((expr) => `const double v${expr.id} = ${formula(expr)};`),
    ...Object.entries(outputs).flatMap(([array, exprs]) => exprs.map(({ id }, k) => `${array}[${k}] = v${id};`)),
  ];
  const arrays = Object.keys(outputs).map((array) => `double* ${array}`);
  return `inline void ${name}(const double* p, const double* x, ${arrays.join(", ")}) {\n${lines.join("\n")}\n}`;
}

export function peerModel(text: string, varied: readonly string[]): string {
  const problem = new Problem(parseModel(text), new Map(), varied);
  const g = problem.graph;
  const { rates, incidence, removal, infected } = freeze(problem);
  /** By columns, as Eigen has it. */
  const slopes = (vector: readonly Expr[], states: readonly number[]): Expr[] => {
    const entries = jacobian(g, vector);
    const at = (i: number, j: number): Expr =>
      entries.find(({ row, column }) => row === i && column === j)?.value ?? g.zero;
    return states.flatMap((j) => states.map((i) => at(i, j)));
  };
  return [
    `constexpr int STATES = ${rates.length}, INFECTED = ${infected.length};`,
    `inline double infected(const double* x) { return ${infected.map((state) => `x[${state}]`).join(" + ")}; }`,
    routine("linearise", { f: rates, J: slopes(rates, [...rates.keys()]) }),
    routine("generation", { F: slopes(incidence, infected), V: slopes(removal, infected) }),
  ].join("\n");
}
