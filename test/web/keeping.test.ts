// Losing nothing: the user's models in the browser's storage, undo, and the exported model.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { button, download, enter, eventually, field, linkTo, sirStudy, studyOf, tab, type, useApp } from "./app.ts";
import { skipBrowser } from "./chromium.mjs";

/** The storage as the first release wrote it. It is never written anew. */
const V1 = JSON.parse(readFileSync(new URL("kept/v1.json", import.meta.url), "utf8"));

const GROUPS = `index: a = young, old
infected: I
S[a]' = 1 - b[a]*S[a]*I[a] - S[a]
I[a]' = b[a]*S[a]*I[a] - g*I[a]
b[a] = [0.3, 0.4]
g = 0.2
I[a](0) = 0.1
`;

const own = (page: Page) => field(page, "Model").locator('optgroup[label^="Your"] option:not([value=""])');
const titles = async (page: Page) => (await own(page).allTextContents()).map((name) => name.split(" · ")[0]);
const mu = (page: Page) => eventually(() => field(page, "mu").inputValue());
const stored = (page: Page) => page.evaluate(() => Object.values(localStorage).map((json) => JSON.parse(json)));
const storedMus = async (page: Page) => (await stored(page)).map(({ session }) => session.study.set.mu).sort();

describe.skipIf(skipBrowser)("losing nothing, in Chromium", () => {
  const app = useApp();
  const holding = (items) => ({
    storageState: {
      cookies: [],
      origins: [
        {
          origin: new URL(app.url).origin,
          localStorage: Object.entries(items).map(([name, value]) => ({ name, value: JSON.stringify(value) })),
        },
      ],
    },
  });

  test("keeps a model past an arrow key, a paste, a reload and a restart, until it is removed", async () => {
    const page = await app.open({ study: sirStudy() });
    await enter(page, "mu", "0.07");
    await field(page, "Model").press("ArrowDown");
    await eventually(() => field(page, "Model").inputValue()).toBe("sir");
    await field(page, "Model").press("ArrowUp");
    await mu(page).toBe("0.07");
    await page.reload();
    await enter(page, "x points", "11");
    await type(page, "title: Decay\ny' = -k*y\nk = 2\ny(0) = 4");
    await eventually(() => titles(page)).toEqual(["Test SIR", "Decay"]);

    const later = await app.visit("", { storageState: await page.context().storageState() });
    expect(await field(later, "Model").inputValue()).toBe("seaqir");
    await field(later, "Model").selectOption({ index: 0 });
    await mu(later).toBe("0.07");
    expect(await field(later, "x points").inputValue()).toBe("11");
    later.once("dialog", (dialog) => dialog.accept());
    await button(later, "Remove this model from the browser").click();
    await eventually(() => titles(later)).toEqual(["Decay"]);
    expect(await stored(later)).toHaveLength(1);
  });

  test("opens what the first release stored, and two tabs keep their changes to it apart", async () => {
    const first = await app.visit("", holding(V1));
    const second = await first.context().newPage();
    await second.goto(app.url);
    for (const page of [first, second]) {
      await field(page, "Model").selectOption({ index: 0 });
      await mu(page).toBe("0.05");
    }
    expect(await field(first, "y points").inputValue()).toBe("31");
    await enter(first, "mu", "0.03");
    await eventually(() => storedMus(first)).toEqual([0.03]);
    await enter(second, "mu", "0.04");
    await eventually(() => storedMus(first)).toEqual([0.03, 0.04]);
    await eventually(() => titles(first)).toEqual(["Kept SIR", "Kept SIR"]);
    expect((await stored(first))[0]).toMatchObject({ version: 1, session: { sampling: { samples: 500 } } });
  });

  test("refuses a later version's entry and a damaged one, and leaves them until asked", async () => {
    const items = { "episweep-model:1": { version: 2, saved: "soon", session: 3 }, "episweep-model:2": null };
    const page = await app.visit("", holding(items));
    await field(page, "Model").selectOption("1");
    await page.getByText("by a later episweep").waitFor();
    await field(page, "Model").selectOption("2");
    await page.getByText("is damaged").waitFor();
    expect(await field(page, "Model").inputValue()).toBe("seaqir");
    await button(page, "Remove it").click();
    expect(await stored(page)).toEqual([items["episweep-model:1"]]);
  });

  const deny = () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  const fill = () => {
    for (let size = 2 ** 23; size > 16; size /= 2)
      try {
        localStorage.setItem(`other ${size}`, "x".repeat(size));
      } catch {}
  };
  test.each([
    ["lets this page store nothing", deny],
    ["storage is full", fill],
  ])("says that the browser %s, and still holds the model", async (words, before) => {
    const page = await app.visit(linkTo({ study: sirStudy({ set: { mu: 0.06 } }) }), { before });
    await field(page, "Model").selectOption("sir");
    await page.getByRole("alert").getByText(words).waitFor();
    await field(page, "Model").selectOption({ index: 0 });
    await mu(page).toBe("0.06");
  });

  test("undoes and redoes a value, and leaves the editor and a field their own undo", async () => {
    const page = await app.open({ study: sirStudy() });
    const keys = (chord: string) => page.keyboard.press(`ControlOrMeta+${chord}`);
    await field(page, "mu slider").press("End");
    await enter(page, "I(0)", "0.2");
    await keys("z");
    await eventually(() => field(page, "I(0)").inputValue()).toBe("0.01");
    await tab(page, "Sensitivity").click();
    await keys("z");
    await mu(page).toBe("0.02");
    await keys("Shift+z");
    await mu(page).toBe("0.11");
    expect(await tab(page, "Sensitivity").getAttribute("aria-selected")).toBe("true");

    await field(page, "S(0)").press("End");
    await page.keyboard.type("7");
    await keys("z");
    expect(await field(page, "S(0)").inputValue()).toBe("0.99");
    await field(page, "Model text").focus();
    await page.keyboard.type("#");
    await keys("z");
    expect(await field(page, "Model text").textContent()).not.toContain("#");
    expect(await field(page, "mu").inputValue()).toBe("0.11");
  });

  test("exports the model with the sliders' values, and a command that gives the same numbers", async () => {
    const page = await app.open({ study: sirStudy({ set: { mu: 0.25, "R(0)": 0.1 } }) });
    const compare = async () => {
      await button(page, "Export").click();
      for (const [name, file] of [
        ["Model", "model.epi"],
        ["Study", "model.json"],
      ])
        writeFileSync(join(app.folder, file), await download(page, name));
      const [, ...words] = (await page.locator(".command code").textContent()).replaceAll("'", "").split(" ");
      app.cli(...words.slice(0, words.indexOf("-o")), "-o", "model.csv");
      expect(String(await download(page, "CSV"))).toBe(String(app.file("model.csv")));
      await page.keyboard.press("Escape");
      return String(app.file("model.epi"));
    };
    expect(await compare()).toMatch(/^mu = 0.25 in \[0.01, 0.11\]$.*^R\(0\) = 0.1$/ms);

    await page.goto(app.url + linkTo({ study: studyOf(GROUPS, [["g", 0.1, 1, 5]], { set: { "scale:b": 2 } }) }));
    await page.getByText("5 cells in").waitFor();
    expect(await compare()).toContain("0.6");
  });
});
