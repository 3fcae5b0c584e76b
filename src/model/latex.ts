import { arrayOf, subscriptsOf } from "./elements.ts";
import type { WrittenEquation } from "./model.ts";
import { greekLetter, isRateName, spelledName } from "./names.ts";
import { LEVEL, levelOf, operandLevels } from "./precedence.ts";
import type { BinaryOperator, Written } from "./syntax.ts";
import { keyOf } from "./walk.ts";

type Of<Kind> = Extract<Written, { kind: Kind }>;

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** Signs in descriptions that pdfLaTeX cannot set as text. */
const MATH_SIGNS: Readonly<Record<string, string>> = {
  "≤": "\\le",
  "≥": "\\ge",
  "≠": "\\ne",
  "≈": "\\approx",
  "∞": "\\infty",
  "∈": "\\in",
  "→": "\\to",
  "×": "\\times",
  "·": "\\cdot",
  "⋅": "\\cdot",
  "±": "\\pm",
  "−": "-",
  "′": "'",
  "√": "\\surd",
  "∂": "\\partial",
  "∑": "\\sum",
  "∝": "\\propto",
  "∼": "\\sim",
};

const plainly = (raised: string): string => raised.normalize("NFKC").replaceAll("−", "-");

/** A user's words for text mode, in a paragraph, a table's cell or `\text{}`. */
export function latexText(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\^~<>|{}$&#%_]/g, (character) => ESCAPES[character] ?? `\\${character}`)
    .replace(/[⁰¹²³⁴-⁻]+/g, (raised) => `$^{${plainly(raised)}}$`)
    .replace(/[₀-₋ₐ-ₜ]+/g, (lowered) => `$_{${plainly(lowered)}}$`)
    .replace(/\P{ASCII}/gu, (letter) => {
      const command = MATH_SIGNS[letter] ?? greekCommand(spelledName(letter));
      return command ? `$${command}$` : letter;
    });
}

/** TeX has no commands for the Greek letters that look like Latin ones. */
const LATIN_SHAPES = new Map([..."ΑΒΕΖΗΙΚΜΝΟΡΤΧο"].map((letter, i) => [letter, `\\mathrm{${"ABEZHIKMNOPTXo"[i]}}`]));

function greekCommand(spelled: string): string | undefined {
  if (spelled === "varphi" || spelled === "varepsilon") return `\\${spelled}`;
  const letter = greekLetter(spelled);
  return letter && (LATIN_SHAPES.get(letter) ?? `\\${spelled}`);
}

function symbol(spelled: string): string | undefined {
  return /^[A-Za-z]$/.test(spelled) ? spelled : greekCommand(spelled);
}

function word(spelled: string): string {
  if (/^\d+$/.test(spelled)) return spelled;
  return symbol(spelled) ?? (/^[A-Za-z\d]+$/.test(spelled) ? `\\mathrm{${spelled}}` : `\\text{${latexText(spelled)}}`);
}

/** For math mode: `zeta_se`, `gamma1` and `wE` get their subscripts, and a word stands upright. `further` subscripts follow. */
export function latexName(spelled: string, further: readonly string[] = subscriptsOf(spelled).map(word)): string {
  if (isRateName(spelled)) return `{${latexName(spelled.slice(0, -1), further)}'}`;
  if (/._star$/.test(spelled)) return `{${latexName(spelled.slice(0, -5), further)}^*}`;
  if (spelled.endsWith("(0)")) return `${latexName(spelled.slice(0, -3), further)}(0)`;
  const name = arrayOf(spelled);
  const [, base = "", index = ""] = /^([A-Za-z]+?)(?:_|(?=\d)|(?<=[a-z])(?=[A-Z]$))(.+)$/.exec(name) ?? [];
  const parts = index.split("_");
  // A state at rest keeps its mark as a subscript, even where its name is a word.
  const isMarked = /^[A-Za-z]+_(\w+_)?(0|free|mean)$/.test(name);
  const letter = parts.includes("") ? undefined : isMarked ? word(base) : symbol(base);
  const subscripts = [...(letter ? parts.map(word) : []), ...further];
  return `${letter ?? word(name)}${subscripts.length ? `_{${subscripts.join(",")}}` : ""}`;
}

/** The two sides of a rate or a definition. */
export const latexSides = ({ isRate, left, right }: WrittenEquation): [left: string, right: string] => [
  isRate ? `\\frac{d${latexSyntax(left)}}{dt}` : latexSyntax(left),
  latexSyntax(right),
];

/** For math mode, rounded to `digits` significant digits if given. */
export function latexNumber(value: number, digits?: number): string {
  if (Number.isNaN(value)) return "\\text{undefined}";
  if (!Number.isFinite(value)) return value < 0 ? "-\\infty" : "\\infty";
  const rounded = digits === undefined ? value : Number(value.toPrecision(digits));
  const [mantissa, power] = rounded.toExponential().split("e");
  const exponent = Number(power);
  const isShort = exponent >= -4 && (exponent < 6 || (digits === undefined && exponent < 12 && mantissa.length > 4));
  if (isShort) return String(rounded);
  return `${Math.abs(Number(mantissa)) === 1 ? mantissa.slice(0, -1) : `${mantissa} \\times `}10^{${exponent}}`;
}

const SIGNS: Partial<Record<BinaryOperator, string>> = {
  "<=": "\\le",
  ">=": "\\ge",
  "==": "=",
  "!=": "\\ne",
  and: "\\text{ and }",
  or: "\\text{ or }",
};

/** For math mode. It needs `amsmath` and nothing else. */
export function latexSyntax(syntax: Written): string {
  switch (syntax.kind) {
    case "number":
      return latexNumber(syntax.value);
    case "pi":
      return "\\pi";
    case "time":
      return "t";
    case "unary":
      return syntax.operator === "-"
        ? `-${following(syntax.operand, LEVEL.product)}`
        : `\\text{not }${operand(syntax.operand, LEVEL.sum)}`;
    case "binary":
      return binary(syntax);
    case "call":
      return call(syntax);
    case "element":
      return latexName(syntax.array + syntax.suffix, syntax.subscripts.map(latexSyntax));
    case "index":
    case "member":
      return word(syntax.word);
    case "sum":
      return `\\sum_{${word(syntax.index)}} ${following(syntax.body, LEVEL.product)}`;
    case "list":
      return bracketed(syntax.items.map(latexSyntax).join(", "));
    case "read":
      return "\\text{(data)}";
    default:
      return latexName(keyOf(syntax));
  }
}

const bracketed = (latex: string): string => `\\left(${latex}\\right)`;
const isCall = (syntax: Written, name: string): syntax is Of<"call"> => syntax.kind === "call" && syntax.name === name;

/** `new(...)` is a mark for the analysis, and no part of the mathematics. */
function unmarked(syntax: Written): Written {
  return isCall(syntax, "new") ? unmarked(syntax.args[0]) : syntax;
}

function endsInSum(syntax: Written): boolean {
  if (syntax.kind === "unary") return endsInSum(unmarked(syntax.operand));
  return syntax.kind === "binary"
    ? syntax.operator === "*" && endsInSum(unmarked(syntax.right))
    : syntax.kind === "sum";
}

function operand(syntax: Written, level: number): string {
  const latex = latexSyntax(syntax);
  return levelOf(unmarked(syntax)) < level || isCall(unmarked(syntax), "if") ? bracketed(latex) : latex;
}

/** An operand after a sign or a factor, where a minus of its own would be misread. */
function following(syntax: Written, level: number): string {
  const latex = operand(syntax, level);
  return latex.startsWith("-") ? bracketed(latex) : latex;
}

function binary({ operator, left, right }: Of<"binary">): string {
  if (operator === "/") return `\\frac{${latexSyntax(left)}}{${latexSyntax(right)}}`;
  const [leftLevel, rightLevel] = operandLevels(operator);
  // A sum sign reaches over all the factors that follow it.
  const isOpen = (operator === "*" || operator === "^") && endsInSum(unmarked(left));
  const first = isOpen ? bracketed(latexSyntax(left)) : operand(left, leftLevel);
  if (operator === "^") {
    const isScientific = unmarked(left).kind === "number" && first.includes("^");
    return `${isScientific ? bracketed(first) : first}^{${latexSyntax(right)}}`;
  }
  if (operator === "*") {
    const second = following(right, LEVEL.product);
    // Side by side, 2 and 3 would read as 23, 2 and a half as a mixed number, and two words as one.
    if (/^\d/.test(second) || (/\d$/.test(first) && second.startsWith("\\frac"))) return `${first} \\cdot ${second}`;
    const hasWord = /\\mathrm\{\w+\}$/.test(first) || /^\\(?:mathrm|text)\{/.test(second);
    return `${first}${hasWord ? " \\, " : " "}${second}`;
  }
  const isSum = operator === "+" || operator === "-";
  const second = isSum ? following(right, operator === "+" ? LEVEL.sum : rightLevel) : operand(right, rightLevel);
  return `${first} ${SIGNS[operator] ?? operator} ${second}`;
}

function call({ name, args }: Of<"call">): string {
  const parts = args.map(latexSyntax);
  const [a, b, c] = parts;
  switch (name) {
    case "new":
      return a;
    case "if":
      return `\\begin{cases} ${b} & \\text{if } ${a} \\\\ ${c} & \\text{otherwise} \\end{cases}`;
    case "sqrt":
      return `\\sqrt{${a}}`;
    case "abs":
      return `\\left|${a}\\right|`;
    case "floor":
      return `\\left\\lfloor ${a}\\right\\rfloor`;
    case "ceil":
      return `\\left\\lceil ${a}\\right\\rceil`;
    case "factorial":
      return `${bracketed(a)}!`;
    case "asin":
    case "acos":
    case "atan":
      return `\\arc${name.slice(1)}${bracketed(a)}`;
    case "log":
      return `\\ln${bracketed(a)}`;
    case "log10":
      return `\\log_{10}${bracketed(a)}`;
    case "mod":
      return `\\operatorname{mod}${bracketed(parts.join(", "))}`;
    default:
      return `\\${name}${bracketed(parts.join(", "))}`;
  }
}
