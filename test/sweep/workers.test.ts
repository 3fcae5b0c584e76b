import { MessageChannel, Worker } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { expect, test } from "vitest";
import { InputError, loadModel, sweep, toCsv } from "../../src/index.ts";
import { host } from "../../src/run/host.node.ts";
import { Pool } from "../../src/run/pool.ts";
import { serve } from "../../src/run/service.ts";
import { planSweep } from "../../src/studies/sweep/plan.ts";
import { runSweep } from "../../src/studies/sweep/run.ts";

const model = loadModel("sveir-rubella");
const vary = model.defaultAxes.map((name) => {
  const { from, to } = model.parameters.find((parameter) => parameter.name === name).range;
  return { name, from, to, count: 45 };
});
const options = { vary, metrics: ["r0", "endemic", "regime", "peak:I", "final:R"], until: 100 };

test("no worker, one and two give byte-identical output and warnings", async () => {
  const [none, one, two] = await Promise.all([undefined, 1, 2].map((workers) => sweep(model, { ...options, workers })));
  expect(toCsv(one)).toBe(toCsv(none));
  expect(toCsv(two)).toBe(toCsv(none));
  expect(two.warnings).toEqual(none.warnings);
});

test("progress rises to the number of cells", async () => {
  const seen = [];
  await sweep(model, { ...options, workers: 2, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ done: 2025, total: 2025 });
  expect(seen.every(({ done }, k) => done > (seen[k - 1]?.done ?? 0))).toBe(true);
});

test.each([undefined, 2])("an abort ends a long run with its reason, on %s workers", async (workers) => {
  const controller = new AbortController();
  const long = { vary: vary.map((axis) => ({ ...axis, count: 3000 })), workers, signal: controller.signal };
  await expect(sweep(model, { ...long, onProgress: () => controller.abort(new Error("enough")) })).rejects.toThrow(
    "enough",
  );
  await expect(sweep(model, long)).rejects.toThrow("enough");
});

/** A host whose first `deaths` workers exit on their first tile. */
function mortal(deaths) {
  let spawned = 0;
  return {
    ...host,
    spawn(onDeath) {
      if (++spawned > deaths) return host.spawn(onDeath);
      const worker = new Worker('require("node:worker_threads").parentPort.on("message", () => process.exit(9))', {
        eval: true,
      });
      worker.on("exit", (code) => onDeath(`code ${code}`));
      return { endpoint: nodeEndpoint(worker), terminate: () => worker.terminate() };
    },
  };
}

async function onPool(pool) {
  const undisturbed = await sweep(model, options);
  try {
    return [toCsv(await runSweep(planSweep(model, undisturbed.study), { pool })), toCsv(undisturbed)];
  } finally {
    pool.close();
  }
}

test("a dead worker is replaced and its tile redone", async () => {
  const [disturbed, undisturbed] = await onPool(new Pool(mortal(2), 2));
  expect(disturbed).toBe(undisturbed);
});

test("workers that keep dying end the run with an error, not a hang", async () => {
  await expect(onPool(new Pool(mortal(Number.POSITIVE_INFINITY), 2))).rejects.toThrow(/died 3 times.*code 9/);
});

test("the pool runs any service, starts it once for a job, and passes on its errors whole", async () => {
  let starts = 0;
  const scale = {
    name: "scale",
    start(_runtime, { states }, { by }) {
      starts++;
      return (numbers) => {
        if (!numbers.length) throw new InputError({ code: "empty", message: "nothing to scale" });
        return numbers.map((number) => number * by * states.length);
      };
    },
  };
  const spawn = () => {
    const { port1, port2 } = new MessageChannel();
    expose(serve({ scale: async () => scale }), nodeEndpoint(port1));
    return { endpoint: nodeEndpoint(port2), terminate: () => port2.close() };
  };
  const pool = new Pool({ ...host, spawn }, 1);
  const job = { model: loadModel("sir").text, by: 10 };
  const run = (...numbers) => pool.run(scale, job, () => Float64Array.from(numbers), new AbortController().signal);
  expect(await Promise.all([run(1, 2), run(3)])).toEqual([Float64Array.of(30, 60), Float64Array.of(90)]);
  expect(starts).toBe(1);
  await expect(run()).rejects.toMatchObject({ diagnostics: [{ code: "empty" }] });
  pool.close();
});
