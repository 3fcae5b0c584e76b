export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** The monic polynomial with these roots, highest power first. Complex roots come in conjugate pairs. */
export function polynomialOf(roots: readonly Complex[]): number[] {
  const times = (p: readonly number[], q: readonly number[]): number[] =>
    Array.from({ length: p.length + q.length - 1 }, (_, k) => q.reduce((sum, c, j) => sum + c * (p[k - j] ?? 0), 0));
  return roots
    .filter(({ im }) => im >= 0)
    .reduce((p, { re, im }) => times(p, im === 0 ? [1, -re] : [1, -2 * re, re * re + im * im]), [1]);
}

/** A difference this small beside its terms is rounding. */
const CANCELLED = 1e-13;

/** The Routh table, which ends early at a row that starts with zero: some root then has no negative real part. */
export function routhTable(polynomial: readonly number[]): number[][] {
  const rows = [0, 1].map((parity) => polynomial.filter((_, k) => k % 2 === parity)).filter((row) => row.length);
  while (rows.length < polynomial.length && rows[rows.length - 1][0] !== 0) {
    const [above, last] = rows.slice(-2);
    rows.push(
      above.slice(1).map((entry, k) => {
        const difference = entry - (above[0] / last[0]) * (last[k + 1] ?? 0);
        return Math.abs(difference) <= CANCELLED * Math.abs(entry) ? 0 : difference;
      }),
    );
  }
  return rows;
}

/** The number of roots with a positive real part, where the column has no zero. */
export const signChanges = (column: readonly number[]): number =>
  column.filter((entry, k) => k > 0 && entry > 0 !== column[k - 1] > 0).length;
