import type { Optimality } from "../../engine/control/controller.ts";
import type { Status } from "../../engine/status.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { StudyBase } from "../study.ts";

export interface ControlStudy extends StudyBase {
  readonly kind: "control";
  /** The output times. By default 201, evenly spaced. */
  readonly at?: readonly number[];
  /** Solve for every subset of the controls too. */
  readonly strategies?: boolean;
}

export type ByName = Readonly<Record<string, readonly number[]>>;

/** Each list has a value for each of the times. */
export interface ControlledCourse {
  readonly times: readonly number[];
  readonly controls: ByName;
  readonly states: ByName;
  /** What one more unit of each state would add to the cost. */
  readonly adjoints: ByName;
  /** The states with the controls at their own values. NaN where that run fails. */
  readonly uncontrolled: ByName;
}

/** The optimum with some controls, while the others keep their own values. A number that it lacks is null. */
export interface Strategy {
  readonly controls: readonly string[];
  readonly status: Status;
  readonly cost: number | null;
  /** The part of the running cost that is due to the controls. */
  readonly spending: number | null;
  /** New infections, against the model's own values. */
  readonly averted: number | null;
  /** Further spending for each further infection averted, against the strategy before it that is not dominated. */
  readonly icer: number | null;
  /** `strongly` where another averts as many for less, and `weakly` where a mix of two others does. */
  readonly dominated: "no" | "strongly" | "weakly" | null;
}

export interface ControlResult extends ControlledCourse {
  readonly kind: "control";
  readonly study: ControlStudy;
  readonly model: Model;
  /** `ok` only where the search has converged. The optimum is a local one. */
  readonly status: Status;
  readonly cost: number;
  /** The cost with the controls at their own values. */
  readonly baseline: number | null;
  readonly optimality: Optimality;
  /** `slack` is how far each is from its limit, and `price` what one more unit would save. */
  readonly budgets: readonly { readonly budget: string; readonly slack: number; readonly price: number }[];
  /** By rising infections averted. */
  readonly strategies?: readonly Strategy[];
  /** @internal At every corner of the controls, and closely between them. */
  readonly dense: ControlledCourse;
  readonly warnings: readonly Diagnostic[];
}

export const strategyName = ({ controls }: Strategy): string => controls.join(" + ") || "none";
