import { version } from "../../package.json";
import { InputError } from "../model/diagnostic.ts";
import { canonical } from "../run/canonical.ts";
import { utf8 } from "./formats/bytes.ts";
import { chunk, PNG_SIGNATURE, readChunks } from "./formats/chunks.ts";

export const GENERATOR = `episweep ${version}`;

/** An iTXt chunk's keyword, then: not compressed, no language, no translated keyword. */
const TEXT_HEADER = utf8("episweep\0\0\0\0\0");

/** JSON that needs no escaping in XML, since every character that would is already a JSON escape. */
function record(study: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify({ generator: GENERATOR, study: canonical(study) }).replace(/[<>&\ufffe\uffff]/g, escaped);
}

export const studyElement = (study: object): string => `<metadata id="episweep">${record(study)}</metadata>`;

export const studyChunk = (study: object): Uint8Array => chunk("iTXt", TEXT_HEADER, utf8(record(study)));

const startsWith = (bytes: Uint8Array, start: Uint8Array): boolean => start.every((byte, i) => bytes[i] === byte);

function damaged(): InputError {
  return new InputError({
    code: "damaged-figure",
    message: "the study embedded in this figure is damaged",
    fix: "use the file as episweep wrote it",
  });
}

function fromPng(bytes: Uint8Array): string | undefined {
  for (const { type, data, intact } of readChunks(bytes)) {
    if (type !== "iTXt" || !startsWith(data, TEXT_HEADER)) continue;
    if (!intact) throw damaged();
    return new TextDecoder().decode(data.subarray(TEXT_HEADER.length));
  }
  return undefined;
}

function fromSvg(bytes: Uint8Array): string | undefined {
  const content = /<metadata\s[^<>]*id="episweep"[^<>]*>([^<]*)/.exec(new TextDecoder().decode(bytes))?.[1];
  // An editor that saves the file again may escape the quotes.
  return content?.replaceAll("&quot;", '"').replaceAll("&apos;", "'");
}

/** The study in an SVG or PNG that episweep wrote. It is still to be validated. */
export function readEmbeddedStudy(bytes: Uint8Array): unknown {
  const json = startsWith(bytes, PNG_SIGNATURE) ? fromPng(bytes) : fromSvg(bytes);
  if (json === undefined) {
    throw new InputError({
      code: "no-embedded-study",
      message: "this file holds no episweep study",
      fix: "use an SVG or PNG as episweep wrote it: editors and optimisers may drop the study",
    });
  }
  let study: unknown;
  try {
    ({ study } = JSON.parse(json));
  } catch {
    throw damaged();
  }
  if (study === undefined) throw damaged();
  return study;
}
