import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { linkTo, studyOf } from "./app.ts";
import { CLI, serve } from "./chromium.mjs";
import { launchFirefox, skipFirefox } from "./firefox.mjs";

describe.skipIf(skipFirefox)("in Firefox", () => {
  const folder = mkdtempSync(join(tmpdir(), "episweep-firefox-"));
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Awaited<ReturnType<typeof launchFirefox>>;
  beforeAll(async () => {
    server = await serve();
    browser = await launchFirefox();
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  test("exports the command line's CSV, byte for byte, even once the server is gone", async () => {
    // An exponential, a logarithmic axis, the search for equilibria and runs: wherever engines could differ in a bit.
    const model = readFileSync("bench/models/media.epi", "utf8");
    const axes = [
      { name: "b", from: 5e-5, to: 2e-3, count: 24, log: true },
      { name: "g", from: 0.05, to: 0.4, count: 24 },
    ];
    const study = studyOf(model, [], { axes, metrics: ["r0", "endemic", "peak"], until: 200 });
    writeFileSync(join(folder, "study.json"), JSON.stringify(study));
    execFileSync(process.execPath, [CLI, "run", "study.json", "-o", "out.csv"], { cwd: folder, stdio: "pipe" });

    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    await page.goto(server.url + linkTo({ study }));
    await page.waitForSelector('figure[aria-busy="false"]');
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    server.close();
    // The file is taken on its way to the download.
    await page.evaluate(() => {
      window.saved = new Promise((resolve) => {
        const address = URL.createObjectURL;
        URL.createObjectURL = (blob) => {
          if (blob.type === "text/csv") resolve(blob.text());
          return address(blob);
        };
        HTMLAnchorElement.prototype.click = () => {};
      });
    });
    for (const name of ["Export", "CSV"]) await page.locator(`::-p-aria([name="${name}"][role="button"])`).click();
    expect(await page.evaluate(() => window.saved)).toBe(readFileSync(join(folder, "out.csv"), "utf8"));
  });
});
