import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/model/decode.ts";
import { greekLetter, nearestName, spelledName } from "../../src/model/names.ts";
import { parseNumber } from "../../src/model/number.ts";

describe("decodeText", () => {
  const text = "β = 0,5 # é – 𝛽\n";
  const utf16 = (source: string): Buffer => Buffer.from(source, "utf16le");

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(text));

  test("reads a stray Windows-1252 byte in UTF-8", () => {
    expect(decodeText(Buffer.concat([Buffer.from(text), Uint8Array.of(0xe9, 0x96, 0x31)]))).toBe(`${text}é–1`);
  });

  test("reads Windows-1252 where it differs from Latin-1", () => {
    expect(decodeText(Uint8Array.of(0x53, 0x92, 0x96, 0xb5, 0xd7, 0x80, 0x9f))).toBe("S’–µ×€Ÿ");
  });
});

describe("names", () => {
  test.each([
    ["γ₁", "gamma1"],
    ["Π", "Pi"],
    ["\u00b5", "mu"],
    ["ϕ", "phi"],
    ["ϵ", "epsilon"],
    ["𝜌", "rho"],
    ["𝜚", "varrho"],
    ["𝛡", "varpi"],
    ["𝜗", "vartheta"],
    ["𝜙", "phi"],
    ["βₕ", "beta_h"],
    ["ζ_{se}", "zeta_se"],
    [" 𝐼 ( 0 ) ", "I(0)"],
    ["S²", "S²"],
  ])("%s is spelled %s", (typed, spelled) => expect(spelledName(typed)).toBe(spelled));

  test("a spelled name has its letter", () => {
    expect(["beta", "Lambda", "varrho", "constructor"].map(greekLetter)).toEqual(["β", "Λ", "ϱ", undefined]);
  });

  test.each([
    ["alhpa", "alpha"],
    ["Beta", "beta"],
    ["gamma_1", "gamma1"],
    ["I0", "I(0)"],
    ["x", undefined],
    ["population", undefined],
  ])("the nearest to %s is %s", (typed, nearest) => {
    expect(nearestName(typed, ["alpha", "zeta", "beta", "gamma2", "gamma1", "I", "I(0)", "p"])).toBe(nearest);
  });
});

describe("parseNumber", () => {
  test.each([
    [" −0.5 ", -0.5],
    ["1.1%", 0.011],
    ["3.57×10^-5", 3.57e-5],
    ["3.57 · 10⁻⁵", 3.57e-5],
    ["10^3", 1000],
    ["1E+3", 1000],
    ["1/120", 1 / 120],
    ["5.923", 5.923],
  ])("%s is %d", (typed, value) => expect(parseNumber(typed)).toBe(value));

  test.each([
    "",
    ".",
    "0,02",
    "1,000",
    "1 000",
    "1.2.3",
    "0x10",
    "1e",
    "1e999",
    "NaN",
    "1/0",
    "1/2/3",
    "0.8x",
    "2×105",
    "1/2×10^3",
  ])("%j is no number", (typed) => expect(parseNumber(typed)).toBeUndefined());

  test("a decimal mark makes the other one a thousands separator", () => {
    expect(["0,02", "1.234,5", "1.234", "0.5"].map((cell) => parseNumber(cell, { decimalMark: "," }))).toEqual([
      0.02,
      1234.5,
      1234,
      undefined,
    ]);
  });
});
