// pdfLaTeX stops at a letter that its default fonts lack. Such text is written twice: as typed, for the engines and the
// packages that can set it, and in plain letters for the rest.

/** Latin letters with an accent that the default encoding builds: all below U+0180 but the ogonek's. */
const isBuilt = (letter: string): boolean => letter < "\u0180" && /^[A-Za-z](?!\u0328).$/.test(letter.normalize("NFD"));
const ALSO_SET = "ßÆæØøŁłŒœı¡¿£§©®°µ¶½¼¾÷–—‘’“”…•†‡‰€\u00a0";

const CYRILLIC = new Map(
  [..."абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў"].map((letter, k) => [
    letter,
    "a b v g d e e zh z i i k l m n o p r s t u f kh ts ch sh shch  y  e iu ia i i ie g u".split(" ")[k],
  ]),
);
const OTHERS = new Map(Object.entries({ đ: "d", ð: "d", þ: "th", ħ: "h", ŋ: "ng", "«": "``", "»": "''", "„": "``" }));

function plain(letter: string): string {
  const small = letter.toLowerCase();
  const spelled = CYRILLIC.get(small) ?? OTHERS.get(small) ?? /^[a-z]+/.exec(small.normalize("NFKD"))?.[0] ?? "?";
  return small === letter ? spelled : spelled.replace(/^./, (first) => first.toUpperCase());
}

const MACROS = [
  "% Where the fonts lack a letter, its word is set in plain ones. XeLaTeX and LuaLaTeX set it as typed.",
  "\\providecommand{\\typedor}[2]{\\ifdefined\\Umathchar #1\\else #2\\fi}",
  "\\providecommand{\\cyrillicor}[2]{\\ifdefined\\cyra #1\\else\\typedor{#1}{#2}\\fi}",
].join("\n");

export function forAnyEngine(latex: string): string {
  const isSet = (letter: string): boolean => isBuilt(letter) || ALSO_SET.includes(letter);
  const guarded = latex.normalize("NFC").replace(/^%.*|\P{ASCII}+/gmu, (text) => {
    if (text.startsWith("%") || [...text].every(isSet)) return text;
    const macro = [...text.toLowerCase()].every((letter) => CYRILLIC.has(letter)) ? "cyrillicor" : "typedor";
    return `\\${macro}{${text}}{${[...text].map((letter) => (isSet(letter) ? letter : plain(letter))).join("")}}`;
  });
  return guarded === latex.normalize("NFC") ? guarded : `${MACROS}\n${guarded}`;
}
