// Knows text that was written for another program, so that it gets one piece of advice and not an error a line.

import type { Diagnostic } from "../diagnostic.ts";

export type Language = "sbml" | "latex" | "r" | "python" | "matlab" | "madonna" | "xpp" | "mathematica";

/** A sign shows early in a line. Looking no further keeps the time linear in the length of the text. */
const LOOKED_AT = 200;

/** Forms that nobody types into a model file by mistake. The first that fits counts. */
const SURE: readonly (readonly [Language, RegExp])[] = [
  ["sbml", /^<(?:\w+:)?sbml\b|^<\?xml\b.*<(?:\w+:)?sbml\b/],
  ["latex", /\\(?:begin ?\{|documentclass\b)/],
  ["r", /(?:<-|=) ?function ?\(|^(?:library|require)\(["']?[\w.]+["']?\)$|^(?:deriv|initial)\(.*\) ?<-/],
  ["python", /^def \w+ ?\(|^from [\w.]+ import |^import [\w.]+(?: as \w+)?$|= ?lambda [\w, ]+:/],
  ["matlab", /^function (?:\[[\w, ~]*\] ?=|\w+ ?[=(])|= ?@ ?\(|\bode(?:45|23[st]?|113|15s) ?\(/],
  ["mathematica", /\b(?:Parametric)?NDSolve\w*\[|\w'\[t\] ?==/],
  ["madonna", /^(?:method (?:rk[24]|euler|auto|stiff)$|st(?:art|op)time ?=)/i],
  ["xpp", /^(?:par|param|aux) \w+ ?=|^@ ?\w+ ?=|^done$/],
];

/** Forms that are only a slip, in a file that has a rate as we write it. */
const LIKELY: readonly (readonly [Language, RegExp])[] = [
  ["latex", /\\[dt]?frac ?\{ ?(?:d|\\mathrm|\\text|\{?\\rm)|\\dot\b|' ?(?:\(t\))? ?& ?=/],
  ["r", /^[\w.]+(?:\[[\w, ]*\])? ?<-/],
  ["python", /\b(?:np|numpy|scipy)\.\w|\b(?:odeint|solve_ivp)\(|^return \S/],
  ["matlab", /^d\w*\([1-9]\d*(?:, ?[1:])?\) ?=|^d\w* ?= ?zeros\(/],
  ["madonna", /^init [\w[\].]+ ?=/i],
];

const OWN_RATE = /^(?:[^\s=\\$]+ ?['′’](?:\(t\))?|d[^\s=]+ ?\/ ?dt) ?=/;
/** With these rates, `init` is how XPP or Berkeley Madonna starts a state. */
const INIT = /^init \w+ ?=/i;
const MADONNA_RATE = /^d\/dt ?\(/;

interface Sign {
  readonly language: Language;
  /** Counted from 0. */
  readonly line: number;
}

function signIn(lines: readonly string[]): Sign | undefined {
  const codes = lines.map((line) =>
    line
      .trimStart()
      .slice(0, LOOKED_AT)
      .replace(/#.*|^(?:%|title ?:|source ?:).*/is, "")
      .replace(/\s+/g, " ")
      .trim(),
  );
  const first = (signs: typeof SURE): Sign | undefined => {
    for (const [language, pattern] of signs) {
      const line = codes.findIndex((code) => code !== "" && pattern.test(code));
      if (line >= 0) return { language, line };
    }
    return undefined;
  };
  const has = (pattern: RegExp): boolean => codes.some((code) => pattern.test(code));
  if (!has(OWN_RATE)) return first(SURE) ?? first(LIKELY);
  return first([...SURE, [has(MADONNA_RATE) || has(/^INIT /) ? "madonna" : "xpp", INIT]]);
}

const linesIn = (text: string): string[] => text.split(/\r\n|\r|\n/);

export function languageOf(text: string): Language | undefined {
  return signIn(linesIn(text))?.language;
}

const IMPORT = "convert it with: episweep import FILE -o model.epi";
const ADVICE: Readonly<Record<Language, readonly [name: string, fix: string]>> = {
  sbml: ["SBML", IMPORT],
  latex: ["LaTeX", IMPORT],
  r: ["R code", IMPORT],
  python: ["Python code", IMPORT],
  matlab: ["MATLAB code", IMPORT],
  madonna: [
    "Berkeley Madonna code",
    "write S' = ... for d/dt(S) = ..., S(0) = 99 for INIT S = 99, and # for a {comment}; remove METHOD, STARTTIME, STOPTIME and DT",
  ],
  xpp: [
    "XPP code",
    "write beta = 0.3 for par beta=0.3, S(0) = 99 for init S=99, and N = ... for aux N=..., one a line; remove the @ lines and done",
  ],
  mathematica: [
    "Mathematica code",
    "write S' = -beta*S*I for S'[t] == -beta S[t] I[t], S(0) = 99 for S[0] == 99, and exp(x) for Exp[x], one a line, without NDSolve",
  ],
};

/** What to say of a text that did not load, if it is in another language. */
export function foreignText(text: string, file: string): Diagnostic | undefined {
  const lines = linesIn(text);
  const sign = signIn(lines);
  if (!sign) return undefined;
  const [name, fix] = ADVICE[sign.language];
  const sourceLine = lines[sign.line];
  const span = { line: sign.line + 1, column: sourceLine.search(/\S/) + 1, length: sourceLine.trim().length };
  return { code: "foreign-text", message: `this looks like ${name}, not a model file`, fix, file, span, sourceLine };
}
