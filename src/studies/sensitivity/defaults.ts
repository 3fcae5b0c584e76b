export const DEFAULT_SAMPLES = { prcc: 10_000, sobol: 16_384, morris: 1024 } as const;
export const DEFAULT_SEED = 1;
