import { InputError } from "../model/diagnostic.ts";

export function checkVersion(what: string, version: unknown, latest = 1): void {
  if (typeof version !== "number" || version <= latest) return;
  const message = `this ${what} has format version ${version}, from a later episweep`;
  throw new InputError({ code: "bad-study", message, fix: "update episweep" });
}
