import { describe, expect, test } from "vitest";
import {
  button,
  enter,
  eventually,
  field,
  heatmap,
  linkTo,
  point,
  readout,
  SIR,
  sirStudy,
  studyOf,
  type,
  useApp,
} from "./app.ts";
import { finished, skipBrowser } from "./chromium.mjs";

describe.skipIf(skipBrowser)("exploring, in Chromium", () => {
  const app = useApp();

  test("opens on finished heatmaps of seaqir, coarse to fine, without the export libraries", async () => {
    const before = () => {
      window.seen = [];
      new MutationObserver(() => {
        const [figure, image] = [document.querySelector("figure"), document.querySelector("figure image")];
        if (figure) window.seen.push([figure.ariaBusy, image?.href.baseVal.length ?? 0]);
      }).observe(document, { subtree: true, childList: true, attributes: true });
    };
    const page = await app.open(undefined, { before });
    const seen = await page.evaluate(() => window.seen);
    const preview = seen.find(([, size]) => size > 0);
    expect([seen[0], preview[0], seen.at(-1)[0]]).toEqual([["true", 0], "true", "false"]);
    expect(preview[1]).toBeLessThan(seen.at(-1)[1] / 2);
    expect(await page.locator("figure").textContent()).toMatch(/Basic reproduction number.*Endemic level/s);
    expect(await page.locator(".status").textContent()).toContain("40,000 cells");
    // 17 parameters and 6 initial values, less the two axes.
    expect(await page.getByRole("slider").count()).toBe(21);
    expect(app.requests.filter((url) => /pdf|index_bg|\.ttf/.test(url))).toEqual([]);

    await field(page, "Model").selectOption("sir");
    await finished(page);
    expect(await page.locator("figure title").textContent()).toMatch(/^SIR/);
    const unlabelled = await page.evaluate(
      () =>
        [...document.querySelectorAll("input:not([hidden]), select, button")].filter(
          (each) => !each.ariaLabel && !each.textContent,
        ).length,
    );
    expect(unlabelled).toBe(0);
  });

  test("keeps its readout across a spell in which the picture is of other settings", async () => {
    const page = await app.open({ study: sirStudy({ metrics: ["final:I"], until: 5 }) });
    await point(page, 0.5, 0.2);
    await eventually(() => readout(page)).toHaveLength(3);
    // From the page itself, so that nothing scrolls away from under the mouse.
    const setEnd = (text) =>
      field(page, "End time").evaluate((input, value) => {
        input.focus({ preventScroll: true });
        input.value = value;
        input.dispatchEvent(new Event("input", { bubbles: true }));
        input.dispatchEvent(new Event("change", { bubbles: true }));
        input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      }, text);
    await setEnd("-1");
    await eventually(() => readout(page)).toEqual([]);
    await setEnd("6");
    await eventually(() => readout(page)).toHaveLength(3);
  });

  test("reads out the formula's values, and follows a slider, a field and the axes", async () => {
    const page = await app.open({ study: sirStudy() });
    await point(page, 0.5, 0.2);
    await eventually(() => readout(page)).toEqual(["0.6", "0.2", "2.7273", "0.057576"]);

    await field(page, "mu slider").press("End");
    expect(await field(page, "mu").inputValue()).toBe("0.11");
    await eventually(() => readout(page)).toEqual(["0.6", "0.2", "1.9355", "0.17151"]);
    await enter(page, "mu", "0,1");
    await eventually(() => readout(page)).toEqual(["0.6", "0.2", "2", "0.16667"]);
    await enter(page, "mu", "5,923");
    expect(await page.getByRole("alert").textContent()).toContain("could mean 5.923 or 5923");
    await field(page, "mu").press("Escape");
    expect(await field(page, "mu").inputValue()).toBe("0.1");

    await enter(page, "x points", "2001");
    expect(await page.getByRole("alert").textContent()).toContain("from 2 to 2000");
    await enter(page, "x points", "101");
    await enter(page, "x to", "10");
    await field(page, "x log scale").check();
    await field(page, "Metric 2").selectOption("regime");
    await finished(page);
    await point(page, 0.5, 0.2);
    await eventually(() => readout(page)).toEqual(["1", "0.2", "3.3333", "endemic"]);
    await enter(page, "x from", "-1");
    await page.getByText("both ends must be above 0").waitFor();
  });

  test("keeps the last good picture while the text is broken, and underlines the mistake", async () => {
    const page = await app.open({ study: sirStudy({ set: { mu: 0.05 } }) });
    const good = await heatmap(page);
    await type(page, SIR.replace("gamma*I -", "gama*I -"));
    expect(await page.locator(".cm-lintRange-error").textContent()).toBe("gama");
    expect(await page.getByRole("alert").textContent()).toMatch(/line 6.*did you mean gamma/);
    expect(await heatmap(page)).toBe(good);

    await page.reload();
    expect(await page.locator(".cm-lintRange-error").textContent()).toBe("gama");
    await type(page, SIR.replaceAll("beta*S*I", "2*beta*S*I"));
    await eventually(() => page.locator(".equation annotation").nth(3).textContent()).toContain("2 \\beta S I");
    await finished(page);
    await point(page, 0.5, 0.2);
    await eventually(async () => (await readout(page))[2]).toBe("4.8");
  });

  test("zooms by a drag, undoes that, and keeps every step for the back button and a reload", async () => {
    const page = await app.open({ study: sirStudy() });
    const ranges = () =>
      Promise.all(["x from", "x to", "y from", "y to"].map((label) => field(page, label).inputValue()));
    const whole = await heatmap(page);
    await point(page, 0.2, 0.2);
    await page.mouse.down();
    await point(page, 0.6, 0.8);
    await page.mouse.up();
    await eventually(ranges).toEqual(["0.3", "0.7", "0.2", "0.5"]);
    await finished(page);
    const part = await heatmap(page);
    expect(part).not.toBe(whole);

    await page.reload();
    await finished(page);
    expect(await heatmap(page)).toBe(part);
    await button(page, "Undo zoom").click();
    await eventually(() => heatmap(page)).toBe(whole);
    await page.goBack();
    await eventually(() => heatmap(page)).toBe(part);

    // The last of several quick moves is not lost, and together they are one step.
    await field(page, "mu slider").evaluate((slider) => {
      for (const step of [40, 60, 80]) Object.assign(slider, { value: step }).dispatchEvent(new Event("input"));
    });
    await page.reload();
    expect(await field(page, "mu").inputValue()).toBe("0.05");
    await page.goBack();
    await eventually(() => field(page, "mu").inputValue()).toBe("0.02");
  });

  test("examines a cell by mouse or keys, and says why one is flagged", async () => {
    const page = await app.open({ study: sirStudy({ model: `${SIR}require: gamma < 0.5\n` }) });
    const cell = page.getByRole("region", { name: "Selected cell" });
    await point(page, 0.5, 0.2);
    await page.mouse.down();
    await page.mouse.up();
    await cell.getByRole("table").waitFor();
    const [free, endemic] = await cell.locator("tbody").allTextContents();
    // beta - gamma - mu; then S = 1/R0, and the roots of x^2 + mu R0 x + mu (gamma + mu) (R0 - 1).
    expect(free).toMatch(/^Disease-free unstable100Eigenvalues0.38−0.02−0.02/);
    expect(endemic).toMatch(/^Endemic stable0.366670.057576.*−0.02727 ± 0.0828/);
    const plots = await cell.locator(".svg").allTextContents();
    expect(plots).toEqual([expect.stringContaining("Time"), expect.stringContaining("Endemic equilibrium, stable")]);

    await page.mouse.move(0, 0);
    await page.getByRole("application").focus();
    for (let k = 0; k < 4; k++) await page.keyboard.press("Shift+ArrowUp");
    await page.keyboard.press("Enter");
    await eventually(() => cell.textContent()).toMatch(/γ = 0.55.*invalid.*gamma < 0.5/);
  });

  test("shows the progress of a long run, stops it, and drops it for a change", async () => {
    const slow = { metrics: ["final:I"], until: 1000, solver: "rk4", step: 0.05 };
    const page = await app.open({ study: sirStudy(slow) });
    await enter(page, "x points", "2000");
    await enter(page, "y points", "2000");
    await page.getByText(/about .* left/).waitFor();
    await button(page, "Stop").click();
    await finished(page);
    expect(await page.locator(".status").textContent()).toContain("Stopped: this is a preview");
    await button(page, "Export").click();
    expect(await button(page, "CSV").isDisabled()).toBe(true);
    await page.keyboard.press("Escape");

    await button(page, "Compute").click();
    await page.getByText(/about .* left/).waitFor();
    await enter(page, "y points", "2");
    await page.getByText("4,000 cells in").waitFor();
  });

  test("treats a link as data: text stays text, and an enormous study waits", async () => {
    const text = "</title><img src=x onerror=document.title=1><script>document.title=1</script>";
    const model = SIR.replace("Test SIR", text).replace("1.1]", `1.1] # ${text}`);
    const page = await app.open({ study: sirStudy({ model, figure: { title: text } }) });
    await page.locator(".katex").first().waitFor();
    expect(await page.locator("h1").textContent()).toBe(text);
    expect(await page.locator("figure title").textContent()).toBe(text);
    expect(await page.locator("main img, main script, select img").count()).toBe(0);

    const axes = [
      ["beta", 0.1, 1.1, 2000],
      ["gamma", 0.1, 0.6, 2000],
    ];
    await page.goto(app.url + linkTo({ study: studyOf(SIR, axes, { metrics: ["r0"] }) }));
    await page.getByText("It has 4,000,000 cells").waitFor();
    expect(await page.locator("figure title").textContent()).toBe(text);
    await button(page, "Compute it").click();
    await eventually(() => page.locator("figure title").textContent()).toBe("Test SIR");

    await page.goto(app.url + linkTo({ study: sirStudy() }).slice(0, -9));
    await page.getByText("damaged or cut short").waitFor();
  });

  test("fits a phone, in the dark", async () => {
    const options = { viewport: { width: 360, height: 740 }, colorScheme: "dark", hasTouch: true, isMobile: true };
    const page = await app.open({ study: sirStudy() }, options);
    await page.locator(".panel").first().tap();
    await page.getByRole("table").waitFor();
    await button(page, "Show equations").tap();
    await field(page, "Model text").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const ink = () =>
      page
        .locator("figure text")
        .first()
        .evaluate((text) => Number(/\d+/.exec(getComputedStyle(text).fill)));
    expect(await ink()).toBeGreaterThan(200);
    await button(page, "Switch between light and dark").tap();
    expect(await ink()).toBeLessThan(50);
  });

  test("tells a browser without WebAssembly SIMD what it lacks", async () => {
    const page = await app.visit("", { before: "WebAssembly.validate = () => false" });
    expect(await page.getByRole("alert").textContent()).toMatch(/cannot run here.*WebAssembly SIMD/);
  });
});
