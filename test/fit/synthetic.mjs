// Seeded observations of an SIR epidemic's daily cases, for each loss, and how often the intervals cover the truth.

const TEXT = `infected: I
S' = -beta*S*I/5000
I' = beta*S*I/5000 - gamma*I
C' = beta*S*I/5000
beta = 0.6; gamma = 0.25
S(0) = 4990; I(0) = 10`;
const TRUTH = { beta: 0.6, gamma: 0.25, r0: 2.4 };
const TIMES = Array.from({ length: 20 }, (_, k) => 2 * (k + 1));

function drawsFrom(seed) {
  let state = seed;
  const uniform = () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (((again ^ (again >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const waiting = () => -Math.log(uniform());
  const poisson = (mean) => {
    let count = 0;
    for (let time = waiting(); time < mean; time += waiting()) count++;
    return count;
  };
  return {
    squares: (mean) => mean + 15 * normal(),
    "log-squares": (mean) => mean * Math.exp(0.2 * normal()),
    poisson,
    "negative-binomial": (mean) => poisson((mean * Array.from({ length: 10 }, waiting).reduce((a, b) => a + b)) / 10),
  };
}

/** For beta, gamma and R0, the share of the fits whose interval holds it. */
export async function coverage(library, loss, fits, seed = 20) {
  const model = library.loadModel(TEXT);
  const { curves } = await library.simulate(model, { at: TIMES, show: ["increase:C"], rtol: 1e-10 });
  const draw = drawsFrom(seed)[loss];
  const covered = { beta: 0, gamma: 0, r0: 0 };
  for (let k = 0; k < fits; k++) {
    const data = {
      times: TIMES,
      series: [{ of: "C", increase: true, values: [...curves[0].columns[3]].map((mean) => draw(mean)) }],
    };
    const options = { data, loss, estimate: [{ name: "beta" }, { name: "gamma" }], set: { beta: 2, gamma: 1 } };
    const { estimates, derived } = await library.fit(model, options);
    for (const [name, { interval }] of Object.entries({ ...estimates, ...derived }))
      if ((interval[0] ?? 0) <= TRUTH[name] && TRUTH[name] <= (interval[1] ?? Number.POSITIVE_INFINITY))
        covered[name]++;
  }
  return Object.values(covered).map((count) => count / fits);
}
