import * as v from "valibot";
import { readStudy } from "../../src/io/study-file.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import type { Axis, SweepStudy } from "../../src/sweep/study.ts";

/** One cell of a sweep: a value for each varied name. */
export type Point = readonly { readonly name: string; readonly value: number }[];

/** The cell that is being looked at, and how. */
export interface Selection {
  readonly point: Point;
  readonly until?: number;
  readonly only?: readonly string[];
  readonly phase?: readonly string[];
  readonly logY?: boolean;
}

/**
 * Everything that the address holds. A new optional key leaves old links as they are;
 * any other change needs a new version in link.ts.
 */
export interface Session {
  /** Its model is the last text that had no errors. */
  readonly study: SweepStudy;
  /** The editor's text, while that has errors. */
  readonly draft?: string;
  /** The axes before each zoom, the latest last. */
  readonly zoomedFrom?: readonly (readonly Axis[])[];
  readonly selection?: Selection;
}

const names = v.optional(v.array(v.string()));
const schema = v.strictObject({
  study: v.unknown(),
  draft: v.optional(v.string()),
  zoomedFrom: v.optional(v.array(v.unknown())),
  selection: v.optional(
    v.strictObject({
      point: v.array(v.strictObject({ name: v.string(), value: v.number() })),
      until: v.optional(v.number()),
      only: names,
      phase: names,
      logY: v.optional(v.boolean()),
    }),
  ),
});

/** Checks the shape of a session from outside. */
export function readSession(input: unknown): Session {
  if (!v.is(schema, input) || readStudy(input.study).kind !== "sweep") {
    throw new InputError({ code: "bad-link", message: "this link holds settings that this episweep does not know" });
  }
  const session = input as Session;
  for (const axes of session.zoomedFrom ?? []) readStudy({ ...session.study, axes });
  return session;
}
