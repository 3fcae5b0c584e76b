import { InputError } from "../../src/model/diagnostic.ts";
import { pastLimit } from "../../src/model/limits.ts";

export function checkSize({ name, size }: File, limit: number): void {
  if (size > limit) throw new InputError({ code: "limit", file: name, message: pastLimit("its size", limit, "bytes") });
}
