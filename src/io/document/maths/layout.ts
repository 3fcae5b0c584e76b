// The LaTeX of `model/latex.ts` as a tree of boxes. MathML and Word's equations are written from that tree, so the
// rules for names and brackets exist once, and every format shows the same formula.

import { greekLetter } from "../../../model/names.ts";

export type Row = readonly Box[];
export type Role = "variable" | "upright" | "function" | "number" | "operator" | "bracket" | "text" | "space";

type Shape =
  | { readonly kind: "glyphs"; readonly role: Role; readonly text: string }
  | { readonly kind: "group" | "root"; readonly body: Row }
  | { readonly kind: "fenced"; readonly open: string; readonly close: string; readonly body: Row }
  | { readonly kind: "fraction"; readonly above: Row; readonly below: Row }
  | { readonly kind: "scripts"; readonly base: Box; readonly sub?: Row; readonly sup?: Row }
  | { readonly kind: "cases" | "matrix"; readonly rows: readonly (readonly Row[])[] };

/** `source` is the LaTeX that it was read from. */
export type Box = Shape & { readonly source: string };

const OPERATORS: Readonly<Record<string, string>> = {
  "-": "−",
  "*": "∗",
  "'": "′",
  "\\le": "≤",
  "\\ge": "≥",
  "\\ne": "≠",
  "\\approx": "≈",
  "\\times": "×",
  "\\cdot": "⋅",
  "\\cdots": "⋯",
  "\\pm": "±",
  "\\leftarrow": "←",
  "\\sum": "∑",
  "\\int": "∫",
  "\\partial": "∂",
};
const BRACKETS: Readonly<Record<string, string>> = {
  "\\lfloor": "⌊",
  "\\rfloor": "⌋",
  "\\lceil": "⌈",
  "\\rceil": "⌉",
  "\\{": "{",
  "\\}": "}",
};
const LETTERS: Readonly<Record<string, string>> = { varphi: "φ", phi: "ϕ", varepsilon: "ε", epsilon: "ϵ" };
export const THIN_SPACE = "\u2009";
const TOKEN = /\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S/gsu;
const ENDS = new Set(["}", "&", "\\\\", "\\right", "\\end"]);

const glyphs = (role: Role, text: string): Shape => ({ kind: "glyphs", role, text });

function single(token: string): Shape {
  if (token === "\\,") return glyphs("space", THIN_SPACE);
  if (token === "\\infty") return glyphs("upright", "∞");
  if (/^\d/.test(token)) return glyphs("number", token);
  if (/^\p{L}/u.test(token)) return glyphs("variable", token);
  if (/^[()[\]]/.test(token)) return glyphs("bracket", token);
  if (token in OPERATORS || !token.startsWith("\\")) return glyphs("operator", OPERATORS[token] ?? token);
  const word = token.slice(1);
  const letter = LETTERS[word] ?? greekLetter(word);
  if (!letter) return glyphs("function", word);
  // TeX sets Greek capitals upright.
  return glyphs(/^[a-z]/.test(word) ? "variable" : "upright", letter);
}

/** Undoes `latexText` for what a name can hold: letters, digits and underscores. */
const unescaped = (text: string): string =>
  text.replace(/\$\\(?:mathrm\{(\w)\}|(\w+))\$|\\(\W|_)/g, (_, latin, greek, sign) =>
    greek ? (LETTERS[greek] ?? greekLetter(greek) ?? greek) : (latin ?? sign),
  );

export function layOut(source: string): Row {
  const tokens = [...source.matchAll(TOKEN)];
  let at = 0;
  const peek = (): string | undefined => tokens[at]?.[0];
  const take = (): string => tokens[at++]?.[0] ?? "";
  const offset = (): number => tokens[at]?.index ?? source.length;
  const since = (start: number): string => source.slice(start, offset());

  function row(): Row {
    const boxes: Box[] = [];
    while (at < tokens.length && !ENDS.has(peek() as string)) boxes.push(scripted());
    return boxes;
  }

  function atom(): Box {
    const start = offset();
    return { ...shape(take()), source: since(start) };
  }

  function argument(): Row {
    const box = atom();
    return box.kind === "group" ? box.body : [box];
  }

  function scripted(): Box {
    const start = offset();
    const base = atom();
    const scripts: { sub?: Row; sup?: Row } = {};
    while (peek() === "_" || peek() === "^") scripts[take() === "_" ? "sub" : "sup"] = argument();
    return scripts.sub || scripts.sup ? { kind: "scripts", base, ...scripts, source: since(start) } : base;
  }

  /** What stands between the next pair of braces, with its spaces. */
  function words(): string {
    const start = offset();
    atom();
    return unescaped(
      since(start)
        .trim()
        .replace(/^\{(.*)\}$/s, "$1"),
    );
  }

  function bracket(): string {
    const token = take();
    return BRACKETS[token] ?? token;
  }

  function environment(): Shape {
    const kind = words() === "cases" ? "cases" : "matrix";
    const rows: Row[][] = [[row()]];
    for (let token = take(); token === "&" || token === "\\\\"; token = take()) {
      if (token !== "&") rows.push([]);
      rows[rows.length - 1].push(row());
    }
    words();
    return { kind, rows };
  }

  function shape(token: string): Shape {
    switch (token) {
      case "{": {
        const body = row();
        take();
        return { kind: "group", body };
      }
      case "\\left": {
        const [open, body] = [bracket(), row()];
        take();
        return { kind: "fenced", open, body, close: bracket() };
      }
      case "\\bigl":
      case "\\bigr":
        return glyphs("bracket", bracket());
      case "\\frac":
        return { kind: "fraction", above: argument(), below: argument() };
      case "\\sqrt":
        return { kind: "root", body: argument() };
      case "\\mathrm":
        return glyphs("upright", words());
      case "\\operatorname":
        return glyphs("function", words());
      case "\\mathcal":
        return glyphs("upright", words().replace("R", "ℛ").replace("H", "ℋ"));
      case "\\text":
        return glyphs("text", words());
      case "\\begin":
        return environment();
      default:
        return single(token);
    }
  }

  return row();
}

export const isOperator = (box: Box | undefined, among: string): boolean =>
  box?.kind === "glyphs" && box.role === "operator" && among.includes(box.text);

/** The signs that part the terms of a formula. */
export const TERM_SIGNS = "+−±=≈<>≤≥≠,";
