// Results made from closed forms, so that these tests judge the drawing and not the engine.
import { STATUSES } from "../../src/engine/status.ts";
import { parseModel } from "../../src/model/parse.ts";

export const MODEL = `title: SIR with vaccination
time: day
infected: I
S' = mu - beta*S*I - (mu + sigma)*S   # susceptible
I' = beta*S*I - (gamma1 + mu)*I       # infectious
R' = gamma1*I + sigma*S - mu*R        # recovered
beta = 0.5      # transmission rate
sigma = 0.01    # vaccination rate
gamma1 = 0.1    # recovery rate
mu = 0.02       # birth and death rate
S(0) = 0.99
I(0) = 0.01
`;

export const r0 = ({ beta, sigma, gamma1, mu }) => (beta * mu) / ((mu + sigma) * (gamma1 + mu));
export const endemic = (p) => Math.max(0, ((p.mu + p.sigma) * (r0(p) - 1)) / p.beta);

export const SIGMA = { name: "sigma", from: 0, to: 0.06, count: 40 };
export const BETA = { name: "beta", from: 0.05, to: 0.8, count: 30 };

function valuesOf({ values, from, to, count, log }) {
  const at = (share) => (log ? from * (to / from) ** share : from + (to - from) * share);
  return Float64Array.from(values ?? Array.from({ length: count }, (_, i) => at(i / Math.max(1, count - 1))));
}

function setUp(kind, axes, text) {
  const model = parseModel(text);
  const base = Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));
  const resolved = axes.map((axis) => ({
    name: axis.name,
    scale: axis.values ? "list" : axis.log ? "log" : "linear",
    values: valuesOf(axis),
    base: base[axis.name],
  }));
  const parametersAt = (cell) => {
    const parameters = { ...base };
    let rest = cell;
    for (const { name, values } of resolved) {
      parameters[name] = values[rest % values.length];
      rest = Math.floor(rest / values.length);
    }
    return parameters;
  };
  const cells = resolved.reduce((product, axis) => product * axis.values.length, 1);
  const study = { format: "episweep-study", version: 1, kind, model: text, set: {}, axes };
  return { common: { kind, model, axes: resolved, warnings: [] }, study, base, cells, parametersAt };
}

/** Each metric is a function of the parameters that gives a number, a status, or both as a pair. */
export function sweepOf(axes, formulas = { r0, "endemic:I": endemic }, { text = MODEL, table } = {}) {
  const { common, study, base, ...grid } = setUp("sweep", axes, text);
  const cells = table ? table.columns[0].values.length : grid.cells;
  const row = (cell) => ({
    ...base,
    ...Object.fromEntries(table.columns.map((each) => [each.name, each.values[cell]])),
  });
  const metrics = Object.entries(formulas).map(([name, formula]) => {
    const [kind, of] = name.split(":");
    const column = { name, kind, of, values: new Float64Array(cells), status: new Uint8Array(cells) };
    for (let cell = 0; cell < cells; cell++) {
      const given = formula(table ? row(cell) : grid.parametersAt(cell));
      const [value, status] = Array.isArray(given)
        ? given
        : typeof given === "string"
          ? [Number.NaN, given]
          : [given, "ok"];
      column.values[cell] = value;
      column.status[cell] = STATUSES.indexOf(status);
    }
    return column;
  });
  return { ...common, cells, metrics, study: { ...study, metrics: Object.keys(formulas), ...(table && { table }) } };
}

/** A damped swing about the endemic state. */
function swing(p, t) {
  const [level, fade] = [endemic(p), Math.exp(-t / 40)];
  const S = 0.3 + 0.6 * fade * Math.cos(t / 12) ** 2;
  const I = level * (1 + 0.9 * fade * Math.sin(t / 6));
  return [S, I, 1 - S - I];
}

export function simulationOf(axes = [], { statesAt = swing, data } = {}) {
  const { common, study, cells, parametersAt } = setUp("simulate", axes, MODEL);
  const times = Float64Array.from({ length: 201 }, (_, i) => i / 2);
  const curves = Array.from({ length: cells }, (_, cell) => {
    const p = parametersAt(cell);
    const columns = [0, 1, 2].map((state) => times.map((t) => statesAt(p, t)[state]));
    return { at: axes.map(({ name }) => p[name]), columns, status: "ok", steps: 1 };
  });
  return {
    ...common,
    times,
    names: ["S", "I", "R"],
    curves,
    study: { ...study, until: 100, show: [], ...(data && { data }) },
  };
}
