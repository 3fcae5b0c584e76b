// The zip of a Word file: Open Packaging Conventions, ECMA-376 part 2.

import { utf8 } from "../../../figure/formats/bytes.ts";
import type { Document } from "../blocks.ts";
import { zipped } from "../zip.ts";
import { body, imageName } from "./body.ts";
import { STYLE_SHEET } from "./styles.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:m="${SCHEMAS}/officeDocument/2006/math" xmlns:r="${RELATIONS}"`;

/** Without the first, Word opens the file in its mode for Word 2007. */
const SETTINGS = [
  '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>',
  '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr>',
].join("");

const xml = (tag: string, namespaces: string, content: string): Uint8Array =>
  utf8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${tag} ${namespaces}>${content}</${tag}>`);

const relationships = (all: readonly (readonly [id: string, type: string, target: string])[]): Uint8Array =>
  xml(
    "Relationships",
    `xmlns="${SCHEMAS}/package/2006/relationships"`,
    all.map(([id, type, to]) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${to}"/>`).join(""),
  );

const override = (part: string, type = part): string =>
  `<Override PartName="/word/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${type}+xml"/>`;

const CONTENT_TYPES = [
  '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
  '<Default Extension="xml" ContentType="application/xml"/>',
  '<Default Extension="png" ContentType="image/png"/>',
  override("document", "document.main"),
  override("styles"),
  override("settings"),
].join("");

/** `images` has a PNG for each figure, in order. */
export function writeDocx(content: Document, images: readonly Uint8Array[]): Uint8Array {
  const path = (k: number): string => `media/${imageName(k + 1)}.png`;
  const parts = {
    "[Content_Types].xml": xml("Types", `xmlns="${SCHEMAS}/package/2006/content-types"`, CONTENT_TYPES),
    "_rels/.rels": relationships([["document", "officeDocument", "word/document.xml"]]),
    "word/_rels/document.xml.rels": relationships([
      ["styles", "styles", "styles.xml"],
      ["settings", "settings", "settings.xml"],
      ...images.map((_, k) => [imageName(k + 1), "image", path(k)] as const),
    ]),
    "word/document.xml": xml("w:document", NAMESPACES, body(content)),
    "word/styles.xml": xml("w:styles", NAMESPACES, STYLE_SHEET),
    "word/settings.xml": xml("w:settings", NAMESPACES, SETTINGS),
    ...Object.fromEntries(images.map((image, k) => [`word/${path(k)}`, image])),
  };
  return zipped(parts);
}
