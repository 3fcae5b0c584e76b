import type { Draft, Source } from "../draft.ts";
import { parseMatlab } from "./matlab-syntax.ts";
import { checkLength, readScript } from "./script.ts";

/** A script for ode45 or one of its kin, or its function of rates alone. */
export function readMatlab(source: Source): Draft {
  checkLength(source);
  return readScript(source, "matlab", parseMatlab(source));
}
