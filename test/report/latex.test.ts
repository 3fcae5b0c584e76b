import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const noLatex = spawnSync("pdflatex", ["--version"]).status !== 0 && !process.env.CI;
const HOSTILE = resolve("test/report/hostile.epi");

function scratch() {
  const cwd = mkdtempSync(join(tmpdir(), "episweep-report-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const report = (...args) => spawnSync(process.execPath, [resolve("dist/cli.js"), "report", ...args], { cwd });
  return { cwd, report };
}

test.skipIf(noLatex).each([HOSTILE, "seaqir", "age-seirs"])(
  "pdflatex sets a report within the margins: %#",
  (model) => {
    const { cwd, report } = scratch();
    expect(report(model, "-o", "my 100% é.v2.tex").status).toBe(0);
    copyFileSync(join(cwd, "my 100% é.v2.tex"), join(cwd, "a.tex"));
    const { status } = spawnSync("pdflatex", ["-halt-on-error", "a.tex"], { cwd });
    const log = readFileSync(join(cwd, "a.log"), "latin1");
    expect(status, log.slice(-1500)).toBe(0);
    expect(log.match(/^Overfull \\hbox.*\n.*/gm)).toBeNull();
  },
);

test("a figure never overwrites an input, and then nothing is written", () => {
  const { cwd, report } = scratch();
  copyFileSync(HOSTILE, join(cwd, "a-plane.pdf"));
  const { status, stderr } = report("a-plane.pdf", "-o", "a.tex");
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining("would overwrite an input")]);
  expect(readdirSync(cwd)).toEqual(["a-plane.pdf"]);
});
