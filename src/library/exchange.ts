import type { Imported, ImportOptions } from "../exchange/import.ts";

/** A model file from the text or bytes of SBML, LaTeX, R, Python or MATLAB. Code is parsed, and never run. */
export const importModel = async (source: string | Uint8Array, options?: ImportOptions): Promise<Imported> =>
  (await import("../exchange/import.ts")).importModel(source, options);
