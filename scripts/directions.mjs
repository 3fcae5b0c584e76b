// Searches for the Sobol' direction numbers and writes src/analysis/statistics/choices.json. Dimension by dimension it
// keeps the candidate whose pairs with all earlier dimensions have the lowest t-values. Seeded results depend on that
// file, so a change to it needs a new version of the study format.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const DIMENSIONS = 128;
const CANDIDATES = 256;
/** Nets of 2^m points. */
const SIZES = [14, 12, 10, 8, 6, 13, 11, 9, 7, 5, 4];

const folder = new URL("../src/studies/sensitivity/design/", import.meta.url);
const { outputFiles } = await build({
  entryPoints: [new URL("sequence.ts", folder).pathname],
  bundle: true,
  format: "esm",
  write: false,
});
const { directionsOf } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

/** Row r of the generator matrix says which bits of the index make digit r. */
const rowsOf = (directions) =>
  Int32Array.from({ length: 16 }, (_, r) => directions.reduce((row, word, k) => row | (((word >> r) & 1) << k), 0));

const basis = new Int32Array(32);

function isIndependent(row) {
  for (let left = row; left; left ^= basis[Math.clz32(left)]) {
    if (basis[Math.clz32(left)]) continue;
    basis[Math.clz32(left)] = left;
    return true;
  }
  return false;
}

function tValue(a, b, m) {
  const mask = (1 << m) - 1;
  let strength = m;
  for (let taken = 1; taken < strength; taken++) {
    for (let k = 32 - m; k < 32; k++) basis[k] = 0;
    for (let r = 0; r < taken; r++) isIndependent(a[r] & mask);
    let more = 0;
    while (taken + more < strength && isIndependent(b[more] & mask)) more++;
    strength = taken + more;
  }
  return m - strength;
}

const chosen = [];
const choices = [];
for (let dimension = 0; dimension < DIMENSIONS; dimension++) {
  let best = { cost: Number.POSITIVE_INFINITY };
  for (let choice = 0; choice < CANDIDATES; choice++) {
    const rows = rowsOf(directionsOf(dimension, choice));
    let cost = 0;
    // The variance bound of a net grows as 4^t.
    for (const m of SIZES)
      for (let k = 0; k < dimension && cost < best.cost; k++) cost += 1 << (2 * tValue(rows, chosen[k], m));
    if (cost < best.cost) best = { cost, choice, rows };
  }
  chosen.push(best.rows);
  choices.push(best.choice);
}
writeFileSync(new URL("choices.json", folder), `${JSON.stringify(choices)}\n`);
