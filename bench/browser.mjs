// Times the built browser app in headless Chromium, and prints a Markdown table.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { finished, launch, serve } from "../test/web/chromium.mjs";

const LOADS = 5;
const MOVES = 30;

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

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
  once(heatmap).then(() => {
    window.firstPicture = Date.now();
  });
}

/** With an empty cache. The bytes are of every file that the page or its workers asked for before the first picture. */
async function load(browser, url) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const requests = [];
  context.on("request", (request) => requests.push(request));
  await context.addInitScript(watch);
  const page = await context.newPage();
  await page.goto(url);
  const [time, shown] = await page.evaluate(async () => [await firstFinished, firstPicture]);
  await page.locator(".katex").first().waitFor();
  // A request has no time until it has been answered.
  await Promise.all(requests.map((request) => request.response()));
  const early = requests.filter((request) => request.url().startsWith(url) && request.timing().startTime <= shown);
  const files = new Set(early.map((request) => request.url().slice(url.length) || "index.html"));
  const sizes = [...files].map(
    (file) => gzipSync(readFileSync(new URL(`../dist/web/${file}`, import.meta.url))).length,
  );
  return { page, time, bytes: sizes.reduce((a, b) => a + b) };
}

/** From a single move of a slider at rest to the painted picture of its new value. */
async function sliderDelays(page) {
  const delays = [];
  for (let move = 0; move < MOVES; move++) {
    const delay = await page.getByLabel("eta slider", { exact: true }).evaluate(
      async (slider, step) => {
        const [before, started] = [heatmap(), performance.now()];
        const shown = once(() => heatmap() !== before);
        slider.value = step;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        return (await shown) - started;
      },
      102 + 3 * move,
    );
    delays.push(delay);
    await finished(page);
  }
  return delays;
}

/** The browser reports only tasks of 50 ms or more, so the longest wait between timers bounds the longest task. */
async function longestTask(page) {
  await page.evaluate(() => {
    let last = performance.now();
    window.longest = 0;
    setInterval(() => {
      window.longest = Math.max(window.longest, performance.now() - last);
      last = performance.now();
    });
  });
  for (const side of ["x", "y"]) {
    await page.getByLabel(`${side} points`).fill("1000");
    await page.keyboard.press("Enter");
  }
  await page.getByText("1,000,000 cells in").waitFor();
  await page.waitForTimeout(300);
  return page.evaluate(() => window.longest);
}

const [server, browser] = await Promise.all([serve(), launch()]);
try {
  const loads = [];
  for (let k = 0; k < LOADS; k++) {
    await loads.at(-1)?.page.context().close();
    loads.push(await load(browser, server.url));
  }
  const { page } = loads.at(-1);
  const delays = await sliderDelays(page);
  const ms = (value) => `${Math.round(value)} ms`;
  const spread = (values) => `${ms(median(values))} (slowest ${ms(Math.max(...values))})`;
  const rows = [
    ["Browser app", "measured", "target"],
    ["---", "---", "---"],
    [`Navigation to the first finished heatmap, median of ${LOADS}`, spread(loads.map(({ time }) => time)), "2 s"],
    [`Slider move to a new picture, median of ${MOVES}`, spread(delays), "50 ms"],
    ["Longest main-thread task in a million-cell sweep", `at most ${ms(await longestTask(page))}`, "100 ms"],
    [
      "Gzipped bytes before the first picture",
      `${Math.round(Math.max(...loads.map(({ bytes }) => bytes)) / 1000)} kB`,
      "400 kB",
    ],
  ];
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
} finally {
  await browser.close();
  server.close();
}
