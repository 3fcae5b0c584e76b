import { plainText } from "./characters.ts";

const SMALL = "αβγδεζηθικλμνξοπρστυφχψω";
const SPELLED =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega";

const LETTERS = new Map<string, string>([
  ...SPELLED.split(" ").flatMap((name, i): [string, string][] => [
    [name, SMALL[i]],
    [name[0].toUpperCase() + name.slice(1), SMALL[i].toUpperCase()],
  ]),
  ["varpi", "ϖ"],
  ["varrho", "ϱ"],
  ["vartheta", "ϑ"],
  ["varkappa", "ϰ"],
  ["varsigma", "ς"],
]);
const SPELLINGS = new Map([...LETTERS].map(([name, letter]) => [letter, name]));

/** The letter that a name spells, if it spells one. */
export function greekLetter(spelled: string): string | undefined {
  return LETTERS.get(spelled);
}

/** The one form of a name however it was typed: `γ₁` is `gamma1`, `βₕ` and `β_{h}` are `beta_h`, `𝐼 (0)` is `I(0)`. */
export function spelledName(text: string): string {
  if (/^\w*$/.test(text)) return text;
  return plainText(text)
    .trim()
    .normalize("NFC")
    .replace(/_\{([\p{L}\p{N}_]+)\}/gu, "_$1")
    .replace(/_?([ₐ-ₜᵢ-ᵪⱼ]+)/g, (_, letters: string) => `_${letters.normalize("NFKC")}`)
    .replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"))
    .replace(/\p{Script=Greek}/gu, (letter) => SPELLINGS.get(letter) ?? letter)
    .replace(/ ?\[.*\]/, (subscripts) => subscripts.replaceAll(" ", ""))
    .replace(/ ?\( ?0 ?\)$/, "(0)");
}

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[_ ()]/g, "");
  const typed = bare(name);
  const allowed = typed.length < 2 ? 0 : Math.max(1, Math.min(3, Math.floor((typed.length + 1) / 3)));
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const other = bare(candidate);
    if (Math.abs(other.length - typed.length) > allowed) continue;
    const edits = editDistance(typed, other, allowed);
    if (edits > allowed) continue;
    // Among equals, the one that also agrees in case and underscores.
    const score = edits + editDistance(name, candidate, 9) / 100;
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours; `most + 1` once it is sure to be more than `most`. */
function editDistance(a: string, b: string, most: number): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + 1);
    }
    if (row.every((edits) => edits > most)) return most + 1;
    [before, previous] = [previous, row];
  }
  return previous[b.length];
}

/** Of the definition that stands for a state's rate where a right side names it. No name of the user's has a prime. */
export const rateName = (state: string): string => `${state}'`;
export const isRateName = (name: string): boolean => name.endsWith("'");
