// The elements of an SBML file. The parser knows no entities but XML's own five, and fetches nothing.

import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { pastLimit } from "../../model/limits.ts";
import { refuse, type Source } from "../draft.ts";

export type Element = XmlElement;

/** Elements inside one another. Some programs write a sum of n terms n deep. */
export const DEEPEST = 500;

export const tagOf = ({ name }: Element): string => name.slice(name.indexOf(":") + 1);

export const childrenOf = (element: Element | undefined, tag?: string): Element[] =>
  (element?.children ?? []).filter(
    (child): child is Element => child instanceof XmlElement && (tag === undefined || tagOf(child) === tag),
  );

export const childOf = (element: Element | undefined, tag: string): Element | undefined => childrenOf(element, tag)[0];

/** The members of a `listOf...`, without its notes. */
export const listIn = (element: Element | undefined, plural: string): Element[] =>
  childrenOf(element, `listOf${plural}`)
    .flatMap((list) => childrenOf(list))
    .filter((child) => !["notes", "annotation"].includes(tagOf(child)));

/** What an element's `math` holds. Level 3 version 2 lets that be nothing. */
export const mathIn = (element: Element | undefined): Element | undefined => childrenOf(childOf(element, "math"))[0];

export const isSet = (element: Element | undefined, attribute: string, otherwise = false): boolean =>
  ["true", "1"].includes(element?.attributes[attribute]?.trim() ?? String(otherwise));

export function rootOf(source: Source): Element {
  const tooDeep = (at: number): never =>
    refuse(source, at, pastLimit("the file", DEEPEST, "levels of nesting"), undefined, "limit");
  let root: Element;
  try {
    // A declaration must come first, which in pasted text it may not. Blanks keep every offset.
    root = parseXml(
      source.text.replace(/<\?xml\s[^>]{0,200}>/, (declaration) => declaration.replace(/[^\r\n]/g, " ")),
      { includeOffsets: true },
    ).root as Element;
  } catch (error) {
    if (error instanceof RangeError) return tooDeep(0);
    if (!(error instanceof XmlError)) throw error;
    return refuse(
      source,
      error.pos,
      `this is not well-formed XML: ${error.message.replace(/ \(line[\s\S]*/, "")}`,
      undefined,
      "bad-xml",
    );
  }
  let level = [root];
  for (let depth = 0; level.length; depth++, level = level.flatMap((element) => childrenOf(element)))
    if (depth > DEEPEST) tooDeep(level[0].start);
  return root;
}
