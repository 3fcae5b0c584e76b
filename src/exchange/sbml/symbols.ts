// What each id of an SBML model is: a state, a definition or a parameter, with its formula and its value at the start.

import { nodesOf } from "../../model/walk.ts";
import { refuse, type Source } from "../draft.ts";
import { binary, type Formula, initialOf, isNumber, named, negated, number, ONE, replaced, ZERO } from "../formula.ts";
import { MathReader, numberIn, type Scope } from "./mathml.ts";
import { childOf, DEEPEST, type Element, isSet, listIn, mathIn, tagOf } from "./xml.ts";

/** One end of a reaction. */
interface Share {
  readonly reaction: string;
  readonly reference: Element;
  readonly isGain: boolean;
}

export class Symbols {
  /** The element of each name, in the order of the file. A local parameter has a name of its own. */
  readonly elements = new Map<string, Element>();
  readonly math: MathReader;
  /** Where a compartment changes its size, the amount of a species is what is followed. By the species, and the reverse. */
  readonly amounts = new Map<string, string>();
  private readonly owners = new Map<string, string>();
  private readonly locals = new Map<string, Map<string, string>>();
  private readonly shares = new Map<string, Share[]>();
  private readonly rules: Record<"assignmentRule" | "rateRule" | "initialAssignment", Map<string, Element>>;
  private readonly assigned: ReadonlySet<string>;
  private readonly known = new Map<string, Formula | undefined>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly model: Element,
  ) {
    const withMath = (elements: Element[], key: string): Map<string, Element> =>
      new Map(elements.flatMap((element) => (mathIn(element) ? [[element.attributes[key], element]] : [])));
    const rulesOf = (tag: string) =>
      withMath(
        listIn(model, "Rules").filter((rule) => tagOf(rule) === tag),
        "variable",
      );
    this.math = new MathReader(source, withMath(listIn(model, "FunctionDefinitions"), "id"));
    this.rules = {
      assignmentRule: rulesOf("assignmentRule"),
      rateRule: rulesOf("rateRule"),
      initialAssignment: withMath(listIn(model, "InitialAssignments"), "symbol"),
    };
    const assignments = withMath(
      listIn(model, "Events").flatMap((event) => listIn(event, "EventAssignments")),
      "variable",
    );
    this.assigned = new Set(assignments.keys());
    const reactions = listIn(model, "Reactions");
    const references = reactions.flatMap((reaction) => [
      ...listIn(reaction, "Reactants"),
      ...listIn(reaction, "Products"),
    ]);
    const declared = [
      ...["Species", "Parameters", "Compartments"].flatMap((list) => listIn(model, list)),
      ...reactions,
    ];
    for (const element of [...declared, ...references.filter(({ attributes }) => attributes.id)]) {
      const { id } = element.attributes;
      if (!id || this.elements.has(id))
        this.refuse(element, id ? `the id ${id} is used twice` : "this element has no id");
      this.elements.set(id, element);
    }
    for (const targets of [...Object.values(this.rules), assignments])
      for (const [id, element] of targets) this.elementOf(id, element);
    for (const reaction of reactions) this.addReaction(reaction);
    for (const species of listIn(model, "Species")) {
      const { id, compartment } = species.attributes;
      this.elementOf(compartment, species);
      const isRuled = (name: string): boolean => this.rules.assignmentRule.has(name) || this.rules.rateRule.has(name);
      if (!this.isConcentration(id) || isRuled(id) || !(isRuled(compartment) || this.assigned.has(compartment)))
        continue;
      const amount = this.add(`${id}_amount`, species);
      this.amounts.set(id, amount);
      this.owners.set(amount, id);
    }
  }

  refuse(element: Element, message: string, fix?: string): never {
    return refuse(this.source, element.start, message, fix);
  }

  /** Takes a name like this one that is still free. */
  add(wanted: string, element: Element): string {
    let name = wanted;
    for (let k = 2; this.elements.has(name); k++) name = `${wanted}_${k}`;
    this.elements.set(name, element);
    return name;
  }

  /** Whether the id of a species stands for its amount over the size of its compartment. */
  isConcentration(id: string): boolean {
    const species = this.elements.get(id) as Element;
    if (tagOf(species) !== "species" || this.owners.has(id) || isSet(species, "hasOnlySubstanceUnits")) return false;
    return Number(this.elements.get(species.attributes.compartment)?.attributes.spatialDimensions) !== 0;
  }

  /** The formula in an element's `math`, which for the parts of a reaction may name its local parameters. */
  read(math: Element, reaction = ""): Formula {
    const nameOf = (id: string, at: Element): string =>
      this.locals.get(reaction)?.get(id) ?? (this.elementOf(id, at) && id);
    const scope: Scope = {
      value: (id, at) => named(nameOf(id, at)),
      rate: (id, at) => this.math.reused(this.slopeOf(nameOf(id, at), at), at),
    };
    return this.math.read(math, scope);
  }

  /** What the name is at every time. */
  definitionOf(name: string): Formula | undefined {
    return this.once(`definition ${name}`, name, () => {
      const element = this.elements.get(name) as Element;
      const amount = this.amounts.get(name);
      if (amount) return binary("/", named(amount), named(element.attributes.compartment));
      const rule = mathIn(this.rules.assignmentRule.get(name) ?? childOf(element, "stoichiometryMath"));
      if (rule || tagOf(element) !== "reaction") return rule && this.read(rule);
      const law = mathIn(childOf(element, "kineticLaw"));
      return law ? this.read(law, name) : ZERO;
    });
  }

  /** Undefined for what is no state. An event can change a parameter only if its first value is a plain number. */
  rateOf(name: string): Formula | undefined {
    return this.once(`rate ${name}`, name, () => {
      const rule = mathIn(this.rules.rateRule.get(name));
      if (rule || !this.isState(name)) return rule && this.read(rule);
      const id = this.owners.get(name) ?? name;
      const { compartment, conversionFactor = this.model.attributes.conversionFactor } = (
        this.elements.get(id) as Element
      ).attributes;
      if (!this.reacts(id)) return ZERO;
      const net = (this.shares.get(id) as Share[]).reduce((sum, { reaction, reference, isGain }) => {
        const count = this.stoichiometryOf(reference);
        const flux = isNumber(count, 1) ? named(reaction) : binary("*", count, named(reaction));
        return sum === ZERO ? (isGain ? flux : negated(flux)) : binary(isGain ? "+" : "-", sum, flux);
      }, ZERO);
      const converted = conversionFactor ? binary("*", named(conversionFactor), net) : net;
      return this.isConcentration(name) ? binary("/", converted, named(compartment)) : converted;
    });
  }

  /** Of a state or a parameter, in terms of what does not move. Undefined where the file gives none. */
  startOf(name: string): Formula | undefined {
    return this.once(`start ${name}`, name, () => {
      const given = this.givenStart(name);
      return given && this.atStart(given, this.elements.get(name) as Element);
    });
  }

  /** The names that a formula depends on, through definitions too, with "" for the time. */
  behind(formula: Formula): Set<string> {
    const namesIn = (root: Formula): string[] =>
      nodesOf(root).flatMap((node) => (node.kind === "parameter" ? node.name : node.kind === "time" ? "" : []));
    const found = new Set(namesIn(formula));
    for (const name of found) for (const next of namesIn((name && this.definitionOf(name)) || ZERO)) found.add(next);
    return found;
  }

  private reacts(id: string): boolean {
    const species = this.elements.get(id);
    return this.shares.has(id) && !isSet(species, "boundaryCondition") && !isSet(species, "constant");
  }

  private isAssigned(name: string): boolean {
    return this.assigned.has(this.owners.get(name) ?? name);
  }

  private isState(name: string): boolean {
    if (this.amounts.has(name) || this.rules.assignmentRule.has(name)) return false;
    if (this.rules.rateRule.has(name) || this.reacts(this.owners.get(name) ?? name)) return true;
    return (
      this.isAssigned(name) &&
      nodesOf(this.givenStart(name) ?? ZERO).some(({ kind }) => kind === "parameter" || kind === "time")
    );
  }

  private givenStart(name: string): Formula | undefined {
    const id = this.owners.get(name) ?? name;
    const element = this.elements.get(id) as Element;
    const { value, size, stoichiometry, initialAmount, initialConcentration, compartment } = element.attributes;
    const math = mathIn(this.rules.initialAssignment.get(id));
    const text = value ?? size ?? stoichiometry ?? initialAmount ?? initialConcentration;
    if (!math && text === undefined)
      return ["compartment", "speciesReference"].includes(tagOf(element)) ? ONE : undefined;
    const given = math ? this.read(math) : this.literal(text, element);
    const isGivenPerSize = math ? this.isConcentration(id) : initialAmount === undefined;
    if (tagOf(element) !== "species" || isGivenPerSize === this.isConcentration(name) || isNumber(given, 0))
      return given;
    return binary(isGivenPerSize ? "*" : "/", given, named(compartment));
  }

  private atStart(formula: Formula, at: Element): Formula {
    const moves = (name: string): boolean => !name || this.isState(name) || this.isAssigned(name);
    return replaced(formula, (leaf) => {
      if (leaf.kind !== "parameter") return leaf.kind === "time" ? ZERO : undefined;
      if (![...this.behind(leaf)].some(moves)) return undefined;
      if (this.isState(leaf.name)) return initialOf(leaf.name);
      const definition = this.definitionOf(leaf.name);
      const start = definition
        ? this.once(`start ${leaf.name}`, leaf.name, () => this.atStart(definition, at))
        : this.startOf(leaf.name);
      return start && this.math.reused(start, at);
    });
  }

  private slopeOf(name: string, at: Element): Formula {
    const amount = this.amounts.get(name);
    if (!amount)
      return this.definitionOf(name)
        ? this.refuse(at, `rateOf is not defined for ${name}, which a rule assigns`)
        : (this.rateOf(name) ?? ZERO);
    const { compartment } = (this.elements.get(name) as Element).attributes;
    const dilution = binary("*", named(name), this.slopeOf(compartment, at));
    return binary("/", binary("-", this.slopeOf(amount, at), dilution), named(compartment));
  }

  private stoichiometryOf(reference: Element): Formula {
    const { id, stoichiometry = "1" } = reference.attributes;
    const math = mathIn(childOf(reference, "stoichiometryMath"));
    return id ? named(id) : math ? this.read(math) : this.literal(stoichiometry, reference);
  }

  private literal(text: string, element: Element): Formula {
    return number(numberIn(text) ?? this.refuse(element, `"${text.slice(0, 40)}" is not a number`));
  }

  private addReaction(reaction: Element): void {
    const { id } = reaction.attributes;
    const law = childOf(reaction, "kineticLaw");
    const nameFor = (local: Element): [string, string] => {
      const own = local.attributes.id ?? this.refuse(local, "this element has no id");
      return [own, this.add(this.elements.has(own) ? `${own}_${id}` : own, local)];
    };
    this.locals.set(id, new Map([...listIn(law, "Parameters"), ...listIn(law, "LocalParameters")].map(nameFor)));
    for (const list of ["Reactants", "Products"]) {
      for (const reference of listIn(reaction, list)) {
        const { species } = reference.attributes;
        if (tagOf(this.elementOf(species, reference)) !== "species")
          this.refuse(reference, `${species} is not a species`);
        const share = { reaction: id, reference, isGain: list === "Products" };
        if (!this.shares.get(species)?.push(share)) this.shares.set(species, [share]);
      }
    }
  }

  private elementOf(id: string | undefined, at: Element): Element {
    return this.elements.get(id ?? "") ?? this.refuse(at, `nothing in the model has the id "${id ?? ""}"`);
  }

  private once(key: string, name: string, compute: () => Formula | undefined): Formula | undefined {
    if (this.known.has(key)) return this.known.get(key);
    if (this.pending.has(key) || this.pending.size > DEEPEST)
      this.refuse(
        this.elements.get(name) as Element,
        `${name} is defined in terms of itself, or through over ${DEEPEST} others`,
      );
    this.pending.add(key);
    this.known.set(key, compute());
    this.pending.delete(key);
    return this.known.get(key);
  }
}
