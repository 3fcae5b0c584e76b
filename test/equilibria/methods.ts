import { EquilibriumField, Note, Outcome } from "../../assembly/abi.ts";
import { Equilibria } from "../../src/engine/equilibrium/equilibria.ts";
import { Problem } from "../../src/engine/problem.ts";
import { REGIMES } from "../../src/index.ts";
import { host } from "../../src/run/host.node.ts";

/** The engine for cells given as a list of values for each name, with the sum of the infected as the level. */
export async function engineFor(model, values) {
  const problem = new Problem(model, new Map(), Object.keys(values));
  const columns = Object.values(values).map((column) => Float64Array.from(column));
  const cells = { count: columns[0]?.length ?? 1, columns };
  return { engine: new Equilibria(await host.runtime(), problem, [problem.quantity()], cells.count), cells };
}

export const rowsIn = (records, { recordLength }) =>
  Array.from({ length: records.length / recordLength }, (_, cell) => {
    const record = records.subarray(cell * recordLength);
    return {
      r0: record[EquilibriumField.Outcome] === Outcome.Done ? record[EquilibriumField.R0] : null,
      regime: record[EquilibriumField.SearchOutcome] === Outcome.Done ? REGIMES[record[EquilibriumField.Regime]] : null,
      level: record[EquilibriumField.LevelOutcome] === Outcome.Done ? record[EquilibriumField.Values] : null,
      isSure: !(record[EquilibriumField.Notes] & (Note.SearchIncomplete | Note.RestsOnLine)),
    };
  });

/** The cells as a sweep computes them, and by the numerical search alone. */
export async function bothWays(model, values) {
  const { engine, cells } = await engineFor(model, values);
  return [rowsIn(engine.run(cells), engine), rowsIn(engine.search().run(cells), engine)];
}
