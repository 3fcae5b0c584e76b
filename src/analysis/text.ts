// Numbers and tables as plain text.

export function short(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 10 ** digits);
  return plain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** Rows as indented columns: the first to the left, the others to the right. */
export function aligned(rows: readonly (readonly string[])[], indent = "    "): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [k, text] of row.entries()) widths[k] = Math.max(widths[k] ?? 0, text.length);
  return rows.map((row) =>
    (indent + row.map((text, k) => (k ? text.padStart(widths[k]) : text.padEnd(widths[k]))).join("  ")).trimEnd(),
  );
}
