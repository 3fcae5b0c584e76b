// Names, and what the left side of an equation says about one.

import type { Token } from "./tokens.ts";

export type Head =
  | { readonly kind: "rate"; readonly name: string; readonly time?: string; readonly isPrimed?: boolean }
  /** `args` are the `x` of `f(x) = ...`. */
  | { readonly kind: "value"; readonly name: string; readonly args?: readonly string[] }
  | { readonly kind: "initial" | "reciprocal"; readonly name: string }
  /** A derivative in time that is not the first, ordinary one of a single name. */
  | { readonly kind: "other-rate" };

/** A left side is short. The patterns below are not linear, so they see nothing longer. */
const LONGEST = 120;

/** Without braces, which tell nothing where there is only one name. A word is kept whole by angle brackets. */
export const flat = (tokens: readonly Token[]): string =>
  tokens
    .map(({ text, kind }) => (kind ? `‹${text}›` : text))
    .join("")
    .replace(/(?<!\\)[{}]/g, "")
    .replaceAll("^'", "'");

const NAME = /^(?:\\(hat|bar|tilde))?(‹\w+›|[A-Z][A-Za-z\d]*|[a-z]+\d*)('?)((?:[_^][^_^']+){0,2})('?)$/;

/** `\hat\beta_{h}^{v}` is `beta_hat_h_v`. With `^` for the last separator, to tell a label from a subscript. */
export function nameFrom(text: string): string | undefined {
  const [, accent, base, prime, scripts = "", latePrime] = (text.length <= LONGEST && NAME.exec(text)) || [];
  if (!base) return undefined;
  const script = (mark: string): string | undefined =>
    scripts
      .split(/(?=[_^])/)
      .find((each) => each[0] === mark)
      ?.slice(1)
      .replace(/^\((\w+)\)$/, "$1")
      .replace(/\\(?=m(?:ax|in)|infty)|[‹›]/g, "")
      .replaceAll("*", "star")
      .replace(/[, ]/g, "_");
  const [below, above] = [script("_"), script("^")];
  const stem = [base.replace(/[‹›]/g, ""), accent, below, (prime || latePrime) && "prime"].filter(Boolean).join("_");
  const name = above ? `${stem}^${above}` : stem;
  return /^[\w^]+$/.test(name) ? name : undefined;
}

const TIME = "(?<time>[a-zT]|‹\\w+›)";
const RATES = [
  `\\\\fracd(?<name>.+)d${TIME}(?:\\(t\\))?`,
  `\\\\fracdd${TIME}(?<name>.+)`,
  `d(?<name>.+)(?:/|\\\\over)d${TIME}`,
  `d/d${TIME}(?<name>.+)`,
  `\\\\dv(?<name>.+)${TIME}`,
  "\\\\dot(?<name>.+)",
].map((pattern) => new RegExp(`^${pattern}$`));
const ANY_RATE = /\\d?dot(?!s)|(?:d|\\partial_?)t|^[^=]*D(?:_.*)?\^.+[A-Z]|^D_t.|''|[A-Z](?:_\w+)?'/;

export function headOf(tokens: readonly Token[]): Head | undefined {
  const text = flat(tokens.slice(0, LONGEST));
  const stateIn = (inside: string): string | undefined =>
    nameFrom(inside.replace(/^[([](.*)[)\]]$/, "$1").replace(/\((?:t|‹tau›)\)$/, ""));
  for (const pattern of RATES) {
    const { name: inside = "", time } = pattern.exec(text)?.groups ?? {};
    const name = stateIn(inside);
    if (name) return { kind: "rate", name, time: time && nameFrom(time) };
  }
  const primed = text.split("'").length === 2 && stateIn(text.replace("'", ""));
  if (primed) return { kind: "rate", name: primed, isPrimed: true };
  const [, inverse, raised] = /^(?:1\/|\\frac1)(.+)$|^(.+)\^-1$/.exec(text) ?? [];
  const reciprocal = nameFrom(inverse ?? raised ?? "");
  if (reciprocal) return { kind: "reciprocal", name: reciprocal };
  const [, callee = "", inside = ""] = /^(.*[^^])\(([^()]+)\)$/.exec(text) ?? [];
  const [called, args] = [nameFrom(callee), inside.split(",").map(nameFrom)];
  if (called && /^(?:0|t=0|t_0)$/.test(inside)) return { kind: "initial", name: called };
  if (called && args.every((arg) => arg !== undefined)) return { kind: "value", name: called, args };
  if (ANY_RATE.test(text)) return { kind: "other-rate" };
  const name = nameFrom(text);
  return name ? { kind: "value", name } : undefined;
}
