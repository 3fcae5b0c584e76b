/** SBML has time in seconds alone. A year is the Julian one, and a month a twelfth of it. */
export const SECONDS: ReadonlyMap<string, number> = new Map(
  Object.entries({ second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800, month: 2_629_800, year: 31_557_600 }),
);
