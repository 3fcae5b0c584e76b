import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContext, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { writeServiceWorker } from "../../scripts/offline.mjs";
import { BASE, button, download, enter, eventually, field, linkTo, sirStudy, staticServer } from "./app.ts";
import { CLI, finished, launch, skipBrowser } from "./chromium.mjs";
import { BUDGET, load } from "./first-picture.mjs";

const BUILT = join(CLI, "../web");

/** Another build, which shares no script with the real one. */
async function nextBuild(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "episweep-next-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(BUILT, folder, { recursive: true });
  const scripts = readdirSync(join(folder, "assets")).filter((name) => name.endsWith(".js"));
  const renamed = (name: string) => (scripts.includes(name) ? `next-${name}` : name);
  for (const file of ["index.html", ...scripts.map((name) => `assets/${name}`)])
    writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace(/[\w.-]{1,80}\.js\b/g, renamed));
  for (const name of scripts) renameSync(join(folder, "assets", name), join(folder, "assets", renamed(name)));
  await writeServiceWorker(folder);
  return folder;
}

/** A server of the test's own, which it can give another build or take down. */
async function host() {
  const site = { folder: BUILT, url: "", stop: () => void server.close().closeAllConnections() };
  const server = staticServer(() => site.folder);
  await once(server.listen(0, "127.0.0.1"), "listening");
  site.url = `http://127.0.0.1:${server.address().port}${BASE}`;
  onTestFinished(site.stop);
  return site;
}

/** In the page. The editor stops waiting for a picture that takes seconds, so the bytes would depend on the machine's speed. */
function withoutLongTimers() {
  const { setTimeout } = window;
  window.setTimeout = (act, ms = 0, ...rest) => (ms < 1000 ? setTimeout(act, ms, ...rest) : 0);
}

const isKept = (page: Page) => page.evaluate(() => Boolean(navigator.serviceWorker.controller));
const isNext = (page: Page) => page.evaluate(() => document.querySelector("script[src*='next-']") !== null);
const cacheCount = (page: Page) => page.evaluate(async () => (await caches.keys()).length);
/** Resolves once the browser has looked for a new build, to the state in which that ends. */
const update = (page: Page) =>
  page.evaluate(async () => {
    const registration = await (await navigator.serviceWorker.ready).update();
    const worker = registration.installing ?? registration.waiting;
    while (worker.state === "installing")
      await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    return worker.state;
  });

async function expectExports(page: Page, formats: Record<string, string>) {
  await button(page, "Export").click();
  for (const [format, mark] of Object.entries(formats))
    expect((await download(page, format)).toString("latin1", 0, 200)).toContain(mark);
  await page.keyboard.press("Escape");
}

describe.skipIf(skipBrowser)("delivery, in Chromium", () => {
  let browser: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => {
    browser = await launch();
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());

  async function open(context: BrowserContext, url: string): Promise<Page> {
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    await page.goto(url + linkTo({ study: sirStudy() }));
    await finished(page);
    return page;
  }

  async function firstVisit(url: string): Promise<Page> {
    const page = await open(await browser.newContext({ viewport: { width: 1400, height: 1000 } }), url);
    await page.evaluate(() => navigator.serviceWorker.ready);
    await eventually(() => isKept(page)).toBe(true);
    return page;
  }

  test("the first picture comes within its budget of bytes", async () => {
    const { bytes, sizes } = await load(browser, (await host()).url, withoutLongTimers);
    expect(Object.keys(sizes).join()).toMatch(/kernel.*\.wasm/);
    expect(bytes, JSON.stringify(sizes, null, 1)).toBeLessThan(BUDGET);
  });

  test("after one visit everything works without the server, in that page and in the next", async () => {
    const site = await host();
    const page = await firstVisit(site.url);
    site.stop();
    const assets = readdirSync(join(BUILT, "assets")).map((name) => `assets/${name}`);
    await page.evaluate((files) => Promise.all(files.map(async (file) => (await fetch(file)).blob())), assets);
    // Workers that started before the service worker did, and code that they have not loaded yet.
    await button(page, "Add a metric").click();
    await field(page, "Metric 3").selectOption("peak");
    await enter(page, "y points", "40");
    await page.getByText("1,640 cells in").waitFor();
    await expectExports(page, { CSV: "peak", PDF: "%PDF" });
    await expectExports(await open(page.context(), site.url), { PNG: "PNG" });
  });

  test("a new build shows at the next visit, while an open page keeps its own", async () => {
    const site = await host();
    const old = await firstVisit(site.url);
    const context = old.context();
    site.folder = await nextBuild();

    // Half copied to the server, it is not kept.
    const [whole, aside] = [join(site.folder, "licenses.md"), join(site.folder, "aside")];
    renameSync(whole, aside);
    expect([await update(old), await cacheCount(old)]).toEqual(["redundant", 1]);
    renameSync(aside, whole);

    const next = await open(context, site.url);
    expect([await isNext(old), await isNext(next), await update(next)]).toEqual([false, true, "installed"]);
    await expectExports(old, { SVG: "<svg" });

    site.stop();
    await Promise.all([old.close(), next.close()]);
    // The old files go once the last page that may need them has.
    const [worker] = context.serviceWorkers().slice(-1);
    await eventually(() => worker.evaluate(async () => (await caches.keys()).length)).toBe(1);
    expect(await isNext(await open(context, site.url))).toBe(true);
  });

  test("opened from disk, it says what to do", async () => {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(BUILT, "index.html")).href);
    expect(await page.locator("body").innerText()).toMatch(/needs a web server.*episweep serve/s);
  });
});
