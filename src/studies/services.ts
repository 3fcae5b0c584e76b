import { tileService } from "../run/computer.ts";

/** Every kind of task that a study may hand to the workers, by the name of its service. */
export const SERVICES = {
  tiles: async () => tileService,
};
