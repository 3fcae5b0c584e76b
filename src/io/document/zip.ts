import { type Zippable, zipSync } from "fflate";

/** A zip holds local times, so a fixed local date gives the same bytes in every zone. */
export const zipped = (files: Zippable): Uint8Array => zipSync(files, { mtime: new Date(2000, 0, 1, 12) });
