// What a header or `--observe` can name in a model.

import { quoted } from "../../model/characters.ts";
import { gathered } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { nearestName, spelledName } from "../../model/names.ts";
import { listed } from "../../model/settable.ts";
import { nameMatcher } from "../sheet/names.ts";
import { pasted } from "./options.ts";

export const INCREASE = "increase:";
/** The keys of the two kinds of time column, which no model's name can be. */
export const TIME = "the time";
export const DATE = "the date";
const CLOCKS = new Map([
  ["t", TIME],
  ["time", TIME],
  ["date", DATE],
  ["tanggal", DATE],
]);

export const isClock = (key: string | undefined): boolean => key === TIME || key === DATE;

/** In English and Indonesian. */
export const NAMES_CASES = /case|kasus|positi|confirm/i;

/** By its name, in English or Indonesian, a column of counts for each day or week. */
export const isDaily = (header: string): boolean =>
  /daily|weekly|harian|(?<![a-z])(?:new|baru)(?![a-z])/i.test(header) && !/[ck]um|total/i.test(header);

function split(header: string): [prefix: string, name: string] {
  const name = header.replace(/^increase\s*:\s*/i, "");
  return [name === header ? "" : INCREASE, name.replace(/\(t\)$/, "")];
}

export class Quantities {
  private readonly shown: readonly string[];
  private readonly all: ReadonlySet<string>;
  private readonly match: (header: string) => string | undefined;

  constructor(model: Model) {
    const quantities = [...model.states, ...model.definitions];
    this.shown = gathered(quantities);
    this.all = new Set([...this.shown, ...quantities.map(({ name }) => name)]);
    this.match = nameMatcher(model, [...CLOCKS.keys()]);
  }

  /** The one form of a header, or undefined if it means nothing to the model. */
  keyOf(header: string): string | undefined {
    const [prefix, typed] = split(header);
    const name = this.match(typed) ?? "";
    if (this.all.has(name)) return prefix + name;
    return prefix ? undefined : CLOCKS.get(name);
  }

  whyUnknown(header: string): string {
    return `${quoted(split(header)[1])} is not a state or a definition of the model`;
  }

  /** The key that a header may be a misspelling of. */
  nearest(header: string): string | undefined {
    const [prefix, typed] = split(header);
    const name = nearestName(spelledName(typed), prefix ? this.shown : [...this.shown, "t", "date"]);
    return name && prefix + name;
  }

  get list(): string {
    return listed(this.shown);
  }

  /** How to observe a column, or without one the row of a table whose columns are dates. */
  offer(column?: string): string {
    const name = ["C", "I"].find((usual) => this.all.has(usual)) ?? this.shown[0];
    const [level, rise] = [name, INCREASE + name].map((key) => pasted("observe", column ? `${key}=${column}` : key));
    const others = this.shown.length > 1 ? `; the model has ${this.list}` : "";
    return `${level}, or for daily or weekly counts ${rise}${others}`;
  }
}
