import { describe, expect, test } from "vitest";
import { codes, expectClose, rowsOf } from "../support.ts";

describe.each([40, 300, 2000])("after a fall by e^-%s", (depth) => {
  const down = `if(t < ${depth}, -1, 1)`;
  const final = async (text, name) => {
    const [row] = await rowsOf(text, { until: 2 * depth, metrics: [`final:${name}`] });
    expect(row.statuses).toEqual(["ok"]);
    return row[`final:${name}`];
  };

  test("a predator comes back", async () => {
    expectClose(await final(`P' = ${down}*P; P(0) = 3`, "P"), 3, 1e-3);
  });

  test("a host with two stages comes back", async () => {
    const text = `infected: I\nJ' = 2*A - (2 - ${down})*J; A' = J - (1 - ${down})*A - A*I; I' = A*I - I; J(0) = 1; A(0) = 1`;
    expectClose(await final(text, "A"), 1, 1e-3);
  });

  test.each([1, -1])("a share comes back from either end (%s)", async (sign) => {
    expectClose(await final(`x' = ${sign}*x*(1 - x)*${down}; x(0) = 0.25`, "x"), 0.25, 2e-3);
  });

  test("a strain that a dying one has fed comes back", async () => {
    // b = (e^-t - e^-3t)/2 while both fall.
    const text = `infected: a, b\nS' = 0; a' = new(S*a) - 4*a; b' = a + new(S*b) + (${down} - 1)*b; S(0) = 1; a(0) = 1`;
    expectClose(await final(text, "b"), 0.5, 1e-3);
  });
});

describe("the time of a peak on a plateau", () => {
  const SIS = "infected: I\nS' = -b*S*I + I; I' = b*S*I - I; C' = b*S*I; b = 3; S(0) = 0.99; I(0) = 0.01";
  const vary = [{ name: "b", from: 2, to: 30, count: 200 }];

  test.each([[[]], [["total:S", "final:C"]]])("is its end, with %j too", async (others) => {
    const rows = await rowsOf(SIS, { vary, until: 365, metrics: ["peak-time", ...others] });
    expect(new Set(rows.map((row) => row["peak-time"]))).toEqual(new Set([365]));
    expect(codes(rows)).toEqual(["plateau"]);
  });

  test("is its end where an intervention ends it", async () => {
    const rows = await rowsOf(SIS.replaceAll("b*S", "if(t < 200, b, 0)*S"), {
      vary,
      until: 365,
      metrics: ["peak-time"],
    });
    expect(new Set(rows.map((row) => row["peak-time"]))).toEqual(new Set([200]));
  });

  test("is the first of equal waves", async () => {
    const rows = await rowsOf("x' = b*cos(b*t); b = 1", { vary, until: 20, metrics: ["peak-time:x"] });
    for (const [k, row] of rows.entries()) expectClose(row["peak-time:x"], Math.PI / 2 / (2 + (28 * k) / 199), 1e-4);
  });

  test("is the start for a total that never changes", async () => {
    const rows = await rowsOf(`${SIS}\nN = S + I`, { vary, until: 365, metrics: ["peak-time:N"] });
    expect(new Set(rows.map((row) => row["peak-time:N"]))).toEqual(new Set([0]));
  });
});
