/** Controls that are linear between some times. */
export interface Schedule {
  readonly times: Float64Array;
  /** Every control at the first time, then at the next. */
  readonly values: Float64Array;
}

/** The same controls at other rising times. */
export function resampled({ times: own, values }: Schedule, times: Float64Array): Schedule {
  const controls = values.length / own.length;
  const found = new Float64Array(times.length * controls);
  for (let node = 0, left = 0; node < times.length; node++) {
    while (left + 2 < own.length && own[left + 1] <= times[node]) left++;
    const share = (times[node] - own[left]) / (own[left + 1] - own[left]);
    for (let k = 0; k < controls; k++) {
      const [a, b] = [values[left * controls + k], values[(left + 1) * controls + k]];
      found[node * controls + k] = share === 1 ? b : a + share * (b - a);
    }
  }
  return { times, values: found };
}

/** With each interval cut into equal pieces. */
export function divided(schedule: Schedule, piecesOf: (interval: number) => number): Schedule {
  const { times } = schedule;
  const finer = [times[0]];
  for (let interval = 0; interval + 1 < times.length; interval++) {
    const [from, to, pieces] = [times[interval], times[interval + 1], piecesOf(interval)];
    for (let piece = 1; piece < pieces; piece++) finer.push(from + ((to - from) * piece) / pieces);
    finer.push(to);
  }
  return resampled(schedule, Float64Array.from(finer));
}
