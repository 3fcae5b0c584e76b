// Installs the package outside the checkout, both ways, and uses it as its users do.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CLI, finished, launch, serve, skipBrowser } from "../web/chromium.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "episweep-package-"));
const projects = { tarball: join(folder, "from tarball"), git: join(folder, "from git") };
const SWEEP = ["sweep", "seaqir", "--vary", "sigma=0:0.2:30", "--vary", "alpha=0.01:0.6:20", "--workers", "2"];

// What `npm test` tells its children would point a user's npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|GIT_)/.test(key)),
);
const run = async (cwd: string, command: string, ...args: string[]) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout;

async function install(project: string, source: string) {
  cpSync(join(ROOT, "test/package/project"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

async function packed() {
  const [{ filename }] = JSON.parse(await run(ROOT, "npm", "pack", "--json", "--pack-destination", folder));
  return join(folder, filename);
}

/** A repository of the working tree, so that changes are tested before they are committed. It holds nothing built. */
async function committed() {
  const repository = join(folder, "repository.git");
  await run(folder, "git", "init", "--bare", repository);
  const git = (...args: string[]) => run(ROOT, "git", "--git-dir", repository, "--work-tree", ROOT, ...args);
  await git("add", "--all");
  await git(
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "Test",
  );
  return `git+${pathToFileURL(repository)}`;
}

let expected: { csv: string; starts: string[]; r0: number; refused: boolean };
let fromGit: Promise<void>;

beforeAll(async () => {
  // This one builds the package from nothing, so it goes on while the other is tested.
  fromGit = committed().then((url) => install(projects.git, url));
  fromGit.catch(() => {});
  await install(projects.tarball, await packed());
  const { r0 } = JSON.parse(await run(ROOT, process.execPath, CLI, "analyze", "seaqir", "--json"));
  const csv = await run(ROOT, process.execPath, CLI, ...SWEEP);
  expected = { csv, starts: ["<svg", "%PDF", "\x89PNG", expect.stringMatching(/^(II|MM)/)], r0, refused: true };
});

afterAll(async () => {
  await fromGit?.catch(() => {});
  rmSync(folder, { recursive: true, force: true });
});

async function inBrowser(url: string, use) {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    await page.goto(url);
    await use(page);
  } finally {
    await browser.close();
  }
}

describe.skipIf(skipBrowser)("the library in a user's Vite project, in Chromium", () => {
  const config = { root: projects.tarball, base: "/mine/", configFile: false, logLevel: "error" } as const;
  const local = { host: "127.0.0.1", port: 0 };
  const check = (server) =>
    inBrowser(server.resolvedUrls.local[0], async (page) => {
      const text = await page.locator("output").textContent();
      expect(text.startsWith("{") ? JSON.parse(text) : text).toEqual(expected);
    }).finally(() => server.close());

  test("computes on workers and exports figures once built", async () => {
    await build(config);
    await check(await preview({ ...config, preview: local }));
  });

  test("does the same on the dev server", async () => {
    await check(await (await createServer({ ...config, server: local })).listen());
  });
});

describe.each(["tarball", "git"] as const)("installed from a %s", (source) => {
  const project = projects[source];
  const bin = join(project, "node_modules/.bin/episweep");
  beforeAll(() => (source === "git" ? fromGit : undefined));

  test("the command does the main job", async () => {
    await run(project, bin, ...SWEEP, "-o", "plane.csv", "-o", "plane.png", "-o", "plane.pdf");
    expect(readFileSync(join(project, "plane.csv"), "utf8")).toBe(expected.csv);
    expect(readFileSync(join(project, "plane.png"), "latin1")).toMatch(/^\x89PNG/);
    expect(readFileSync(join(project, "plane.pdf"), "latin1")).toContain("Arimo");
  });

  test("the library type-checks and runs in Node", async () => {
    await run(project, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"));
    const script = 'import("./out/main.js").then(({ job }) => job()).then(JSON.stringify).then(console.log)';
    expect(JSON.parse(await run(project, process.execPath, "-e", script))).toEqual(expected);
  });

  test("no compiler, native module or library of the page comes with it", () => {
    const modules = join(project, "node_modules");
    const unwanted = ["assemblyscript", "binaryen", "typescript", "esbuild", "vite", "preact", "katex", "@codemirror"];
    expect(unwanted.filter((name) => existsSync(join(modules, name)))).toEqual([]);
    expect(readdirSync(modules, { recursive: true }).filter((name) => /\.(node|gyp)$/.test(name))).toEqual([]);
  });

  test.skipIf(skipBrowser)("episweep serve gives the working app, in Chromium", async () => {
    const server = await serve(bin);
    await inBrowser(server.url, async (page) => {
      await finished(page);
      expect(await page.locator(".status").textContent()).toContain("40,000 cells");
    }).finally(server.close);
  });
});
