// The machine's own Chromium and the built app, for the browser tests and the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export const onPath = (names) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const executablePath = onPath(NAMES);

/** Under CI a missing browser is a failure, which `launch` reports. */
export const skipBrowser = !executablePath && !process.env.CI;

export function launch() {
  if (!executablePath) throw new Error(`no browser on PATH: install one of ${NAMES.join(", ")}`);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** `episweep serve` on a free port. */
export async function serve(cli = CLI) {
  const server = spawn(process.execPath, [cli, "serve", "--port", "0"], { stdio: ["ignore", "ignore", "pipe"] });
  const [said] = await once(server.stderr, "data");
  const url = /http:\S+/.exec(said)?.[0];
  if (!url) throw new Error(`episweep serve said: ${said}`);
  return { url, close: () => server.kill() };
}

export const finished = (page) => page.locator('figure[aria-busy="false"]').waitFor();
