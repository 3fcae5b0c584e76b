import type { Draft, Source } from "../draft.ts";
import { parsePython } from "./python-syntax.ts";
import { checkLength, readScript } from "./script.ts";

/** A script for SciPy's odeint or solve_ivp, or its function of rates alone. */
export function readPython(source: Source): Draft {
  checkLength(source);
  return readScript(source, "python", parsePython(source));
}
