import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { Pool } from "../../src/run/pool.ts";
import { progressReporter } from "../../web/studio/status.ts";
import { Sweeper } from "../../web/studio/sweeper.ts";
import { sirStudy } from "./app.ts";

const MINUTE = 60_000;
const screen = { width: 800, pixelRatio: 1 };
/** Fine enough to have a preview at any pace. */
const plane = sirStudy({ axes: sirStudy().axes.map((axis) => ({ ...axis, count: 100 })) });

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** `beforeTask` runs as each task is handed to a worker. */
function sweeperWith(beforeTask: (job: object) => unknown) {
  const { run } = Pool.prototype;
  const pools = new Set<Pool>();
  vi.spyOn(Pool.prototype, "warmUp").mockReturnValue();
  vi.spyOn(Pool.prototype, "run").mockImplementation(async function (this: Pool, ...task) {
    pools.add(this);
    await beforeTask(task[1]);
    return run.apply(this, task);
  });
  const [sweeper, reports] = [new Sweeper(), []];
  sweeper.listen((report) => reports.push(report));
  onTestFinished(() => {
    sweeper.abandon();
    for (const pool of pools) pool.close();
  });
  const ending = () => reports.find(({ status }) => status.phase !== "computing")?.status.phase;
  return { sweeper, reports, ended: () => vi.waitUntil(ending, { timeout: MINUTE }) };
}

/** For a study from outside, on a clock that only `cost` moves. */
async function endingOf(cost: (isFirstOfJob: boolean) => number) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const jobs = new Set();
  const { sweeper, ended } = sweeperWith((job) => {
    now += cost(!jobs.has(job));
    jobs.add(job);
  });
  await sweeper.show({ id: 1, study: plane, screen, cautious: true });
  return ended();
}

test("a slow start does not hold a small study back, and slow cells do", async () => {
  expect(await endingOf((isFirst) => (isFirst ? MINUTE : 0))).toBe("done");
  vi.restoreAllMocks();
  expect(await endingOf(() => MINUTE)).toBe("held");
});

test("the time left does not count the wait for the first tile", () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const told = [];
  const report = progressReporter(performance.now(), 0, (status) => told.push(status.progress.remaining));
  for (const [wait, done] of [
    [MINUTE, 100],
    [200, 200],
  ]) {
    vi.advanceTimersByTime(wait);
    report({ done, total: 1000 });
  }
  expect(told).toEqual([1600]);
});

test("a slider's next move is taken only once the last one's slow preview shows, and compiles nothing", async () => {
  const jobs = new Set();
  let gate: Promise<void> | undefined;
  const { sweeper, reports, ended } = sweeperWith((job) => jobs.add(job) && gate);
  await sweeper.show({ id: 1, study: plane, screen, cautious: false });
  await ended();
  const compiled = jobs.size;

  vi.useFakeTimers({ toFake: ["setTimeout"] });
  let open = () => {};
  gate = new Promise((resolve) => {
    open = resolve;
  });
  const moved = sweeper.show({ id: 2, study: { ...plane, set: { mu: 0.03 } }, screen, cautious: false });
  await vi.advanceTimersByTimeAsync(1000);
  open();
  await moved;
  expect(reports.at(-1)).toMatchObject({ id: 2, picture: { svg: expect.any(String) } });
  expect(jobs.size).toBe(compiled);
});
