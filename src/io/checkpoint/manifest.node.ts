import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/diagnostic.ts";
import { canonical } from "../../run/canonical.ts";
import { unreadable } from "../files.node.ts";
import { within } from "../option-values.ts";
import { checkVersion } from "../version.ts";

export interface Manifest<S = object> {
  readonly format: "episweep-checkpoint";
  readonly version: 1;
  /** Kept, since a later release may cut the same study otherwise. */
  readonly tileSize: number;
  /** Into how many the latest sharded run was split. */
  readonly shards?: number;
  readonly study: S;
}

export const manifestPath = (folder: string): string => join(folder, "episweep-checkpoint.json");

/** Undefined where there is none, or a torn one: the tiles themselves say whose they are. */
export function readManifest<S>(folder: string, readStudy: (input: unknown) => S): Manifest<S> | undefined {
  const file = manifestPath(folder);
  let manifest: Manifest | null;
  try {
    manifest = JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError || ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return undefined;
    throw unreadable(file, error);
  }
  return within(file, () => {
    checkVersion("checkpoint", manifest?.version);
    if (manifest?.format !== "episweep-checkpoint" || !(Number.isInteger(manifest.tileSize) && manifest.tileSize > 0))
      throw new InputError({ code: "bad-checkpoint", message: "this is not the manifest of a checkpoint" });
    return { ...manifest, study: readStudy(manifest.study) };
  });
}

/** Of all that decides the numbers, and so not of the figure's options or of the order of flags. */
export function fingerprintOf({ study, tileSize }: Manifest): string {
  return createHash("sha256")
    .update(JSON.stringify(canonical({ ...study, figure: undefined, tileSize })))
    .digest("hex");
}

/** The settings in which two studies differ. */
export function differences(a: object, b: object): string[] {
  const text = (study: object, key: string): string => JSON.stringify(canonical(Reflect.get(study, key)));
  return Object.keys({ ...a, ...b }).filter((key) => key !== "figure" && text(a, key) !== text(b, key));
}
