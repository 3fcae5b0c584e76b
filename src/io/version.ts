import { InputError } from "../model/diagnostic.ts";

/** Every stored format is at version 1. */
export function checkVersion(what: string, version: unknown): void {
  if (typeof version !== "number" || version <= 1) return;
  const message = `this ${what} has format version ${version}, from a later episweep`;
  throw new InputError({ code: "bad-study", message, fix: "update episweep" });
}
