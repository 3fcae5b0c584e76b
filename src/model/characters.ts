const INVISIBLE = /[\u200b-\u200f\u202a-\u202e\u2060\u2061\u2066-\u2069\ufeff]|\p{Variation_Selector}/u;

const LOOKALIKES = new Map(
  Object.entries({
    "-": "−‐‑‒–—―﹣",
    "'": "′’‘´`ʹʼ",
    "*": "∗⋆\u2062",
    "·": "⋅∙•\u0387",
    "×": "⨯✕",
    "/": "÷∕⁄",
    "^": "ˆ",
    "≤": "⩽≦",
    "≥": "⩾≧",
    d: "∂ⅆ",
    h: "ℎ",
    l: "ℓ",
    R: "ℛℜℝ",
    α: "ɑ",
    ε: "ϵɛ",
    μ: "\u00b5",
    φ: "ϕɸ",
    Δ: "\u2206",
    Θ: "ϴ",
    Π: "∏",
    Ω: "\u2126",
  }).flatMap(([plain, forms]) => [...forms].map((form): [string, string] => [form, plain])),
);

/** Each style of mathematical Greek is 58 characters long and ends in these, which NFKC would merge with others. */
const GREEK_VARIANTS = "εϑϰφϱϖ";
const GREEK_STYLES = { first: 0x1d6a8, last: 0x1d7c9, length: 58 };
const STYLED = /[\u{1d400}-\u{1d7ff}\uff01-\uff5eℂℊ-ℍℐ-ℒℕℙℚℤℬ-ℱℳℴ]/u;

/** One character without its typography; empty if it is invisible. Sub- and superscripts mean something, and stay. */
export function plainCharacter(character: string): string {
  const code = character.codePointAt(0) as number;
  if (code >= 32 && code < 96) return character;
  if (INVISIBLE.test(character)) return "";
  if (/\s/.test(character)) return " ";
  if (code >= GREEK_STYLES.first && code <= GREEK_STYLES.last) {
    const variant = ((code - GREEK_STYLES.first) % GREEK_STYLES.length) - (GREEK_STYLES.length - GREEK_VARIANTS.length);
    if (variant >= 0) return GREEK_VARIANTS[variant];
  }
  const plain = STYLED.test(character) ? character.normalize("NFKC") : character;
  return LOOKALIKES.get(plain) ?? plain;
}

export function plainText(text: string): string {
  return text.replace(/[^ -_a-~]/gu, plainCharacter);
}

export const SUPERSCRIPT = "[⁺⁻]?[⁰¹²³⁴-⁹]+";

/** `⁻⁵` as `-5`. */
export function fromSuperscript(text: string): string {
  return text.normalize("NFKC").replace("−", "-");
}

/** A user's text for a message: short, and with nothing in it that a terminal would obey. */
export function quoted(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, " ")}"`;
}
