import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { button, download, enter, eventually, field, linkTo, sirStudy, tab, upload, useApp } from "./app.ts";
import { finished, skipBrowser } from "./chromium.mjs";

describe.skipIf(skipBrowser)("sensitivity, in Chromium", () => {
  const app = useApp();
  const rowOf = (page, input: number) =>
    page.locator(".blocks tbody tr").nth(input).locator("td:not(:first-child)").allTextContents();

  test("runs a PRCC analysis, and exports what the command line does", async () => {
    const page = await app.open({ study: sirStudy() });
    await tab(page, "Sensitivity").click();
    await eventually(() => rowOf(page, 0)).toEqual(["0.5", "8.33333", "1"]);
    await field(page, "Sensitivity method").selectOption("prcc");
    await enter(page, "Samples", "3000");
    for (const _ of [1, 2]) await button(page, "Add an input").click();
    await field(page, "gamma distribution").selectOption("log-normal");
    await enter(page, "beta to", "2x");
    await eventually(async () => (await rowOf(page, 0))[0]).toBe("uniform from 0.375 to 1");
    await finished(page);

    await button(page, "Export").click();
    await field(page, "Journal").selectOption("nature");
    writeFileSync(join(app.folder, "model-prcc.epi"), await download(page, "Model"));
    const [, ...words] = (await page.locator(".command code").textContent()).split(" ");
    expect(words).toContain("prcc");
    app.cli(...words, "-o", "chart.svg", "--save-samples", "samples.csv");
    const svg = await download(page, "SVG");
    expect(String(svg)).toBe(String(app.file("chart.svg")));
    expect(String(await download(page, "CSV"))).toBe(String(app.file("model-prcc.csv")));
    expect(String(await download(page, "Samples"))).toBe(String(app.file("samples.csv")));

    const fresh = await app.open();
    await upload(fresh, "Open a model, a study or a figure", { name: "chart.svg", buffer: svg });
    await eventually(() => rowOf(fresh, 1)).toEqual(await rowOf(page, 1));
  });

  test("holds an enormous analysis from a link, can be stopped, and keeps its settings beside the sweep", async () => {
    const sampling = { method: "sobol", samples: 4e6 };
    const page = await app.visit(
      linkTo({ study: sirStudy({ metrics: ["peak"], until: 365 }), sampling, view: "sensitivity" }),
    );
    await button(page, "Compute it").click();
    await page.getByText(/about .* left/).waitFor();
    await button(page, "Stop").click();
    await button(page, "Compute").waitFor();
    await tab(page, "Sweep").click();
    await page.locator('figure[aria-label="Sweep"][aria-busy="false"] image').first().waitFor();
    await page.goBack();
    expect(await field(page, "Base samples").inputValue()).toBe("4000000");
  });
});
