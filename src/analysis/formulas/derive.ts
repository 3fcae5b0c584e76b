// Derives each formula of a model, and keeps those that agree with the numerical engine.

import { exp } from "../../model/portable-math.ts";
import { elasticityOf } from "./elasticity.ts";
import { type Atom, type Form, isZero, leavesOf, power, sizeOf, smallest, ZERO } from "./form.ts";
import type { Point } from "./point.ts";
import { pulsedOf, reproductionOf } from "./reproduction.ts";
import { inTermsOf, proportionalTo } from "./rewrite.ts";
import { diseaseFreeOf, type Endemic, endemicOf, formsIn, type Levels } from "./steady.ts";
import { Symbols } from "./symbols.ts";
import { polished, writtenOut } from "./tidy.ts";
import { agrees, gathered, TRIALS, type Trials } from "./trials.ts";
import { aliasesIn } from "./writer.ts";

/** For each part, in terms added or multiplied: to find it, and to shorten it. Each is about a tenth of a second. */
const WORK = 25_000;
const SPARE = 40_000;
/** In names, without its abbreviations. No one would print a longer formula. */
const LONGEST = 120;
/** There is one for each parameter, and its value is in the table of sensitivity in any case. */
const LONGEST_ELASTICITY = 50;
/** Of the logarithm of a parameter, for the engine's elasticity; and the error that this leaves. */
const NUDGE = 1e-4;
const ELASTICITY_ERROR = 2e-5;
/** The values of R0 at which an endemic state is sought, where one parameter sets that. */
const INVADING = [1.7, 3, 6];

const NO_CLOSED_FORM = "no closed form was found within the limit of work";
const TOO_LONG = "the formula is too long to read";
const UNCONFIRMED = "the formula that was found does not agree with the numerical result at all values";
const NO_STATE = "there is no disease-free state";

/** A formula, or why there is none. */
export type Outcome<T> = T | string;

const isShort = (forms: readonly Form[]): boolean =>
  [...forms, ...[...aliasesIn(forms).keys()].flatMap(({ parts }) => parts)].every((form) => sizeOf(form) <= LONGEST);

export class Derivation {
  readonly symbols: Symbols;
  readonly diseaseFree: Outcome<Levels>;
  readonly r0: Outcome<Form>;
  /** The name of R0, as a form. */
  readonly named: Form;
  readonly name: string;
  readonly draws: readonly Point[];

  /** The parameters in `zeros` are held at zero. */
  constructor(
    private readonly trials: Trials,
    readonly zeros: ReadonlySet<string>,
  ) {
    const { model, flows } = trials.problem;
    this.draws = trials.draws(zeros);
    this.symbols = new Symbols(trials.problem, this.draws[0], zeros);
    this.name = this.symbols.fresh("R0");
    this.within(() => this.symbols.nameOutflows([...new Set([...flows.infected, ...model.states.keys()])]));
    this.diseaseFree = model.period ? "a model with a period has no equilibria" : this.findDiseaseFree();
    this.r0 = this.findR0();
    this.named =
      typeof this.r0 === "string" || isZero(this.r0) ? ZERO : this.symbols.algebra.alias("result", this.name, this.r0);
  }

  /** R0, or the one of several whose maximum it is that is largest at the study's own values. */
  leading(point: Point = this.trials.own): Form {
    const [atom] = typeof this.r0 === "string" || this.r0.factors.length !== 1 ? [] : this.r0.factors[0];
    const parts = atom?.kind === "call" && atom.name === "max" ? atom.parts : [this.named];
    return parts.reduce((best, each) => (point.of(each) > point.of(best) ? each : best));
  }

  /** A power of the leading number that is free of roots, by name and by meaning. */
  radicand(leading = this.leading()): [name: Form, meaning: Form] {
    const [meaning] = leading.factors[0][0].parts;
    const [[atom] = [], second] = meaning.factors;
    const isRoot = atom?.kind === "call" && atom.name === "sqrt" && !second && meaning.scale.typical === 1;
    return isRoot ? [power(leading, 2), atom.parts[0]] : [leading, meaning];
  }

  /** Of the leading number, for each parameter in it. */
  elasticities(): Outcome<Map<string, Form | undefined>> {
    if (typeof this.r0 === "string" || isZero(this.r0)) return "there is no formula for R0 to take them from";
    const { trials, symbols } = this;
    const leading = this.leading();
    const leaves = leavesOf(leading);
    const names = trials.problem.varied.filter((name) => leaves.has(symbols.parameters.get(name) as Atom));
    const points = gathered(this.draws, (point) =>
      agrees(point.of(leading), trials.r0([point])[0], 0, 1e-6) ? point : undefined,
    ).slice(0, 2);
    const found = names.map((name): [string, Form | undefined] => {
      const x = symbols.parameters.get(name) as Atom;
      const form = symbols.algebra.within(WORK / 10, SPARE / names.length, () =>
        this.shortened(elasticityOf(symbols.algebra, leading, x)),
      );
      const holds = (point: Point): boolean => {
        const [less, more] = trials.r0(
          [-NUDGE, NUDGE].map((step) => point.with([[name, (point.values.get(name) as number) * exp(step)]])),
        );
        const slope = (more - less) / (NUDGE * (more + less));
        return Math.abs(point.of(form as Form) - slope) <= ELASTICITY_ERROR * (1 + Math.abs(slope) ** 3);
      };
      return [
        name,
        form && sizeOf(form) <= LONGEST_ELASTICITY && points.length && points.every(holds) ? form : undefined,
      ];
    });
    return new Map(found);
  }

  endemic(): Outcome<Endemic> {
    const { trials, symbols } = this;
    if (trials.problem.model.period) return this.diseaseFree as string;
    const look = (point: Point): Point[] | undefined => {
      const { endemic } = trials.equilibria(point);
      return endemic.length ? [...endemic] : undefined;
    };
    const own = look(trials.own);
    const cases = gathered(this.invading(), look);
    if (!cases.length) return "no endemic state was found at these values or around them";
    const isLike = (a: Point, b: Point): boolean => symbols.states.every((x) => a.vanishes(x) === b.vanishes(x));
    // Where there are several kinds, as with strains, it is the kind that the study's own values have.
    const model = (own && cases.flat().find((point) => isLike(point, own[0]))) ?? cases[0][0];
    const found = this.within(() => endemicOf(symbols, model, (form) => this.shortened(form)));
    if (!found) return NO_CLOSED_FORM;
    const { force, coefficients, levels } = found;
    if (!isShort([...formsIn(levels), ...(coefficients ?? [])])) return TOO_LONG;
    const isRoot = (point: Point): boolean => {
      const terms = coefficients?.map((each, k) => point.of(each) * point.of(force as Form) ** k) ?? [0];
      return Math.abs(terms.reduce((a, b) => a + b)) <= 1e-7 * terms.reduce((sum, term) => sum + Math.abs(term), 0);
    };
    const alike = [...cases, ...(own ? [own] : [])]
      .map((points) => points.filter((point) => isLike(point, model)))
      .filter(({ length }) => length);
    const holds = (points: Point[]): boolean =>
      points.every(isRoot) && (!levels || points.some((point) => this.holdsAt(levels, point)));
    return alike.length >= TRIALS / 2 && alike.every(holds) ? found : UNCONFIRMED;
  }

  within<T>(derive: () => T): T | undefined {
    return this.symbols.algebra.within(WORK, SPARE, derive);
  }

  shortened(form: Form): Form {
    const { algebra } = this.symbols;
    const plain = polished(algebra, form);
    if (isZero(this.named)) return plain;
    const [name, meaning] = this.radicand();
    // Polishing may dissolve the very bracket that R0 would replace.
    const ways = [meaning, writtenOut(algebra, meaning)].map((each) => inTermsOf(algebra, plain, name, each));
    return smallest(plain === form ? ways : [...ways, inTermsOf(algebra, form, name, meaning)]);
  }

  /** The draws, moved to where the infection invades if one parameter is a factor of R0. */
  private invading(): readonly Point[] {
    if (isZero(this.named)) return this.draws;
    const [name, meaning] = this.radicand();
    const factors = proportionalTo(meaning);
    return this.draws.slice(0, 2 * TRIALS).flatMap((point, k) => {
      const x = factors[k % factors.length];
      const factor = INVADING[k % INVADING.length] / point.of(name);
      return x && factor > 1 && factor < Infinity
        ? point.with([[x.name, (point.values.get(x.name) as number) * factor]])
        : point;
    });
  }

  private holdsAt(levels: Levels, point: Point): boolean {
    const engine = [...levels.keys()].map((state) => point.values.get(this.symbols.states[state].name) as number);
    return [...levels.values()].every(({ form }, k) => agrees(point.of(form), engine[k], Math.max(...engine)));
  }

  private findDiseaseFree(): Outcome<Levels> {
    const { trials, symbols } = this;
    const own = trials.equilibria(trials.own).diseaseFree;
    const points = own
      ? gathered(this.draws.slice(0, 3 * TRIALS), (point) => trials.equilibria(point).diseaseFree)
      : [];
    if (!own || points.length < TRIALS / 2) return own ? UNCONFIRMED : NO_STATE;
    const isLike = (point: Point): boolean => symbols.states.every((x) => point.vanishes(x) === own.vanishes(x));
    const levels = this.within(() =>
      diseaseFreeOf(symbols, (trials.zeros.length ? undefined : points.find(isLike)) ?? points[0]),
    );
    if (!levels) return NO_CLOSED_FORM;
    if (!isShort(formsIn(levels))) return TOO_LONG;
    return [own, ...points].every((point) => this.holdsAt(levels, point)) ? levels : UNCONFIRMED;
  }

  private findR0(): Outcome<Form> {
    const { trials, symbols, diseaseFree } = this;
    const { period } = trials.problem.model;
    if (typeof diseaseFree === "string" && !period)
      return diseaseFree === NO_STATE ? NO_STATE : "the disease-free state has no formula";
    const { form, degree = 0 } =
      this.within(() =>
        typeof diseaseFree === "string" ? { form: pulsedOf(symbols), degree: 1 } : reproductionOf(symbols, diseaseFree),
      ) ?? {};
    if (!form) return period ? "the periodic R0 of this model has no closed form" : NO_CLOSED_FORM;
    const points = [trials.own, ...this.draws.slice(0, 2 * TRIALS)];
    const numbers = trials.r0(points);
    const known = points
      .map((point, k) => [point.of(form), numbers[k]])
      .filter(([, number], k) => k === 0 || !Number.isNaN(number));
    if (known.length > TRIALS / 2 && known.every(([ours, number]) => agrees(ours, number, 1)))
      return isShort([form]) ? form : TOO_LONG;
    if (Number.isNaN(numbers[0])) return "R0 has no finite value";
    return degree > 2 ? `R0 is the largest root of a polynomial of degree ${degree}` : UNCONFIRMED;
  }
}
