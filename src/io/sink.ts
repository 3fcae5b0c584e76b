import type { Diagnostic } from "../model/diagnostic.ts";
import type { Tile } from "../sweep/tiles.ts";

/** Where bytes go. A write settles once there is room for the next. */
export interface Destination {
  write(data: Uint8Array | string): Promise<void>;
}

/** Takes a run's tiles in order, and writes them in some format. */
export interface Sink {
  write(tile: Tile): Promise<void>;
  end(warnings: readonly Diagnostic[]): Promise<void>;
}
