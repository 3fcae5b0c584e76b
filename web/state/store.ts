// The session, and the ways to change it.
import { batch, computed, signal } from "@preact/signals";
import { CATALOG } from "../../src/catalog/catalog.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { settableValues } from "../../src/model/evaluate.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { Axis } from "../../src/run/axes.ts";
import { present } from "../../src/run/settings.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { attempt } from "../problems.ts";
import { modelOf, type Sampling, type Selection, type Session, type View } from "./session.ts";
import { followText, freshStudy, variedIn, wholeNames } from "./studies.ts";

export const sessionFor = (text: string): Session => ({ study: freshStudy(modelOf(text)) });
export const firstSession = (): Session => sessionFor(CATALOG.get("seaqir") as string);

export const session = signal<Session>(firstSession());
/** The study came from outside, and the user has not yet agreed to a long run of it. */
export const cautious = signal(false);

interface Notice {
  readonly title: string;
  readonly problems: readonly Diagnostic[];
  readonly action?: { readonly label: string; run(): void };
}

/** What went wrong with a link or a file, until it is dismissed. */
export const notice = signal<Notice | undefined>(undefined);

export const study = computed(() => session.value.study);
export const isSampled = computed(() => Boolean(study.value.uncertain));
export const selection = computed(() => session.value.selection);
export const view = computed(() => session.value.view ?? "sweep");
const LOCAL: Sampling = { method: "local" };
export const sampling = computed(() => session.value.sampling ?? LOCAL);
/** Where the session holds the settings of the tab in view. */
const PARTS = {
  model: "study",
  simulate: "simulating",
  sweep: "study",
  sensitivity: "sampling",
  fit: "fitting",
  control: "controlling",
} as const;
/** The options of the figure in view. */
export const look = computed(() => session.value[PARTS[view.value]]?.figure ?? {});
const goodText = computed(() => study.value.model);
const draft = computed(() => session.value.draft);
export const model = computed(() => modelOf(goodText.value, study.value.set));
export const text = computed(() => draft.value ?? goodText.value);
export const textErrors = computed(() => {
  const broken = draft.value;
  return broken === undefined ? [] : (attempt(() => parseModel(broken)).problems ?? []);
});
export const catalogName = computed(() => [...CATALOG].find(([, each]) => each === goodText.value)?.[0]);
/** Of the names of exported files. */
export const stem = computed(() => catalogName.value ?? "model");

/** Told of each change. Changes that follow closely with the same `gesture` are one step for the back button. */
export const watchers = new Set<(gesture?: string) => void>();

export function change(parts: Partial<Session>, gesture?: string): void {
  session.value = present({ ...session.value, ...parts });
  for (const watcher of watchers) watcher(gesture);
}

/** Told when another session takes the place of `left`. A return is to an earlier one, by history or by undo. */
export const arrivals = new Set<(left: Session, isReturn: boolean) => void>();

function arrive(next: Session, isReturn: boolean): void {
  const left = session.peek();
  session.value = next;
  for (const arrival of arrivals) arrival(left, isReturn);
}

export function returnTo(past: Session): void {
  cautious.value = true;
  arrive(past, true);
}

/** Starts over, with the old session one step back. */
export function open(
  next: Session,
  { fromOutside = false, gesture }: { fromOutside?: boolean; gesture?: string } = {},
): void {
  batch(() => {
    arrive(next, false);
    cautious.value = fromOutside;
    notice.value = undefined;
    change({}, gesture);
  });
}

export const changeStudy = (parts: Partial<SweepStudy>, gesture?: string): void =>
  change({ study: present({ ...study.value, ...parts }) }, gesture);

export const changePart = <K extends (typeof PARTS)[View]>(
  key: K,
  parts: Partial<Session[K]>,
  gesture?: string,
): void =>
  change({ [key]: present({ ...(key === "sampling" ? sampling.value : session.value[key]), ...parts }) }, gesture);

export const changeSampling = (parts: Partial<Sampling>): void => changePart("sampling", parts);

export function changeFigure(parts: FigureOptions): void {
  const figure = present({ ...look.value, ...parts });
  changePart(PARTS[view.value], { figure: Object.keys(figure).length ? figure : undefined });
}

export function changeSelection(parts: Partial<Selection>): void {
  change({ selection: present({ point: [], ...selection.value, ...parts }) }, "selection");
}

/** Every parameter and initial value, as the model and the sliders give it. */
export const values = computed(() => settableValues(model.value, new Map(Object.entries(study.value.set))));

/** What `0.8x` is a multiple of. */
export const baseOf = (name: string): number | undefined => values.peek().get(name);

/** Undefined goes back to the model's own value. */
export function setValue(name: string, value: number | undefined): void {
  const others = Object.entries(study.value.set).filter(([key]) => key !== name);
  changeStudy({ set: Object.fromEntries(value === undefined ? others : [...others, [name, value]]) }, `set ${name}`);
}

const namesOf = ({ axes, table }: SweepStudy): string => (table?.columns ?? axes).map(({ name }) => name).join();

/** A selected cell and the zooms belong to the names that are varied, and go with them. */
function afterVarying(next: SweepStudy): Partial<Session> {
  const stays = namesOf(next) === namesOf(study.value);
  return { study: present(next), ...(!stays && { selection: undefined, zoomedFrom: undefined }) };
}

export const vary = (parts: Pick<SweepStudy, "axes" | "table">): void =>
  change(afterVarying({ ...study.value, table: undefined, ...parts }));

export function zoom(axes: readonly Axis[]): void {
  change({ study: { ...study.value, axes }, zoomedFrom: [...(session.value.zoomedFrom ?? []), study.value.axes] });
}

export function undoZoom(): void {
  const earlier = [...(session.value.zoomedFrom ?? [])];
  const axes = earlier.pop();
  if (axes) change({ study: { ...study.value, axes }, zoomedFrom: earlier.length ? earlier : undefined });
}

export function editText(typed: string): void {
  const before = model.value;
  const parsed = attempt(() => modelOf(typed)).value;
  const parts = parsed && afterVarying(followText(study.value, before, parsed));
  change({ ...parts, draft: parsed ? undefined : typed }, "text");
}

/** The parameters and initial values whose own value counts in the view. */
export const fixedNames = computed(() => {
  const varied = new Set(variedIn(session.value));
  return [...new Set([...wholeNames(model.value), ...Object.keys(study.value.set)])].filter(
    (name) => !varied.has(name) && !model.value.sizes.includes(name),
  );
});
