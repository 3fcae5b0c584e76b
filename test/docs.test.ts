// Follows each page of the manual in an empty folder, with the package installed there:
//   ```epi name, ```csv name    a file to save
//   ```sh                       its `episweep` commands must succeed
//   ```bash                     the same, but too slow to run here
//   ```console                  each `$ episweep` command must print the lines below it; `...` stands for any others
//   ```js                       a program that must run
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "episweep-docs-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/episweep"));
  symlinkSync(join(ROOT, "dist/cli.js"), join(folder, "node_modules/.bin/episweep"));
  return folder;
}

function shell(folder, command) {
  const env = { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH };
  const options = { cwd: folder, env, encoding: "utf8", maxBuffer: 1e9 };
  return spawnSync("bash", ["-o", "pipefail", "-c", `{ ${command}\n} 2>&1`], options);
}

const literally = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const patternOf = (lines) =>
  new RegExp(`^${lines.map((line) => (line === "..." ? "(?:.*\\n)*" : `${literally(line)}\\n`)).join("")}$`);

const blocksOf = (page) => [...read(page).matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm)];
const commandsOf = (body) =>
  body
    .replaceAll("\\\n", "")
    .split("\n")
    .map((line) => line.replace(/^npx /, ""))
    .filter((line) => /^episweep (?!serve)/.test(line));
const runs = ([, kind, , body]) => kind === "console" || kind === "js" || (kind === "sh" && commandsOf(body).length);

test.each(PAGES.filter((page) => blocksOf(page).some(runs)))("the examples of %s work", (page) => {
  const folder = newFolder();
  const succeeds = (command) => {
    const { status, stdout } = shell(folder, command);
    expect(status, `${command}\n${stdout.slice(-2000)}`).toBe(0);
  };
  for (const [, kind, name, body] of blocksOf(page)) {
    if (name) writeFileSync(join(folder, name), body);
    if (kind === "sh") commandsOf(body).forEach(succeeds);
    if (kind === "js") {
      writeFileSync(join(folder, "example.mjs"), body);
      succeeds("node example.mjs");
    }
    for (const exchange of kind === "console" ? body.split(/^\$ /m).slice(1) : []) {
      const [command, ...lines] = exchange.replaceAll("\\\n", "").trimEnd().split("\n");
      expect(shell(folder, command).stdout, command).toMatch(patternOf(lines));
    }
  }
});

test("every link within the manual leads to a file and a heading", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|0\))([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
