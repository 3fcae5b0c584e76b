import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, loadModel, simulate } from "../../src/index.ts";
import { refusal } from "../model/helpers.ts";

const BASE = "x' = k*d\nk = 1\nd = 2*k\n";

test.each([
  ["at 5 x = 1", /colon/],
  ["at 5: x", /each with =/],
  ["at 5:", /each with =/],
  ["at 5: d = 1", /computed from other values/],
  ["at 5: x' = 1", /cannot change it/],
  ["at 5: x = 1, x = 2", /two values/],
  ["at 5: y = 1", /unknown name "y"/],
  ["at x: k = 1", /cannot depend on the state x/],
  ["at 0,5: x = 1", /0\.5/],
  ["when x: k = 1", /comparison/],
  ["when x = 1: k = 1", /==/],
  ["when x' > 1: k = 1", /rate of change/],
  ["every d: k = 2", /fixed interval/],
  ["period: t", /cannot depend on the time/],
])("%j is one error, on its line", (line, words) => {
  const errors = refusal(() => loadModel(BASE + line));
  expect(errors.map(({ span }) => span.line)).toEqual([4]);
  expect(`${errors[0].message} ${errors[0].fix}`).toMatch(words);
});

test("an equality that no run could see is refused", () =>
  expect(simulate(loadModel(`${BASE}when x == 1: k = 0`), { until: 1 })).rejects.toThrow(/only for an instant/));

test("the words of events can still be names", () => {
  const model = loadModel(
    "at' = when*every # note: this\nwhen = 1 # a: b\nevery = from\nfrom = 2; % so: 2\nat (0) = 1; % x: y",
  );
  expect([model.states.length, model.parameters.length, model.events]).toEqual([1, 2, []]);
});

test("a list of times needs no spaces, and a value may have a decimal comma", () => {
  const { events } = loadModel(`${BASE}At 10,20,30: x = 0,5*x; k = 2`);
  expect(events.map(({ trigger, assignments }) => [trigger[0].value, assignments.length])).toEqual([
    [10, 2],
    [20, 2],
    [30, 2],
  ]);
});

test("any event line gives a model or an error", () => {
  const piece = fc.constantFrom(..."x k d t 1 0.5 a[i] a[9] i from , ; = > : ( ) and - \n".split(" "));
  const words = fc.array(piece, { maxLength: 5 }).map((parts) => parts.join(" "));
  const property = fc.property(
    fc.constantFrom("at", "every", "when"),
    words,
    words,
    words,
    (kind, trigger, left, right) => {
      try {
        expect(
          loadModel(`${BASE}index: i = 1..2\na[i] = 1\n${kind} ${trigger}: ${left} = ${right}`).states,
        ).toHaveLength(1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 18, numRuns: 2000 });
});
