// Times the built browser app in headless Chromium, and prints a Markdown table.
import { deflateSync } from "node:zlib";
import { finished, launch, serve } from "../test/web/chromium.mjs";
import { BUDGET, load } from "../test/web/first-picture.mjs";
import { G, workload } from "./planes.mjs";

const LOADS = 5;
const MOVES = 30;
/** For each model of workload G, a parameter on neither axis that R0 depends on. */
const MOVED = {
  "host-vector": "m",
  "tb-relapse": "p",
  ctl: "la",
  malaria: "bv",
  "vacc-backward": "mu",
  "dengue-ade": "mu",
};

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** From a single move of a slider at rest to the painted picture of its new value. */
async function sliderDelays(page, name) {
  const delays = [];
  for (let move = 0; move < MOVES; move++) {
    const delay = await page.getByLabel(`${name} slider`, { exact: true }).evaluate(
      async (slider, steps) => {
        const [before, started] = [heatmap(), performance.now()];
        const shown = once(() => heatmap() !== before);
        slider.value = Number(slider.value) + steps;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        return (await shown) - started;
      },
      // Back and forth, so that the plane keeps its threshold.
      move % 10 < 5 ? 3 : -3,
    );
    delays.push(delay);
    await finished(page);
  }
  return delays;
}

async function openPlane(page, url, name) {
  const { text, vary } = workload(name, G[name], 200);
  const study = {
    format: "episweep-study",
    version: 1,
    kind: "sweep",
    model: text,
    set: {},
    axes: vary,
    metrics: ["r0", "endemic"],
  };
  await page.goto("about:blank");
  await page.goto(`${url}#v1=${deflateSync(JSON.stringify({ study })).toString("base64url")}`);
  await finished(page);
  await settled(page);
}

/** The editor has come, and the rest of the app has been fetched for use offline. */
async function settled(page) {
  await page.locator(".cm-editor").waitFor();
  await page.evaluate(() => navigator.serviceWorker.ready);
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
  await settled(page);
  const delays = { seaqir: await sliderDelays(page, "eta") };
  const longest = await longestTask(page);
  for (const name of Object.keys(G)) {
    await openPlane(page, server.url, name);
    delays[name] = await sliderDelays(page, MOVED[name]);
  }
  const ms = (value) => `${Math.round(value)} ms`;
  const spread = (values) => `${ms(median(values))} (slowest ${ms(Math.max(...values))})`;
  const rows = [
    ["Browser app", "measured", "target"],
    ["---", "---", "---"],
    [`Navigation to the first finished heatmap, median of ${LOADS}`, spread(loads.map(({ time }) => time)), "2 s"],
    ...Object.entries(delays).map(([name, all]) => [
      `Slider move to a new picture of ${name}, median of ${MOVES}`,
      spread(all),
      "50 ms",
    ]),
    ["Longest main-thread task in a million-cell sweep", `at most ${ms(longest)}`, "100 ms"],
    [
      "Gzipped bytes before the first picture",
      `${Math.round(Math.max(...loads.map(({ bytes }) => bytes)) / 1000)} kB`,
      `${BUDGET / 1000} kB`,
    ],
  ];
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
} finally {
  await browser.close();
  server.close();
}
