import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LINK_LIMIT, readLink, writeLink } from "../../web/state/link.ts";
import { linkTo, SIR, sirStudy } from "./app.ts";

test("a link of version 1 still opens", async () => {
  expect(await readLink(readFileSync(new URL("links/v1.txt", import.meta.url), "utf8").trim())).toEqual({
    study: sirStudy({ set: { mu: 0.05 }, figure: { journal: "nature" } }),
    draft: "S' = −",
    zoomedFrom: [[{ name: "beta", values: [1, 2] }]],
    selection: { point: [{ name: "beta", value: 0.6 }], until: 50, only: ["I"], phase: ["S", "I"], logY: true },
  });
});

test("any text and number comes back exactly, and zlib reads the link too", async () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const property = fc.asyncProperty(fc.string({ unit: "binary" }), finite, async (draft, mu) => {
    const session = { study: sirStudy({ set: { mu } }), draft };
    const link = writeLink(session);
    expect(link).toMatch(/^#v1=[\w-]+$/);
    expect(await readLink(link)).toEqual(session);
    expect(JSON.parse(String(inflateSync(Buffer.from(link.slice(4), "base64url"))))).toEqual(session);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a changed character never gives another study", async () => {
  const session = { study: sirStudy() };
  const link = writeLink(session);
  for (let k = 4; k < link.length; k += 7) {
    const read = await readLink(link.slice(0, k) + (link[k] === "A" ? "B" : "A") + link.slice(k + 1)).catch(String);
    expect([session, expect.stringContaining("damaged")]).toContainEqual(read);
  }
});

test("names are read in any spelling", async () => {
  const { study } = await readLink(linkTo({ study: sirStudy({ set: { μ: 1 } }) }));
  expect(study.set).toEqual({ mu: 1 });
});

test.each([
  ["#top", /holds no study/],
  ["#v2=AAAA", /version 2, from a later episweep/],
  [`#v1=${"A".repeat(LINK_LIMIT)}`, /limit of 64,000 characters/],
  [linkTo({ study: sirStudy(), draft: " ".repeat(3e7) }), /limit of 1,000,000 bytes/],
  [linkTo({ study: sirStudy(), view: "new" }), /does not know/],
  [linkTo({ study: sirStudy({ metrics: "r0" }) }), /"metrics" is wrong/],
  [linkTo({ study: sirStudy({ metrics: Array(5000).fill("r0") }) }), /limit of 100 axes and metrics/],
  [linkTo({ study: sirStudy(), zoomedFrom: [[{}]] }), /"axes.0.name" is missing/],
  [linkTo({ study: sirStudy({ model: `${SIR}x = y` }) }), /unknown name "y"/],
])("bad link %# is refused with its cause", (link, cause) => expect(readLink(link)).rejects.toThrow(cause));

test("no link is written that would be refused", () => {
  expect(writeLink({ study: sirStudy(), draft: randomBytes(LINK_LIMIT).toString("hex") })).toBeUndefined();
  expect(writeLink({ study: sirStudy(), draft: " ".repeat(1e6) })).toBeUndefined();
});
