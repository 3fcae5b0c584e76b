import { quoted } from "../characters.ts";
import type { Span } from "../syntax.ts";
import { closes, isSymbol, type Token } from "./lexer.ts";
import { touches } from "./literals.ts";
import { joined, type Report } from "./report.ts";

const CLOSING: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const ADVICE = new Map([
  ["%", "start a comment with #, and write mod(a, b) for a remainder"],
  ["=", "write one equation a line, and == to compare"],
  ["'", "a rate cannot be used in an expression: give its right side a name, and use that"],
  ["\\", "write LaTeX commands plainly: beta for \\beta, (a)/(b) for \\frac{a}{b}"],
  [".", "write * for a product"],
  [";", "in brackets, separate with commas and write decimals with a point"],
  ["&", "write and"],
  ["|", "write abs(x) for |x|, and or between conditions"],
  ["!", "write not"],
  ["√", "write sqrt(...)"],
  ["?", "if it stands for a Greek letter that was lost in saving, spell the letter out or save as UTF-8"],
]);

/** A position in a statement's tokens, which can say what is wrong with the token there. */
export class Cursor {
  readonly tokens: readonly Token[];
  at = 0;
  private readonly report: Report;
  private readonly before: Span;

  /** `before` is what precedes the tokens, to point at where there are none. */
  constructor(tokens: readonly Token[], before: Span, report: Report) {
    this.tokens = tokens;
    this.before = before;
    this.report = report;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  get lastSpan(): Span {
    return this.peek(-1)?.span ?? this.before;
  }

  next(): Token {
    const token = this.peek() ?? this.unexpected();
    this.at++;
    return token;
  }

  accept(symbol: string): boolean {
    const found = isSymbol(this.peek(), symbol);
    if (found) this.at++;
    return found;
  }

  close(opening: Token): void {
    const closing = CLOSING[opening.text];
    if (this.accept(closing)) return;
    if (this.peek() && !closes(this.peek())) this.unexpected();
    this.report.abandon(
      "unclosed-bracket",
      opening.span,
      `this ${opening.text} is never closed`,
      `add the missing ${closing}`,
    );
  }

  end(): void {
    if (this.peek()) this.unexpected();
  }

  /** Digits on both sides of the comma at `tokens[at]`, which may then be meant as a decimal mark. */
  numberAround(at: number): { text: string; span: Span } | undefined {
    const [left, comma, right] = [-1, 0, 1].map((offset) => this.tokens[at + offset]);
    if (!isSymbol(comma, ",") || left?.kind !== "number" || right?.kind !== "number") return undefined;
    if (!touches(left, comma) || !touches(comma, right) || /\D/.test(left.text) || right.text.includes("."))
      return undefined;
    return { text: `${left.text},${right.text}`, span: joined(left.span, right.span) };
  }

  refuseDecimalComma(at: number): void {
    const number = this.numberAround(at);
    if (!number) return;
    const { text, span } = number;
    const whole = /^[1-9]\d{0,2},\d{3}$/.test(text) ? ` or ${text.replace(",", "")}` : "";
    const fix = `write ${text.replace(",", ".")}${whole} for one number, or put a space after the comma for two`;
    this.report.abandon(
      "comma-in-brackets",
      span,
      `in brackets a comma always separates, so ${text} is not one number`,
      fix,
    );
  }

  unexpected(): never {
    const token = this.peek();
    if (!token) {
      const message = `something is missing after ${quoted(this.report.textAt(this.lastSpan))}`;
      this.report.abandon("syntax", this.lastSpan, message, "add a number or a name");
    }
    this.refuseDecimalComma(this.at);
    const { kind, text, span } = token;
    if (kind === "stray") {
      const code = `U+${(text.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}`;
      const shown = /[\p{C}\p{M}]/u.test(text) ? code : `"${text}" (${code})`;
      const fix = ADVICE.get(text) ?? "remove it, or type what it stands for";
      this.report.abandon("bad-character", span, `the character ${shown} has no meaning in a model`, fix);
    }
    this.report.abandon("syntax", span, `unexpected ${quoted(this.report.textAt(span))}`, ADVICE.get(text));
  }
}
