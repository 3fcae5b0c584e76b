import type { Draft, Source } from "../draft.ts";
import { odinBlocks, readOdin } from "./odin.ts";
import { parseR } from "./r-syntax.ts";
import { checkLength, readScript } from "./script.ts";

/** A script for deSolve, or a model in odin or odin2. */
export function readR(source: Source): Draft {
  checkLength(source);
  const script = parseR(source);
  const blocks = odinBlocks(script);
  return blocks.length ? readOdin(source, script, blocks) : readScript(source, "r", script);
}
