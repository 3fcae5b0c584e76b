import { listed } from "../settable.ts";
import type { Span, Syntax } from "../syntax.ts";
import { isReference, keyOf, keysIn, nodesOf } from "../walk.ts";
import type { Report } from "./report.ts";

/** A definition or an initial value. */
export interface Formula {
  readonly expression: Syntax;
  readonly span: Span;
}

/** The formulas, each after those that it names and otherwise in the file's order. Circles are reported. */
export function inOrder<T extends Formula>(formulas: ReadonlyMap<string, T>, report: Report): Map<string, T> {
  const ordered = new Map<string, T>();
  const path: { key: string; formula: T; needs: string[] }[] = [];
  const onPath = new Map<string, number>();
  const enter = (key: string): void => {
    const formula = formulas.get(key);
    if (!formula || ordered.has(key)) return;
    const start = onPath.get(key);
    if (start === undefined) {
      onPath.set(key, path.length);
      path.push({ key, formula, needs: keysIn(formula.expression).toReversed() });
      return;
    }
    const others = path.slice(start + 1).map((step) => step.key);
    const message = `${key} is defined in terms of itself${others.length > 0 ? `, through ${listed(others)}` : ""}`;
    const fix =
      others.length > 0
        ? "give one of them a value that does not need the others"
        : `remove ${key} from its own right side`;
    report.error("circular-definition", formula.span, `circular definition: ${message}`, fix);
  };
  for (const key of formulas.keys()) {
    enter(key);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const need = step.needs.pop();
      if (need !== undefined) enter(need);
      else {
        ordered.set(step.key, step.formula);
        path.pop();
      }
    }
  }
  return ordered;
}

/** Tells what changes during a run, and so cannot be part of an initial value or a requirement. */
export class Motion {
  /** For each definition that changes, a state or `t` behind it. */
  private readonly causes = new Map<string, string>();

  /** Definitions must be added in their order. */
  add(name: string, expression: Syntax): void {
    const found = this.firstIn(expression);
    if (found) this.causes.set(name, found.cause);
  }

  refuseIn(expression: Syntax, what: string, report: Report): void {
    const found = this.firstIn(expression);
    if (!found) return;
    const { node, cause } = found;
    const through = node.kind === "definition" ? node.name : undefined;
    const message = `${what} cannot depend on ${cause === "t" ? "the time t" : `the state ${cause}`}`;
    const fix = through
      ? `use a parameter for the value of ${through} at the start`
      : `write ${cause === "t" ? "0" : `${cause}(0)`} for its value at the start`;
    report.error("not-constant", node.span, through ? `${message}, as ${through} does` : message, fix);
  }

  private firstIn(expression: Syntax): { node: Syntax; cause: string } | undefined {
    for (const node of nodesOf(expression)) {
      if (node.kind === "time") return { node, cause: "t" };
      const cause = node.kind === "state" ? node.name : isReference(node) && this.causes.get(keyOf(node));
      if (cause) return { node, cause };
    }
    return undefined;
  }
}
