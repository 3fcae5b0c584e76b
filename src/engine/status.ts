/** A status column holds indices into this list. They are released, so a new status goes at the end. */
export const STATUSES = [
  "ok",
  "frozen",
  "unstable",
  "negative",
  "no-dfe",
  "failed",
  "invalid",
  "shares",
  "doubtful",
  "no-cycle",
  "partial",
] as const;
export type Status = (typeof STATUSES)[number];

/** The `regime` metric holds indices into this list. They are released too. */
export const REGIMES = ["disease-free", "bistable", "endemic", "oscillating", "outbreak", "collapse"] as const;
export type Regime = (typeof REGIMES)[number];

export type Stability = "stable" | "unstable" | "neutral";

export const statusCode = (status: Status): number => STATUSES.indexOf(status);

/** From the mildest to the worst. */
export const WITH_VALUE: readonly Status[] = ["ok", "frozen", "shares", "unstable", "doubtful", "negative", "partial"];
export const WITHOUT_VALUE: readonly Status[] = ["no-cycle", "no-dfe", "failed", "invalid"];

/** For each status code, a number that is larger for a worse status. */
export const SEVERITY = Uint8Array.from(STATUSES, (status) => [...WITH_VALUE, ...WITHOUT_VALUE].indexOf(status));

export const hasValue = (code: number): boolean => SEVERITY[code] < WITH_VALUE.length;
