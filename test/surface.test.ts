// What has been released keeps working. Add to fixtures/surface.json at a release, and never take from it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { program } from "../src/cli/program.ts";
import * as library from "../src/index.ts";
import released from "./fixtures/surface.json";

test.each(Object.entries(released.commands))("%s keeps its flags, and whether each takes a value", (name, flags) => {
  const { options } = program.commands.find((command) => command.name() === name);
  const declared = options.map((option) => option.flags.replace(/<.*/, "<>"));
  expect(declared).toEqual(expect.arrayContaining(flags.split(" | ").filter(Boolean)));
});

test("the library keeps its exports and its types", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports));
  const lists = readFileSync("src/index.ts", "utf8").match(/\{[^}]*\}/g);
  expect(lists.join().match(/\w+/g)).toEqual(expect.arrayContaining(released.types));
});

test("statuses and regimes keep their indices", () => {
  expect(library.STATUSES.slice(0, released.statuses.length)).toEqual(released.statuses);
  expect(library.REGIMES.slice(0, released.regimes.length)).toEqual(released.regimes);
});
