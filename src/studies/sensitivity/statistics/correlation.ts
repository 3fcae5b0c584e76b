import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** Rows whose columns all stay in the cache together. */
const BLOCK = 512;
/** A share of variance below this is rounding. */
const NOTHING = 1e-11;

/** Adds the products of one column with four others, which saves most of the loads. */
function addProducts(block: Float64Array, i: number, j: number, sums: Float64Array): void {
  const own = i * BLOCK;
  const other = j * BLOCK;
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let k = 0; k < BLOCK; k++) {
    const x = block[own + k];
    a += x * block[other + k];
    b += x * block[other + BLOCK + k];
    c += x * block[other + 2 * BLOCK + k];
    d += x * block[other + 3 * BLOCK + k];
  }
  sums[j] += a;
  sums[j + 1] += b;
  sums[j + 2] += c;
  sums[j + 3] += d;
}

function centre(ranks: Int32Array | Float64Array, first: number, into: Float64Array): void {
  const mean = (ranks.length - 1) / 2;
  const count = Math.min(BLOCK, ranks.length - first);
  for (let k = 0; k < count; k++) into[k] = ranks[first + k] - mean;
  into.fill(0, count, BLOCK);
}

/** The correlations of columns of ranks from 0, none of them constant. */
export function rankCorrelations(columns: readonly (Int32Array | Float64Array)[]): number[][] {
  const size = columns.length;
  const block = new Float64Array((size + 3) * BLOCK);
  const parts = columns.map((_, i) => block.subarray(i * BLOCK));
  const sums = columns.map(() => new Float64Array(size + 3));
  for (let first = 0; first < columns[0].length; first += BLOCK) {
    for (let i = 0; i < size; i++) centre(columns[i], first, parts[i]);
    for (let i = 0; i < size; i++) for (let j = i; j < size; j += 4) addProducts(block, i, j, sums[i]);
  }
  return sums.map((_, i) =>
    sums.map((_row, j) => sums[Math.min(i, j)][Math.max(i, j)] / Math.sqrt(sums[i][i] * sums[j][j])),
  );
}

export interface Regression {
  /** Of each input with the response, given the other inputs. Null where those determine either of the two. */
  readonly partial: readonly (number | null)[];
  /** How many of the inputs are independent. */
  readonly rank: number;
  /** The share of the response's variance. */
  readonly explained: number;
}

/** From a correlation matrix whose last column is the response's. */
export function regress(correlations: readonly number[][]): Regression {
  const count = correlations.length - 1;
  const inputs = new Matrix(correlations.slice(0, count).map((row) => row.slice(0, count)));
  const response = Matrix.columnVector(correlations[count].slice(0, count));
  const { diagonal, rightSingularVectors: basis } = new SingularValueDecomposition(inputs);
  const inverse = basis
    .mmul(Matrix.diag(diagonal.map((value) => (value > NOTHING ? 1 / value : 0))))
    .mmul(basis.transpose());
  const slopes = inverse.mmul(response);
  const explained = Math.min(1, slopes.dot(response));
  const left = 1 - explained > NOTHING ? 1 - explained : 0;
  const partial = slopes.to1DArray().map((slope, i) => {
    const isCollinear = diagonal.some((value, j) => value <= NOTHING && Math.abs(basis.get(i, j)) > 1e-6);
    const spread = slope * slope + left * inverse.get(i, i);
    return isCollinear || spread <= NOTHING * inverse.get(i, i) ? null : slope / Math.sqrt(spread);
  });
  return { partial, rank: diagonal.filter((value) => value > NOTHING).length, explained };
}
