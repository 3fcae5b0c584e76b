import * as v from "valibot";
import type { Validators } from "./option.ts";

// Each by name, so that a bundler can leave the others out.
export const VALIDATORS: Validators = {
  array: v.array,
  boolean: v.boolean,
  custom: v.custom,
  lazy: v.lazy,
  literal: v.literal,
  nullable: v.nullable,
  number: v.number,
  optional: v.optional,
  picklist: v.picklist,
  strictObject: v.strictObject,
  strictTuple: v.strictTuple,
  string: v.string,
  variant: v.variant,
};
