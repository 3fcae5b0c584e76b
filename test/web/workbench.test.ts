// The page around the tabs: its layout, its keys, the exact baseline, and accessibility.
import axe from "axe-core";
import type { Locator, Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { button, enter, eventually, field, readout, SIR, sirStudy, tab, useApp } from "./app.ts";
import { finished, skipBrowser } from "./chromium.mjs";

const TABS = ["Model", "Simulate", "Sweep", "Sensitivity", "Fit", "Control"];
const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** How many are neither scrolled away nor covered, at their upper and lower left corners. */
const inSight = (all: Locator) =>
  all.evaluateAll(
    (elements) =>
      elements.filter((element) => {
        const { left, top, bottom } = element.getBoundingClientRect();
        return [top + 4, bottom - 4].every((y) => element.contains(document.elementFromPoint(left + 8, y)));
      }).length,
  );

async function show(page: Page, name: string) {
  await tab(page, name).click();
  await page.getByRole("tabpanel", { name }).locator(".card").first().waitFor();
  await eventually(() => page.locator('[aria-busy="true"]').count()).toBe(0);
}

/** Of any gravity, in both themes. */
async function faults(page: Page) {
  const found = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    found.push(...violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${colorScheme}: ${id} ${target}`)));
  }
  return found;
}

describe.skipIf(skipBrowser)("the workbench, in Chromium", () => {
  const app = useApp();

  test("shows equations, result and sliders together on a laptop, and the editor's coming moves nothing", async () => {
    const before = () => {
      window.places = new Set();
      new MutationObserver(() => {
        const svg = document.querySelector("figure svg");
        const { x, y, width } = svg?.getBoundingClientRect() ?? {};
        if (svg) window.places.add([x, y, width].join());
        if (document.querySelector('figure[aria-busy="false"]')) window.first ??= svg;
      }).observe(document, { subtree: true, childList: true, attributes: true });
    };
    const page = await app.open(undefined, { ...LAPTOP, before });
    await field(page, "Model text").waitFor();
    await page.locator('.exact[aria-busy="false"]').waitFor();
    expect(await page.evaluate(() => [window.places.size, window.first.isConnected])).toEqual([1, true]);
    expect(await inSight(page.locator(".panel"))).toBe(2);

    for (const name of TABS) {
      await show(page, name);
      expect(await inSight(page.locator(".cm-line")), name).toBeGreaterThanOrEqual(20);
      expect(await inSight(page.getByRole("slider")), name).toBeGreaterThanOrEqual(3);
    }
    await show(page, "Sweep");
    await button(page, "Hide equations").click();
    await field(page, "Model text").waitFor({ state: "hidden" });
    await eventually(async () => (await page.locator("figure svg").boundingBox())?.width).toBeGreaterThan(950);
  });

  test("shows a slider with its figure on a phone", async () => {
    const page = await app.open({ study: sirStudy() }, PHONE);
    await field(page, "R(0) slider").scrollIntoViewIfNeeded();
    expect([await inSight(field(page, "R(0) slider")), await inSight(page.locator(".panel"))]).toEqual([1, 1]);
    expect(await inSight(page.getByRole("tab"))).toBe(6);
    expect(await inSight(page.locator(".exact"))).toBe(1);
    await button(page, "Show settings").tap();
    expect(await inSight(field(page, "x from"))).toBe(1);
  });

  test("reaches the figure in two keys and the tabs by arrows, and reads the baseline exactly", async () => {
    // Between the cells, so that the nearest has R0 = 2.7273.
    const model = SIR.replace("beta = 0.5", "beta = 0.604").replace("gamma = 0.1", "gamma = 0.203");
    const page = await app.open({ study: sirStudy({ model }) });
    const exact = ["2.70852", "0.0565735"];
    await eventually(() => page.locator(".exact dd").allTextContents()).toEqual(exact);
    for (const key of ["Tab", "Enter", "b"]) await page.keyboard.press(key);
    await eventually(() => readout(page)).toEqual(["0.604", "0.203", ...exact]);
    await page.keyboard.press("ArrowRight");
    await eventually(async () => (await readout(page))[1]).toBe("0.2");

    const { x, y } = await page.locator("figure path.baseline").first().boundingBox();
    await page.mouse.click(x + 1, y + 1);
    await eventually(() => readout(page)).toEqual(["0.604", "0.203", ...exact]);
    const cell = page.getByRole("region", { name: "Selected cell" });
    await eventually(() => cell.locator(".readings dd").allTextContents()).toEqual(exact);
    expect(await cell.locator("h2").textContent()).toBe("Baseline at β = 0.604, γ = 0.203");
    await enter(page, "mu", "0.099");
    await eventually(() => page.locator(".exact dd").first().textContent()).toBe("2");

    await tab(page, "Sweep").press("ArrowRight");
    await page.getByRole("tabpanel", { name: "Sensitivity" }).waitFor();
    for (const key of ["End", "ArrowRight"]) await page.keyboard.press(key);
    expect(await page.locator('[role="tab"][aria-selected="true"]:focus').textContent()).toBe("Model");
  });

  test("has no fault that axe-core finds, in any tab or theme", async () => {
    const page = await app.open({ study: sirStudy(), selection: { point: [] } }, LAPTOP);
    await field(page, "Model text").waitFor();
    await page.evaluate(axe.source);
    for (const name of TABS) {
      await show(page, name);
      expect.soft(await faults(page), name).toEqual([]);
    }
    await show(page, "Sweep");
    await button(page, "Export").click();
    await page.locator(".proof:not(.pending)").waitFor();
    expect.soft(await faults(page), "Export").toEqual([]);
    await page.keyboard.press("Escape");
    await page.setViewportSize(PHONE.viewport);
    await button(page, "Hide equations").click();
    await finished(page);
    expect(await faults(page), "on a phone").toEqual([]);
  });

  test("leaves room for WebAssembly memories, however many models its workers have compiled", async () => {
    const page = await app.open({ study: sirStudy() });
    for (let k = 1; k <= 25; k++) {
      await enter(page, "mu", `${0.02 + k / 1000}`);
      await eventually(() => page.locator(".exact").textContent()).toContain(
        `${+(0.5 / (0.12 + k / 1000)).toPrecision(6)}`,
      );
    }
    const room = await page.evaluate(() => {
      const memories = [];
      try {
        while (memories.length < 100) memories.push(new WebAssembly.Memory({ initial: 1 }));
      } catch {}
      return memories.length;
    });
    expect(room).toBeGreaterThan(80);
  });
});
