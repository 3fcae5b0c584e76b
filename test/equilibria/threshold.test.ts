import { expect, test } from "vitest";
import { loadModel, threshold } from "../../src/index.ts";
import { codes, expectClose } from "../support.ts";

/** The crossings of a model whose R0 is this formula of x. */
const of = (r0, from, to, more = "", options = {}) =>
  threshold(loadModel(`infected: I\nS' = 1 - S - b*S*I\nI' = b*S*I - I\nb = ${r0}\nx = 1\n${more}`), {
    vary: { name: "x", from, to },
    ...options,
  });

test("every crossing is found, with its direction", async () => {
  const { crossings } = await of("1 + sin(x)/2", 1, 20);
  expect(crossings.map(({ r0 }) => r0)).toEqual(["falls", "rises", "falls", "rises", "falls", "rises"]);
  for (const [k, { value }] of crossings.entries()) expectClose(value, (k + 1) * Math.PI, 1e-11);
});

test("two crossings between neighbouring points of the scan are found", async () => {
  const { crossings } = await of("1 - 1e-10 + (x - 0.70011)^2", 0, 10);
  expect(crossings.map(({ r0 }) => r0)).toEqual(["falls", "rises"]);
  expectClose(crossings[0].value, 0.70011 - 1e-5, 1e-9);
});

test("a crossing many decades below the end of the range is found", async () => {
  const { crossings } = await of("2/(1 + (log(x + 1e-30) + 16)^2)", 0, 100);
  expect(crossings).toHaveLength(2);
  expectClose(crossings[1].value, Math.exp(-15), 1e-11);
});

test("touching 1 is no crossing, and neither is staying at it", async () => {
  expect((await of("1 + (x - 2)^2", 0, 4)).crossings).toEqual([]);
  expect((await of("1 + 0*x", 0, 4)).crossings).toEqual([]);
});

test("a crossing at a round value or at the end of the range is exact", async () => {
  expect((await of("x/2", 0, 4)).crossings).toEqual([{ value: 2, r0: "rises" }]);
  expect((await of("x/2", 2, 0)).crossings).toEqual([{ value: 2, r0: "rises" }]);
});

test("a jump over 1 is a crossing with a warning", async () => {
  const result = await of("if(x < 0.3, 2, 0.5)", 0, 1);
  expectClose(result.crossings[0].value, 0.3, 1e-15);
  expect(codes(result)).toEqual(["r0-jumps"]);
  const { warnings } = await of("if(x < 0.3, 4, 1)", 0, 1, "", { above: 2 });
  expect(warnings[0].message).toContain("from 4 to 1 without taking the value 2");
});

test("a stretch without R0 is reported, and hides no crossing beside it", async () => {
  const result = await of("x", 0, 2, "require: x < 1.00001");
  expect(result.crossings).toEqual([{ value: 1, r0: "rises" }]);
  expect(codes(result)).toEqual(["invalid"]);
});
