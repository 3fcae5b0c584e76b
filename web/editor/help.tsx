// The model language on one card.

import { Fragment, type JSX } from "preact";
import { ARITY } from "../../src/model/language/functions.ts";

const HELP: Readonly<Record<string, readonly (readonly [example: string, meaning: string])[]>> = {
  "One statement a line, in any order": [
    ["S' = -beta*S*I", "A state and its rate; dS/dt = does too. A product needs its *."],
    ["beta = 0.3 in [0, 1]  # contact", "A parameter. Its slider's range and its description are optional."],
    ["N = S + I + R", "A definition. It may name states, parameters and the time t."],
    ["I(0) = 10", "An initial value. Without one, a state starts at 0."],
    ["infected: E, I", "The infected compartments, which R0 and the equilibria need."],
    ["sweep: beta, gamma", "The axes that a sweep starts with."],
    ["require: 0 <= p <= 1", "Values that break this are flagged."],
    ["title: Measles\ntime: day", "For figures and reports, like source:."],
  ],
  Expressions: [
    ["+ - * / ^   < <= == !=   and or not", "β and beta are one name. pi is 3.14159…"],
    ["if(t < 30, 0.4, 0.1)", `The functions are ${Object.keys(ARITY).join(", ")}.`],
    ["I' = new(beta*S*I) - gamma*I", "Marks the new infections, where those that were found are wrong."],
  ],
  "Events and seasons": [
    ["at 30: beta = 0.1", "A change at a time."],
    ["every 365: S = 0.8*S", "A pulse."],
    ["when I > 100: beta = 0.1", "A change each time that a condition becomes true."],
    ["period: 365", "The rates repeat, so R0 is the periodic one."],
  ],
  "Age groups and regions": [
    ["index: i, j = 1..3", "Indices. Their members may be names too."],
    ["gamma[i] = [0.25, 0.2, 0.15]", "A value for each member."],
    ["lambda[i] = sum(j, C[i,j]*I[j])", "A line for each i, with a sum over j."],
    ['C[i,j] = read("contacts.csv")', "Values from a file that you drop on the page."],
  ],
  "Optimal control": [
    ["control: u", "Parameters that may change with time, within their ranges."],
    ["cost: I + u^2", "Its integral is minimised."],
    ["final-cost: 20*I", "Added at the end time."],
    ["budget: W <= 30", "Must hold at the end time."],
  ],
};

export const SyntaxHelp = (): JSX.Element => (
  <div class="syntax-help">
    {Object.entries(HELP).map(([title, entries]) => (
      <Fragment key={title}>
        <h3>{title}</h3>
        <dl>
          {entries.map(([example, meaning]) => (
            <div key={example}>
              <dt>{example}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </Fragment>
    ))}
  </div>
);
