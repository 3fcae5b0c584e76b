// The value of a parameter at which R0 takes a level, as a formula.

import type { Runtime } from "../../engine/kernel.ts";
import type { Model } from "../../model/model.ts";
import { type Form, isZero, number, power } from "./form.ts";
import { derivationOf, Sheet } from "./formulas.ts";
import type { FormulaLine } from "./section.ts";
import { Solver } from "./solve.ts";
import { polished } from "./tidy.ts";
import { agrees, TRIALS } from "./trials.ts";
import { Writer } from "./writer.ts";

export interface Critical {
  readonly where: Readonly<Record<string, string>>;
  readonly value: string;
  /** @internal The same for typesetting. It is not enumerable, so that JSON leaves it out. */
  readonly lines: readonly FormulaLine[];
}

/** For each of the `crossings` of `name`, or null. */
export function criticalValues(
  runtime: Runtime,
  model: Model,
  set: ReadonlyMap<string, number>,
  name: string,
  level: number,
  crossings: readonly number[],
): (Critical | null)[] {
  return crossings.map((value) => {
    const [derivation, trials] = derivationOf(runtime, model, new Map([...set, [name, value]])) ?? [];
    const x = derivation?.symbols.parameters.get(name);
    if (!derivation || !trials || !x || isZero(derivation.named)) return null;
    const { algebra } = derivation.symbols;
    const form = derivation.within((): Form => {
      const [{ factors }, meaning] = derivation.radicand();
      const equation = algebra.minus(meaning, power(number(level), factors[0][1]));
      return polished(algebra, new Solver(algebra, [equation], [x], trials.own).solve().steps[0][1]);
    });
    if (!form || !agrees(trials.own.of(form), value, 1, 1e-6)) return null;
    // Elsewhere the value may be out of bounds, or another strain may lead.
    const leading = derivation.leading();
    const points = derivation.draws
      .map((point) => point.with([[name, point.of(form)]]))
      .filter((point) => point.of(form) * value > 0 && derivation.leading(point) === leading)
      .slice(0, 2 * TRIALS);
    const found = trials.r0(points).filter((r0) => !Number.isNaN(r0));
    if (found.length < TRIALS / 2 || !found.every((r0) => agrees(r0, level, 0, 1e-6))) return null;
    const sheet = new Sheet(new Writer(derivation.symbols, [form], [form]), trials.own);
    const critical = { where: sheet.abbreviations([form]), value: sheet.text(form), lines: sheet.lines(name, form) };
    return Object.defineProperty(critical, "lines", { enumerable: false });
  });
}
