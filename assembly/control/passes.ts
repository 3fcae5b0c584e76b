// The forward and the adjoint pass of optimal control. The controls are linear between the times of a grid, and the
// classical Runge-Kutta method crosses each interval in equal steps. The adjoint pass runs those steps backwards, so its
// gradient is exactly that of the computed cost (Hager 2000).

import { CellRow, Condition, ControlField, ControlRoutine } from "../abi";
import { get, Integers, putPair, Reals } from "../memory";
import { routine } from "../model";

/** The bytes of a row that hold the one pair of lanes in use. */
const PAIR = 16;
/** A state this far below the largest that it has been no longer needs its own digits. */
const FAINT = 1e-9;
/** The method is stable up to 2.78 times the fastest time scale, which leaves room for the controls to change that. */
const STABLE = 2;

function reals(plan: Integers, field: ControlField): Reals {
  return changetype<Reals>(plan[field]);
}

function call(plan: Integers, which: ControlRoutine): void {
  routine(plan[ControlField.In], plan[ControlField.Out], plan[ControlField.Time], plan[ControlField.Cell], PAIR, which);
}

/** Sets the time and the controls to those at a share of an interval. */
function moveTo(plan: Integers, interval: i32, share: f64): void {
  const times = reals(plan, ControlField.Times).from(interval);
  const controls = plan[ControlField.Controls];
  const schedule = reals(plan, ControlField.Schedule).from(interval * controls);
  putPair(plan[ControlField.Time], 0, times[0] + share * (times[1] - times[0]));
  putPair(plan[ControlField.Cell], CellRow.StretchTime, 0.5 * (times[0] + times[1]));
  for (let k = 0; k < controls; k++)
    putPair(
      plan[ControlField.In],
      plan[ControlField.States] + k,
      (1 - share) * schedule[k] + share * schedule[controls + k],
    );
}

/** How far into its step a stage lies, and its weight. */
function reachOf(stage: i32): f64 {
  return 0.5 * ((stage + 1) >> 1);
}

function weightOf(stage: i32): f64 {
  return stage === 0 || stage === 3 ? 1.0 / 6 : 1.0 / 3;
}

/** Takes `x` across an interval. The states of the stages go to `stages`, each step's `stride` after the last's. */
function cross(plan: Integers, interval: i32, steps: i32, x: Reals, stages: Reals, stride: i32): void {
  const n = plan[ControlField.States];
  const into: usize = plan[ControlField.In];
  const out: usize = plan[ControlField.Out];
  const times = reals(plan, ControlField.Times);
  const h = (times[interval + 1] - times[interval]) / steps;
  for (let step = 0; step < steps; step++) {
    const start = stages.from(step * stride);
    start.copy(x, n);
    for (let stage = 0; stage < 4; stage++) {
      if (stage !== 2) moveTo(plan, interval, (step + reachOf(stage)) / steps);
      const at = start.from(stage * n);
      for (let k = 0; k < n; k++) putPair(into, k, at[k]);
      call(plan, ControlRoutine.Rates);
      const weight = h * weightOf(stage);
      const reach = h * reachOf(stage + 1);
      for (let k = 0; k < n; k++) {
        x[k] += weight * get(out, k);
        if (stage < 3) at[n + k] = start[k] + reach * get(out, k);
      }
    }
  }
}

/** From the first state of the course to all the others. */
export function controlForward(plan: Integers): void {
  const n = plan[ControlField.States];
  const steps = changetype<Integers>(plan[ControlField.Steps]);
  let stages = reals(plan, ControlField.Stages);
  for (let interval = 0; interval < plan[ControlField.Intervals]; interval++) {
    const x = reals(plan, ControlField.Course).from(interval * n);
    x.from(n).copy(x, n);
    cross(plan, interval, steps[interval], x.from(n), stages, 4 * n);
    stages = stages.from(steps[interval] * 4 * n);
  }
}

/**
 * About the largest eigenvalue at `x`, by the power method, which goes on from the `vector` that it is given. A fast mode
 * that is at rest shows in no error, but its adjoint would still blow up.
 */
function fastestRate(plan: Integers, interval: i32, x: Reals, vector: Reals): f64 {
  const n = plan[ControlField.States];
  const into: usize = plan[ControlField.In];
  let growth: f64 = 1;
  moveTo(plan, interval, 0);
  for (let k = 0; k < n; k++) putPair(into, k, x[k]);
  for (let round = 0; round < 4; round++) {
    // A little of every mode is kept in.
    for (let k = 0; k < n; k++)
      putPair(into, n + plan[ControlField.Controls] + k, vector[k] + (round ? 0 : 1e-6 / (k + 1)));
    call(plan, ControlRoutine.Gradient);
    let size: f64 = 0;
    for (let k = 0; k < n; k++) size = max(size, abs(get(plan[ControlField.Out], k)));
    if (!(size > 0 && isFinite(size))) return 0;
    for (let k = 0; k < n; k++) vector[k] = get(plan[ControlField.Out], k) / size;
    if (round >= 2) growth *= size;
  }
  return sqrt(growth);
}

/** Gives each interval the steps that twice as many improve by no more than `tolerance`. Returns their sum, or 0 past `most`. */
export function controlSteps(plan: Integers, tolerance: f64, most: i32): i32 {
  const n = plan[ControlField.States];
  const steps = changetype<Integers>(plan[ControlField.Steps]);
  const x = reals(plan, ControlField.Scratch);
  const rough = x.from(n);
  const fine = x.from(2 * n);
  const largest = x.from(3 * n);
  x.copy(reals(plan, ControlField.Course), n);
  largest.clear(n);
  x.from(8 * n).clear(n);
  let total = 0;
  for (let interval = 0; interval < plan[ControlField.Intervals]; interval++) {
    const times = reals(plan, ControlField.Times).from(interval);
    const stable = ((times[1] - times[0]) * fastestRate(plan, interval, x, x.from(8 * n))) / STABLE;
    let count = 1 + <i32>min(stable, most);
    if (total + count > most) return 0;
    rough.copy(x, n);
    cross(plan, interval, count, rough, x.from(4 * n), 0);
    for (; ; count *= 2) {
      if (total + count > most) return 0;
      fine.copy(x, n);
      cross(plan, interval, 2 * count, fine, x.from(4 * n), 0);
      let isClose = true;
      for (let k = 0; k < n; k++) {
        const size = max(max(abs(x[k]), abs(fine[k])), FAINT * largest[k]);
        if (!(abs(fine[k] - rough[k]) <= tolerance * size && isFinite(size))) isClose = false;
      }
      if (isClose) break;
      rough.copy(fine, n);
    }
    steps[interval] = count;
    total += count;
    x.copy(fine, n);
    for (let k = 0; k < n; k++) largest[k] = max(largest[k], abs(x[k]));
  }
  return total;
}

/** After a forward pass of `total` steps: from the last of the adjoints to all the others, and the gradient. */
export function controlBackward(plan: Integers, total: i32): void {
  const n = plan[ControlField.States];
  const controls = plan[ControlField.Controls];
  const into: usize = plan[ControlField.In];
  const out: usize = plan[ControlField.Out];
  const times = reals(plan, ControlField.Times);
  const after = reals(plan, ControlField.Scratch);
  let stages = reals(plan, ControlField.Stages).from(total * 4 * n);
  reals(plan, ControlField.Gradient).clear((plan[ControlField.Intervals] + 1) * controls);
  for (let interval = plan[ControlField.Intervals] - 1; interval >= 0; interval--) {
    const steps = changetype<Integers>(plan[ControlField.Steps])[interval];
    const h = (times[interval + 1] - times[interval]) / steps;
    const adjoint = reals(plan, ControlField.Adjoints).from(interval * n);
    const gradient = reals(plan, ControlField.Gradient).from(interval * controls);
    adjoint.copy(adjoint.from(n), n);
    for (let step = steps - 1; step >= 0; step--) {
      after.copy(adjoint, n);
      for (let stage = 3; stage >= 0; stage--) {
        const share = (step + reachOf(stage)) / steps;
        if (stage !== 1) moveTo(plan, interval, share);
        stages = stages.from(-n);
        // A stage's rates enter the step's end and the next stage, whose gradient is still in the panel.
        for (let k = 0; k < n; k++) {
          const onward = stage < 3 ? reachOf(stage + 1) * get(out, k) : 0;
          putPair(into, k, stages[k]);
          putPair(into, n + controls + k, h * (weightOf(stage) * after[k] + onward));
        }
        call(plan, ControlRoutine.Gradient);
        for (let k = 0; k < n; k++) adjoint[k] += get(out, k);
        for (let k = 0; k < controls; k++) {
          gradient[k] += (1 - share) * get(out, n + k);
          gradient[controls + k] += share * get(out, n + k);
        }
      }
    }
  }
}

/** After both passes: the conditions at each time of the grid. */
export function controlConditions(plan: Integers): void {
  const n = plan[ControlField.States];
  const controls = plan[ControlField.Controls];
  const intervals = plan[ControlField.Intervals];
  const length = controls * Condition.Length;
  for (let node = 0; node <= intervals; node++) {
    moveTo(plan, min(node, intervals - 1), node < intervals ? 0 : 1);
    for (let k = 0; k < n; k++) {
      putPair(plan[ControlField.In], k, reals(plan, ControlField.Course)[node * n + k]);
      putPair(plan[ControlField.In], n + controls + k, reals(plan, ControlField.Adjoints)[node * n + k]);
    }
    call(plan, ControlRoutine.Conditions);
    for (let k = 0; k < length; k++)
      reals(plan, ControlField.Conditions)[node * length + k] = get(plan[ControlField.Out], k);
  }
}

/** After a forward pass: leaves the values at the end in the panel. */
export function controlEnd(plan: Integers): void {
  const n = plan[ControlField.States];
  const intervals = plan[ControlField.Intervals];
  moveTo(plan, intervals - 1, 1);
  for (let k = 0; k < n; k++) putPair(plan[ControlField.In], k, reals(plan, ControlField.Course)[intervals * n + k]);
  call(plan, ControlRoutine.End);
}
