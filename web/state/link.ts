// A session as the fragment of an address: "#v1=", then its JSON, in zlib format, in URL-safe base 64.
import { zlibSync } from "fflate";
import { base64 } from "../../src/figure/scene/svg.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { pastLimit } from "../../src/model/limits.ts";
import { readSession, type Session } from "./session.ts";

const VERSION = 1;
/** Characters. Safari, the strictest browser, takes about 80,000. */
export const LINK_LIMIT = 64_000;
/** Bytes: a short link can unpack to a thousand times its size. */
const CONTENT_LIMIT = 1_000_000;

/** Undefined where the session is too large for a link. */
export function writeLink(session: Session): string | undefined {
  if ((session.study.table?.columns[0]?.values.length ?? 0) > CONTENT_LIMIT / 2) return undefined;
  const json = new TextEncoder().encode(JSON.stringify(session));
  if (json.length > CONTENT_LIMIT) return undefined;
  const packed = base64(zlibSync(json)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const link = `#v${VERSION}=${packed}`;
  return link.length <= LINK_LIMIT ? link : undefined;
}

function refuse(code: string, message: string, fix = "ask for the study file instead"): never {
  throw new InputError({ code, message, fix });
}

/** By the browser's own inflater, which verifies the checksum and can be stopped at the limit. */
async function unpack(packed: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; ; ) {
    const { done, value } = await reader.read();
    if (done) return JSON.parse(await new Blob(parts).text());
    size += value.length;
    if (size > CONTENT_LIMIT) refuse("limit", pastLimit("this link's content", CONTENT_LIMIT, "bytes"));
    parts.push(value);
  }
}

export async function readLink(fragment: string): Promise<Session> {
  if (fragment.length > LINK_LIMIT) refuse("limit", pastLimit("this link's length", LINK_LIMIT, "characters"));
  const [, version, packed] = /^#v(\d+)=(.*)$/s.exec(fragment) ?? refuse("bad-link", "this link holds no study");
  if (Number(version) !== VERSION)
    refuse("bad-link", `this link has format version ${version}, from a later episweep`, "update episweep");
  const content = await unpack(packed).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    return refuse("bad-link", "this link is damaged or cut short", "copy the whole of it, or ask for the study file");
  });
  return readSession(content);
}
