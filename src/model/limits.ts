/** What one input may hold. Each is well above real use, and is refused by name before it can cost time or memory. */
export const LIMITS = {
  /** Characters in a model file, with the values that it reads. */
  modelSize: 10_000_000,
  /** Characters in a name. */
  nameLength: 100,
  /** Brackets, signs and powers inside one another. */
  nesting: 100,
  /** Operations that wait on one another, definitions substituted: a sum of n terms is n deep. Bounds all recursion. */
  depth: 2400,
  /** Numbers, names and operations in a model, arrays written out. A definition counts once, however often it is used. */
  operations: 2_000_000,
  states: 2000,
  /** Members of one index, and elements of all arrays together. */
  members: 10_000,
  elements: 500_000,
  /** Each listed time, and each member of an index in a trigger, counts as one. */
  events: 10_000,
  /** Errors reported for one file. */
  errors: 100,
  /** Bytes in a table of scenarios or observations. */
  tableSize: 250_000_000,
  tableRows: 2_000_000,
  tableColumns: 2000,
} as const;

/** With more states than this, a model is read and solved by methods whose cost follows the number of its terms. */
export const LARGE_MODEL = 40;

/** Not `toLocaleString`, whose first call loads locale data. */
export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** The start of a refusal, the same for every limit. */
export function pastLimit(what: string, limit: number, unit: string): string {
  return `${what} is past the limit of ${withCommas(limit)} ${unit}`;
}

export const counted = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
