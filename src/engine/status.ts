/** A status column holds indices into this list. The later a status, the worse; from `no-dfe` on there is no value. */
export const STATUSES = ["ok", "frozen", "unstable", "negative", "no-dfe", "failed", "invalid"] as const;
export type Status = (typeof STATUSES)[number];

/** The `regime` metric holds indices into this list. */
export const REGIMES = ["disease-free", "bistable", "endemic", "oscillating", "outbreak"] as const;
export type Regime = (typeof REGIMES)[number];

export type Stability = "stable" | "unstable" | "neutral";

export const statusCode = (status: Status): number => STATUSES.indexOf(status);
