import { quoted } from "../characters.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { LIMITS } from "../limits.ts";
import { nearestName } from "../names.ts";
import type { Scope } from "./declarations.ts";
import { ARITY, functionNamed } from "./functions.ts";

type Explanation = Pick<Diagnostic, "code" | "message" | "fix">;

/** The known names that were run together into `name`, as few as possible: `betaSI` is beta, S and I. */
export function factorsOf(name: string, scope: Scope): string[] | undefined {
  if (name.length > LIMITS.nameLength) return undefined;
  const best: (string[] | undefined)[] = [[]];
  for (let end = 1; end <= name.length; end++) {
    for (let start = 0; start < end; start++) {
      const before = best[start];
      if (!before) continue;
      const factor = name.slice(start, end);
      const isKnown = scope.has(factor) || factor === "t" || factor === "pi";
      if (isKnown && before.length + 1 < (best[end]?.length ?? end + 1)) best[end] = [...before, factor];
    }
  }
  const factors = best[name.length];
  // With a, g and m in the model, gama is still a slip for gamma.
  const isWord = factors?.length === name.length && /^[a-z]{4,}$/.test(name);
  return isWord && nearestName(name, [...scope.keys()]) ? undefined : factors;
}

export function missingEquation(name: string, scope: Scope): Explanation {
  const rate = [`d${name}dt`, `d${name}_dt`, `d${name}`, `${name}dot`].find((key) => scope.has(key));
  const states = [...scope.values()].filter(({ kind }) => kind === "state").map((state) => state.name);
  const nearest = nearestName(name, states);
  const other = scope.get(name);
  const add = `add a line ${name}' = ...`;
  return {
    code: "missing-equation",
    message: other
      ? `${name} is a ${other.kind} (line ${other.span.line}), not a state`
      : `${name} is used as a state but has no equation`,
    fix: rate ? `write ${name}' in place of ${rate}` : nearest ? `did you mean ${nearest}? If not, ${add}` : add,
  };
}

/** Sh and Nh, beta1 and beta2, mu_h and mu_v: the one letter that differs names another quantity, and is no slip. */
function isSibling(name: string, known: string): boolean {
  const differing = [...name].flatMap((letter, k) => (letter.toLowerCase() === known[k]?.toLowerCase() ? [] : [k]));
  if (name.length !== known.length || differing.length !== 1) return false;
  const [at] = differing;
  return name.length <= 2 || /[A-Z]{2}|\d{2}/.test(name[at] + known[at]) || name[at - 1] === "_";
}

export function unknownName(name: string, scope: Scope, isCalled: boolean): Explanation {
  if (!isCalled && functionNamed(name)) {
    return { code: "unknown-name", message: `${name} is a function`, fix: `write ${name}(...)` };
  }
  if ([`${name}(0)`, `d${name}dt`, `d${name}_dt`].some((key) => scope.has(key))) return missingEquation(name, scope);
  const functions = Object.keys(ARITY);
  const nearest = nearestName(
    name,
    [...(isCalled ? functions : []), ...scope.keys()].filter((known) => !isSibling(name, known)),
  );
  const suffix = /^N(.*)/.exec(name)?.[1];
  const members = [...scope.values()].filter((each) => each.kind === "state" && each.name.slice(1) === suffix);
  const otherwise = isCalled
    ? `the functions are ${functions.join(", ")}`
    : name === "e"
      ? "write exp(x) for e^x, or add a line e = ..."
      : members.length > 1
        ? `add a line ${name} = ..., such as ${name} = ${members.map((each) => each.name).join(" + ")}`
        : `add a line ${name} = ... for a parameter, or ${name}' = ... for a state`;
  return {
    code: "unknown-name",
    message: `unknown ${isCalled ? "function" : "name"} ${quoted(name)}`,
    fix: nearest ? `did you mean ${nearest}?` : name.length > LIMITS.nameLength ? undefined : otherwise,
  };
}
