/** These lead, for whoever reads the file. */
const LEADING = ["format", "version", "kind", "name", "distribution", "from", "mode", "to"];
const placeOf = (key: string): number => (LEADING.includes(key) ? LEADING.indexOf(key) : LEADING.length);

/** A study, or a part of one, with its keys in a fixed order: it is then the same text however it was put together. */
export function canonical<T>(value: T): T {
  if (Array.isArray(value)) return (typeof value[0] === "object" ? value.map(canonical) : value) as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).sort(([a], [b]) => placeOf(a) - placeOf(b) || (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, part]) => [key, canonical(part)])) as T;
}
