// What it takes to come to the first picture, for the test of the budget and for the benchmark.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** Gzipped bytes. At 4 Mbit/s they take under a second. */
export const BUDGET = 400_000;

/** In the page. A picture counts as shown once the frame that holds it has been painted. */
function watch() {
  const painted = () =>
    new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))));
  window.once = (isSo) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!isSo()) return;
        observer.disconnect();
        resolve(painted());
      });
      observer.observe(document, { subtree: true, childList: true, attributes: true });
    });
  window.heatmap = () => document.querySelector("figure image")?.href.baseVal;
  window.firstFinished = once(() => document.querySelector('figure[aria-busy="false"] image'));
  window.firstPicture = once(heatmap).then(() => Date.now());
}

/** With an empty cache. `sizes` has every file that the page or its workers asked for before the first picture. */
export async function load(browser, url, before) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const requests = [];
  context.on("request", (request) => requests.push(request));
  await context.addInitScript(watch);
  if (before) await context.addInitScript(before);
  const page = await context.newPage();
  await page.goto(url);
  const [time, shown] = await page.evaluate(() => Promise.all([firstFinished, firstPicture]));
  const asked = requests.filter((request) => request.url().startsWith(url));
  // A request has no time until it has been answered.
  await Promise.all(asked.map((request) => request.response()));
  const early = asked.filter((request) => request.timing().startTime <= shown);
  const files = new Set(early.map((request) => request.url().slice(url.length) || "index.html"));
  const sizeOf = (file) => gzipSync(readFileSync(new URL(`../../dist/web/${file}`, import.meta.url))).length;
  const sizes = Object.fromEntries([...files].map((file) => [file, sizeOf(file)]));
  return { page, time, sizes, bytes: Object.values(sizes).reduce((a, b) => a + b) };
}
