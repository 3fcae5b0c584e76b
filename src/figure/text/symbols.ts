import { arrayOf, scaledBy, subscriptsOf } from "../../model/elements.ts";
import { greekLetter } from "../../model/names.ts";
import { type Label, label, type Run, tidy } from "./runs.ts";

/** As in print: Latin and small Greek letters lean; capital Greek letters and words stand. */
function letters(spelled: string): Run {
  const text = greekLetter(spelled) ?? spelled;
  return /^(?:\p{L}|[A-Z]\p{L})$/u.test(text) && !/[Α-Ω]/.test(text) ? { text, face: "italic" } : { text };
}

const isLetter = (spelled: string): boolean => greekLetter(spelled) !== undefined || /^\p{L}$/u.test(spelled);

/** A model's name as a paper prints it: `zeta_se`, `gamma1` and `wE` get their subscripts, and `I(0)` its bracket. */
export function symbol(name: string): Label {
  if (name.endsWith("(0)")) return label(symbol(name.slice(0, -3)), "(0)");
  const scaled = scaledBy(name);
  if (scaled) return label("×", symbol(scaled));
  const [, base, index] = /^(\p{L}+?)(?:_|(?=\d)|(?<=\p{Ll})(?=[A-Z]$))(.+)$/u.exec(arrayOf(name)) ?? [];
  const [head, own] = base !== undefined && isLetter(base) ? [base, index.split("_")] : [arrayOf(name), []];
  const subscript = [...own, ...subscriptsOf(name)].map((part) => greekLetter(part) ?? part);
  return subscript.length ? [letters(head), { text: subscript.join(","), script: "sub" }] : [letters(head)];
}

function formula(source: string, script?: Run["script"]): Label {
  const tokens = source.matchAll(/([_^])(?:\{([^}]*)\}|(-?[\p{L}\d]+|.))|\\?(\p{L}+)|(.)/gu);
  return [...tokens].flatMap(([, mark, braced, bare, word, other]): Label => {
    if (mark) return formula(braced ?? bare, mark === "_" ? "sub" : "sup");
    return [{ ...(word ? letters(word) : { text: other === "-" ? "−" : other }), script }];
  });
}

/** A user's own text. Only what stands between dollar signs is read as symbols, and prices are left alone. */
export function userText(source: string): Label {
  const parts = tidy(source)
    .trim()
    .split(/\$([^$ ](?:[^$]*[^$ ])?)\$(?!\d)/);
  return label(...parts.map((part, i) => (i % 2 ? formula(part) : part)));
}
