// What the end-to-end tests share: one browser, the app on a sub-path of a plain server, and the command line.
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { CLI, finished, launch } from "./chromium.mjs";

export const BASE = "/lab/tools/episweep/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** Written here from the format's description, not by the app's own code. */
export const linkTo = (session) => `#v1=${deflateSync(JSON.stringify(session)).toString("base64url")}`;

export const studyOf = (model: string, axes, rest = {}) => ({
  format: "episweep-study",
  version: 1,
  kind: "sweep",
  model,
  set: {},
  axes: axes.map(([name, from, to, count]) => ({ name, from, to, count })),
  metrics: ["r0", "endemic"],
  ...rest,
});

/** R0 = beta / (gamma + mu), and the endemic I is mu (R0 - 1) / beta. */
export const SIR = `title: Test SIR
infected: I
sweep: beta, gamma
S' = mu - beta*S*I - mu*S
I' = beta*S*I - (gamma + mu)*I
R' = gamma*I - mu*R
beta = 0.5 in [0.1, 1.1]
gamma = 0.1 in [0.1, 0.6]
mu = 0.02 in [0.01, 0.11]
S(0) = 0.99
I(0) = 0.01
`;
export const sirStudy = (rest = {}) =>
  studyOf(
    SIR,
    [
      ["beta", 0.1, 1.1, 41],
      ["gamma", 0.1, 0.6, 41],
    ],
    rest,
  );

/** A plain static server, with no headers for caches, that has the app in `folder()` on a sub-path. */
export const staticServer = (folder = () => join(CLI, "../web")) =>
  createServer(({ url = "" }, response) => {
    const file = url.startsWith(BASE) ? url.slice(BASE.length) || "index.html" : "missing";
    readFile(join(folder(), file)).then(
      (bytes) =>
        response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" }).end(bytes),
      () => response.writeHead(404).end(),
    );
  });

/** Call inside a `describe`. Each test fails on a page's error, and on any request beyond the app's own folder. */
export function useApp() {
  const server = staticServer();
  let browser: Awaited<ReturnType<typeof launch>>;
  const app = {
    url: "",
    folder: "",
    requests: [] as string[],
    complaints: [] as string[],
    /** Without waiting for a picture. */
    async visit(link = "", { before = undefined, ...options } = {}): Promise<Page> {
      // A service worker would fetch the whole app in every test.
      const defaults = { viewport: { width: 1400, height: 1000 }, serviceWorkers: "block" } as const;
      const context = await browser.newContext({ ...defaults, ...options });
      context.setDefaultTimeout(30_000);
      context.on("request", (request) => app.requests.push(request.url()));
      context.on("weberror", (error) => app.complaints.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && app.complaints.push(message.text()));
      if (before) await context.addInitScript(before);
      const page = await context.newPage();
      await page.goto(app.url + link);
      return page;
    },
    async open(session?, options?): Promise<Page> {
      const page = await app.visit(session && linkTo(session), options);
      await finished(page);
      return page;
    },
    cli: (...args: string[]) =>
      execFileSync(process.execPath, [CLI, ...args], { cwd: app.folder, stdio: "pipe", maxBuffer: 1e8 }),
    file: (name: string) => readFileSync(join(app.folder, name)),
  };
  beforeAll(async () => {
    app.folder = mkdtempSync(join(tmpdir(), "episweep-web-"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    app.url = `http://127.0.0.1:${server.address().port}${BASE}`;
    browser = await launch();
  });
  afterEach(async () => {
    const [complaints, requests] = [app.complaints.slice(), app.requests.slice()];
    for (const context of browser.contexts()) await context.close();
    [app.complaints, app.requests] = [[], []];
    expect(complaints).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(app.url) && !/^(data|blob):/.test(url))).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
    rmSync(app.folder, { recursive: true, force: true });
  });
  return app;
}

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true });
export const heatmap = (page: Page) => page.locator("figure image").first().getAttribute("xlink:href");
export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 25 });

export async function enter(page: Page, label: string, text: string) {
  await field(page, label).fill(text);
  await field(page, label).press("Enter");
}

export async function type(page: Page, text: string) {
  await field(page, "Model text").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Moves the mouse to shares of the first panel's width and height, from the bottom left. */
export async function point(page: Page, x: number, y: number) {
  const box = await page.locator("figure .frame").first().boundingBox();
  await page.mouse.move(box.x + x * box.width, box.y + (1 - y) * box.height);
}

/** The values in the hover's readout. */
export const readout = (page: Page) => page.locator(".tip dd").allTextContents();

export async function upload(page: Page, name: string, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  await chooser.setFiles(typeof file === "string" ? file : { mimeType: "application/octet-stream", ...file });
}

export async function download(page: Page, name: string): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path());
}

/** A PDF's drawing, images and fonts. Node and the browser compress them differently. */
export function streamsOf(pdf: Buffer): string[] {
  const streams = [...pdf.toString("latin1").matchAll(/FlateDecode.*?stream\n(.*?)\nendstream/gs)];
  expect(streams.length).toBeGreaterThan(2);
  return streams.map(([, packed]) => hash("sha1", inflateSync(Buffer.from(packed, "latin1")))).sort();
}
