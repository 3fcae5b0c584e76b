// A model's formulas, in the model language and ready for typesetting.

import type { Runtime } from "../../engine/kernel.ts";
import { binary } from "../../model/graph/to-syntax.ts";
import type { Model } from "../../model/model.ts";
import { printSyntax } from "../../model/print.ts";
import { numberSyntax, type Syntax } from "../../model/syntax.ts";
import { Derivation } from "./derive.ts";
import { type Atom, type Form, isZero } from "./form.ts";
import type { Point } from "./point.ts";
import type { FormulaLine, FormulaSection, Formulas } from "./section.ts";
import { formulaText } from "./sections.ts";
import { formsIn, type Levels } from "./steady.ts";
import { Trials } from "./trials.ts";
import { aliasesIn, nameSyntax, Writer } from "./writer.ts";

/** The check alone takes seconds for a larger model, whose formulas would be too long in any case. */
const MOST_STATES = 40;
const MOST_PARAMETERS = 48;

export const TOO_LARGE = `the model has over ${MOST_STATES} states or ${MOST_PARAMETERS} parameters`;

/** Undefined for a model that is too large. A parameter that is zero is left out only where there is no formula with it. */
export function derivationOf(
  runtime: Runtime,
  model: Model,
  set: ReadonlyMap<string, number>,
): [Derivation, Trials] | undefined {
  if (model.states.length > MOST_STATES || model.parameters.length > MOST_PARAMETERS) return undefined;
  const trials = new Trials(runtime, model, set);
  const general = new Derivation(trials, new Set());
  const special =
    typeof general.r0 === "string" && trials.zeros.length ? new Derivation(trials, new Set(trials.zeros)) : undefined;
  return [special && typeof special.r0 !== "string" ? special : general, trials];
}

/** Writes lines so that each name is defined once, before it is used. */
export class Sheet {
  private readonly written = new Set<string>();

  constructor(
    private readonly writer: Writer,
    private readonly point: Point,
  ) {}

  text(form: Form): string {
    return formulaText(this.writer.syntaxOf(form));
  }

  /** After the lines of whatever it names that has none yet. */
  lines(name: string, form: Form): FormulaLine[] {
    const before = this.needed([form]);
    if (this.written.has(name)) return before;
    this.written.add(name);
    const value = this.point.of(form);
    const right = this.writer.syntaxOf(form);
    return [
      ...before,
      { left: nameSyntax(name), right, ...(Number.isFinite(value) && right.kind !== "number" && { value: value + 0 }) },
    ];
  }

  needed(forms: readonly Form[], wanted = (_: Atom): boolean => true): FormulaLine[] {
    const aliases = [...aliasesIn(forms).keys()].filter(wanted);
    return aliases
      .sort((a, b) => a.id - b.id)
      .flatMap((atom) => {
        const name = this.writer.nameOf(atom);
        return name === undefined || this.written.has(name) ? [] : this.lines(name, atom.parts[0]);
      });
  }

  /** Every abbreviation that the forms need, but `except`. */
  abbreviations(forms: readonly Form[], except?: string): Record<string, string> {
    const atoms = [...aliasesIn(forms).keys()].sort((a, b) => a.id - b.id);
    return Object.fromEntries(
      atoms.flatMap((atom) => {
        const name = this.writer.nameOf(atom);
        return name === undefined || name === except ? [] : [[name, this.text(atom.parts[0])]];
      }),
    );
  }
}

const TITLES = {
  diseaseFree: "Disease-free state",
  r0: "Basic reproduction number",
  elasticities: "Elasticities of R0",
  endemic: "Endemic state",
} as const;
type Part = keyof typeof TITLES;
const PARTS = Object.keys(TITLES) as Part[];

const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
const without = (part: Part, reason: string): FormulaSection => ({
  title: TITLES[part],
  note: `No formula: ${reason}.`,
  lines: [],
});
const got = <T>(outcome: T | string): T | undefined => (typeof outcome === "string" ? undefined : outcome);

function polynomialSyntax(coefficients: readonly Syntax[], x: Syntax): Syntax {
  const term = (coefficient: Syntax, k: number): Syntax =>
    k ? binary("*", coefficient, k > 1 ? binary("^", x, numberSyntax(k)) : x) : coefficient;
  return coefficients.map(term).reduceRight((sum, each) => binary("+", sum, each));
}

export function formulasOf(
  runtime: Runtime,
  model: Model,
  set: ReadonlyMap<string, number>,
): [Formulas, FormulaSection[]] {
  const [derivation, trials] = derivationOf(runtime, model, set) ?? [];
  if (!derivation || !trials) {
    const reasons = Object.fromEntries(PARTS.map((part) => [part, TOO_LARGE]));
    const none = {
      where: {},
      r0: null,
      diseaseFree: null,
      endemic: null,
      polynomial: null,
      elasticities: null,
      reasons,
      notes: [],
    };
    return [none, [without("r0", TOO_LARGE)]];
  }
  const { symbols, name, zeros } = derivation;
  const outcomes = {
    diseaseFree: derivation.diseaseFree,
    r0: derivation.r0,
    elasticities: derivation.elasticities(),
    endemic: derivation.endemic(),
  };
  const [diseaseFree, r0, elasticities, endemic] = [
    got(outcomes.diseaseFree),
    got(outcomes.r0),
    got(outcomes.elasticities),
    got(outcomes.endemic),
  ];
  const main = [...(r0 ? [r0] : []), ...formsIn(diseaseFree)];
  const slopes = [...(elasticities ?? [])].flatMap(([parameter, form]): [string, Form][] =>
    form ? [[parameter, form]] : [],
  );
  const all = [
    ...main,
    ...slopes.map(([, form]) => form),
    ...formsIn(endemic?.levels),
    ...(endemic?.coefficients ?? []),
  ];
  const writer = new Writer(symbols, main, all);
  const sheet = new Sheet(writer, trials.own);

  const inOrder = (levels: Levels) =>
    [...levels].sort(([a], [b]) => a - b).map(([state, level]) => ({ state: model.states[state].name, ...level }));
  const record = (levels?: Levels) =>
    levels ? Object.fromEntries(inOrder(levels).map(({ state, form }) => [state, sheet.text(form)])) : null;
  const linesOf = (levels: Levels | undefined, nameOf: (state: string) => string): FormulaLine[] =>
    inOrder(levels ?? new Map()).flatMap(({ state, form }) => sheet.lines(nameOf(state), form));
  const leading = isZero(derivation.named) ? undefined : derivation.leading().factors[0][0].name;
  const lacking = [...(elasticities ?? [])].flatMap(([parameter, form]) => (form ? [] : parameter));
  const isNegative = formsIn(endemic?.levels).some((form) => !(trials.own.of(form) >= 0));
  const notes = {
    diseaseFree: zeros.size ? [`these formulas hold for ${[...zeros].map((each) => `${each} = 0`).join(", ")}`] : [],
    r0: [],
    elasticities: [
      ...(leading && leading !== name ? [`the elasticities hold while ${leading} is the largest`] : []),
      ...(lacking.length ? [`no short formula was found for the elasticity in ${lacking.join(", ")}`] : []),
    ],
    endemic: [
      ...(endemic?.coefficients && endemic.levels
        ? ["the endemic state is that of the larger root; the other, if positive, gives a second"]
        : []),
      ...(isNegative
        ? ["at these values the endemic formulas give a negative or no number, so that state does not exist"]
        : []),
    ],
  };
  const lambda = symbols.nameOf("lambda", "star");
  const force = endemic?.force && writer.syntaxOf(endemic.force);
  const usesForce = endemic?.coefficients || lambda in sheet.abbreviations(formsIn(endemic?.levels));
  const lines: Record<Part, () => FormulaLine[]> = {
    diseaseFree: () => linesOf(diseaseFree, (state) => symbols.nameOf(state, "0")),
    r0: () => (r0 ? sheet.lines(name, r0) : []),
    elasticities: () => slopes.flatMap(([parameter, form]) => sheet.lines(symbols.fresh(`e_${parameter}`), form)),
    endemic: () => [
      ...(force && usesForce ? [{ left: nameSyntax(symbols.fresh("lambda")), right: force }] : []),
      ...sheet.needed(endemic?.coefficients ?? []),
      ...(endemic?.coefficients
        ? [
            {
              left: polynomialSyntax(
                endemic.coefficients.map((each) => writer.syntaxOf(each)),
                nameSyntax(lambda),
              ),
              right: numberSyntax(0),
            },
          ]
        : []),
      ...linesOf(endemic?.levels, (state) => symbols.nameOf(state, "star")),
    ],
  };
  const outflows = sheet.needed(all, ({ kind }) => kind === "outflow");
  const sections = PARTS.map((part): FormulaSection => {
    const outcome = outcomes[part];
    if (typeof outcome === "string") return without(part, outcome);
    return {
      title: TITLES[part],
      ...(notes[part].length && { note: notes[part].map(sentence).join(" ") }),
      lines: lines[part](),
    };
  });
  const reasons = PARTS.flatMap((part) => (typeof outcomes[part] === "string" ? [[part, outcomes[part]]] : []));
  const formulas: Formulas = {
    where: sheet.abbreviations(all, "R0"),
    r0: r0 ? sheet.text(r0) : null,
    diseaseFree: record(diseaseFree),
    endemic: record(endemic?.levels),
    polynomial:
      force && endemic?.coefficients
        ? { force: printSyntax(force), coefficients: endemic.coefficients.map((each) => sheet.text(each)).reverse() }
        : null,
    elasticities: elasticities
      ? Object.fromEntries([...elasticities].map(([parameter, form]) => [parameter, form ? sheet.text(form) : null]))
      : null,
    reasons: Object.fromEntries(
      endemic && !endemic.levels
        ? [...reasons, ["endemic", "it is the root of a polynomial above the second degree"]]
        : reasons,
    ),
    notes: Object.values(notes).flat(),
  };
  return [formulas, [...(outflows.length ? [{ title: "Outflows", lines: outflows }] : []), ...sections]];
}
