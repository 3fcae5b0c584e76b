import { quoted } from "../characters.ts";
import { OPERATOR_LEVEL } from "../precedence.ts";
import { closes, isSymbol, opens, type Token } from "./lexer.ts";
import { touches } from "./literals.ts";
import { joined, type Report } from "./report.ts";

/** Gathers the products of one expression that were written side by side, to offer one corrected line. */
export class MissingStars {
  private readonly tokens: readonly Token[];
  private readonly gaps = new Set<number>();
  private readonly runs = new Map<number, readonly string[]>();

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  before(at: number): void {
    this.gaps.add(at);
  }

  within(at: number, factors: readonly string[]): void {
    this.runs.set(at, factors);
  }

  report(report: Report): void {
    const { tokens, gaps, runs } = this;
    const at = tokens.findIndex((_, i) => runs.has(i) || gaps.has(i + 1));
    if (at < 0) return;
    const { span } = tokens[at];
    const typed = quoted(report.textAt(span));
    // Nothing says whether a/bc divides by c, so the fix must not settle it silently.
    const isDivisor = tokens.some((token, i) => isSymbol(token, "/", "^") && (runs.has(i + 1) || gaps.has(i + 2)));
    const fix =
      this.otherSlip() ??
      `write ${this.corrected()}${isDivisor ? ", with parentheses around any product that is a divisor or an exponent" : ""}`;
    if (runs.has(at))
      report.error("missing-star", span, `unknown name ${typed}: a product needs * between its factors`, fix);
    else {
      const next = tokens[at + 1].span;
      const message = `an operator is missing between ${typed} and ${quoted(report.textAt(next))}`;
      report.error("missing-star", joined(span, next), message, fix);
    }
  }

  /** What was meant where that was surely no product. */
  private otherSlip(): string | undefined {
    for (const at of this.gaps) {
      const [left, right] = this.tokens.slice(at - 1, at + 1);
      if (left.kind !== "number") continue;
      if (right.kind === "name" && /^(_\d+)+(e\d*)?$/i.test(right.text) && touches(left, right))
        return `write the number without underscores, as ${left.text}${right.text.replaceAll("_", "")}`;
      if (right.kind === "number")
        return this.tokens.slice(0, at).some((token) => isSymbol(token, "["))
          ? "separate a list with commas, and give its name an index, as in risk[v] = [1, 0.3]"
          : "put an operator between the two numbers, or join them into one";
    }
    return undefined;
  }

  private corrected(): string {
    const { tokens } = this;
    const pieces = tokens.map((token, i) => {
      const { kind, text } = token;
      const previous = tokens[i - 1];
      if (kind === "superscript") return `^${text}`;
      if (kind !== "symbol" || opens(token))
        return (this.gaps.has(i) ? "*" : "") + (this.runs.get(i)?.join("*") ?? text);
      if (text === "," || text === "not") return `${text} `;
      const isInfix = previous && (previous.kind !== "symbol" || closes(previous) || previous.text === "%");
      return isInfix && Object.hasOwn(OPERATOR_LEVEL, text) && !"*/^".includes(text) ? ` ${text} ` : text;
    });
    return pieces.join("");
  }
}
