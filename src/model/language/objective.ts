// The lines of an optimal control problem: control:, cost:, final-cost: and budget:.

import { arrayOf } from "../elements.ts";
import type { Objective, Stated } from "../model.ts";
import { keysBehind, whyNotSettable } from "../settable.ts";
import type { Span, Written } from "../syntax.ts";
import { keysIn } from "../walk.ts";
import type { Equations } from "./equations.ts";
import { type Context, parseWhole } from "./expression.ts";
import type { KeywordLine } from "./statements.ts";

const RELATIONS: readonly string[] = ["<", "<=", ">", ">=", "=="];

function controlsOf(names: ReadonlyMap<string, Span>, equations: Equations, { report }: Context): string[] {
  const controls = [...names].flatMap(([name, span]) => {
    const found = equations.parameters.filter((each) => each.name === name || arrayOf(each.name) === name);
    const loose = found.find(({ range }) => !range);
    if (!found.length) {
      const { code, message } = whyNotSettable(equations, name);
      report.error(
        code,
        span,
        message.replace("set or varied", "a control"),
        `a control is a parameter with a range, as in ${name} = 0 in [0, 1]`,
      );
    } else if (loose || equations.indices.sizes.has(name))
      report.error(
        "unbounded-control",
        span,
        `the control ${name} has no range`,
        `give its bounds, as in ${name} = 0 in [0, 1]`,
      );
    return found.map((each) => each.name);
  });
  return [...new Set(controls)];
}

/** `names` are those on the `control:` line. */
export function objectiveOn(
  lines: ReadonlyMap<string, KeywordLine>,
  budgetLines: readonly KeywordLine[],
  names: ReadonlyMap<string, Span>,
  equations: Equations,
  context: Context,
): Objective | undefined {
  const { report } = context;
  const [control, running, final] = ["control", "cost", "final-cost"].map((word) => lines.get(word));
  const controls = controlsOf(names, equations, context);
  const stated = ({ keyword, tokens }: KeywordLine, expand: (written: Written) => Stated["syntax"][]): Stated[] =>
    report.attempt(() => {
      const written = parseWhole(tokens, keyword.span, context);
      return expand(written).map((each) => {
        const syntax = equations.check(each, undefined, `${keyword.word}:`);
        const behind = keyword.word === "cost" ? undefined : keysBehind(equations, keysIn(syntax));
        const late = controls.find((name) => behind?.has(name));
        if (late)
          report.abandon(
            "control-at-end",
            written.span,
            `${keyword.word}: is taken at the end, where the control ${late} has no effect`,
            `add up its use in a state, as in W' = ${late}, and name that`,
          );
        return { syntax, written };
      });
    }) ?? [];
  const { unfolded } = equations;
  const [cost, finalCost] = [running, final].map(
    (line) => line && stated(line, (written) => (unfolded.isReady(written) ? [unfolded.expand(written, [])] : []))[0],
  );
  const budgets = budgetLines.flatMap((line) =>
    stated(line, (written) => {
      if (written.kind !== "binary" || !RELATIONS.includes(written.operator))
        report.abandon(
          "not-a-condition",
          written.span,
          "a budget must be one comparison",
          "write it like budget: W <= 2500",
        );
      return unfolded.forAll(written);
    }),
  );
  const stray = running ?? final ?? budgetLines[0];
  if (!control && stray)
    report.error(
      "no-control",
      stray.keyword.span,
      `${stray.keyword.word}: needs a control`,
      "name one, as in control: u",
    );
  if (control && !running && !final)
    report.error(
      "no-cost",
      control.keyword.span,
      "the controls have nothing to minimise",
      "add a line such as cost: I + u^2",
    );
  const bounds = controls.map((name): [number, number] => {
    const { from = 0, to = 0 } = equations.parameters.find((each) => each.name === name)?.range ?? {};
    return [Math.min(from, to), Math.max(from, to)];
  });
  return control && { controls, bounds, span: control.keyword.span, cost, finalCost, budgets };
}
