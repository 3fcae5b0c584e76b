import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { analysisLatex } from "../../src/analysis/latex.ts";
import { analyze, catalog, loadModel } from "../../src/index.ts";
import { fixture } from "../support.ts";

const AWKWARD = String.raw`
infected: I_1_b
S' = Λ - β_max*S*I_1_b^2/(1 + I_1_b) - if(S > 1 and not k, 1, 2)*S
I_1_b' = β_max*S*I_1_b^2/(1 + I_1_b) - sqrt(k)*I_1_b
Λ = 30      # 50% of R&D_costs {in $} ~ ^ \input{x} <a> #1
β_max = 2   # β ≤ 2 × μ R₀, in day⁻¹
k = 1       # Скорость, tỷ lệ được, ciąża, √2, 率, «þ»
z = 2 # ßÆæØøŁłŒœı¡¿£§©®°µ¶½¼¾÷ –—‘’“”… •†‡‰€ ÀÇÑÖÝåÿ ĀĂĆĈĊČĎ ĒĖĚĜĞĢĤ ĨīĭİĵĶĹļĽ ŃņŇŐŔŖřŚ ŞŠţŤŨŮűŴŶŹżŽ`;

const noLatex = spawnSync("pdflatex", ["--version"]).status !== 0 && !process.env.CI;

test.skipIf(noLatex)("pdflatex sets each analysis within the page's margins", async () => {
  const folder = mkdtempSync(join(tmpdir(), "episweep-latex-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const models = [
    ...[...catalog.keys(), AWKWARD].map((name) => loadModel(name)),
    ...["hospital-beds", "sirs-counter", "host-vector"].map(fixture),
  ];
  const parts = await Promise.all(models.map(async (model) => analysisLatex(model, await analyze(model))));
  const preamble = String.raw`\documentclass{article}\usepackage{amsmath}\usepackage[a4paper,margin=25mm]{geometry}`;
  writeFileSync(join(folder, "a.tex"), `${preamble}\\begin{document}\n${parts.join("\\clearpage\n")}\\end{document}`);
  const { status } = spawnSync("pdflatex", ["-halt-on-error", "a.tex"], { cwd: folder });
  const log = readFileSync(join(folder, "a.log"), "latin1");
  expect(status, log.slice(-1500)).toBe(0);
  expect(log.match(/^Overfull \\hbox.*\n.*/gm)).toBeNull();
});
