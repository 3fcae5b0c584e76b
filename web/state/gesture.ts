/** Changes of one gesture that are less than this apart are one step. */
const GESTURE_MS = 1500;

/** Tells which changes belong together, as the moves of one slider or a run of typing do. */
export class Gestures {
  private last?: { readonly gesture?: string; readonly at: number };

  /** Notes a change. One without a gesture stands alone. */
  continues(gesture?: string): boolean {
    const [last, at] = [this.last, performance.now()];
    this.last = { gesture, at };
    return gesture !== undefined && gesture === last?.gesture && at - last.at < GESTURE_MS;
  }

  end(): void {
    this.last = undefined;
  }
}
