import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { button, download, enter, eventually, field, SIR, sirStudy, streamsOf, upload, useApp } from "./app.ts";
import { CLI, finished, skipBrowser } from "./chromium.mjs";

const OPEN = "Open a model, a study or a figure";

describe.skipIf(skipBrowser)("files, in Chromium", () => {
  const app = useApp();
  const save = (name: string, content) => writeFileSync(join(app.folder, name), content);
  const runShown = async (page, more = "") => {
    const command = await page.locator(".command code").textContent();
    const script = `episweep() { "$NODE" "$CLI" "$@"; }; ${command} ${more}`;
    execFileSync("sh", ["-c", script], { cwd: app.folder, stdio: "pipe", env: { NODE: process.execPath, CLI } });
  };

  test("exports the same bytes as the command line that it shows, in every format", async () => {
    const page = await app.open();
    await enter(page, "E(0)", "2x");
    await enter(page, "y points", "60");
    await field(page, "y log scale").check();
    await button(page, "Add a metric").click();
    await field(page, "Metric 3").selectOption("peak");
    await page.getByText("Appearance").click();
    await enter(page, "Title", `It's $R_0$; "$(false)"`);
    await button(page, "Export").click();
    await field(page, "Journal").selectOption("nature");
    await field(page, "Columns").selectOption("2");
    await enter(page, "Dots per inch", "120");
    await runShown(page, "-o seaqir.svg -o seaqir.png -o seaqir.tiff --save-study seaqir.json");

    const study = JSON.parse(await download(page, "Study"));
    expect(study).toEqual(JSON.parse(app.file("seaqir.json")));
    expect(study).toMatchObject({ set: { "E(0)": 11368 }, metrics: ["r0", "endemic", "peak"] });
    expect((await download(page, "CSV")).equals(app.file("seaqir.csv"))).toBe(true);
    expect((await download(page, "TIFF")).equals(app.file("seaqir.tiff"))).toBe(true);
    expect(streamsOf(await download(page, "PDF"))).toEqual(streamsOf(app.file("seaqir.pdf")));
    expect(String(await download(page, "SVG"))).toBe(String(app.file("seaqir.svg")));
    const png = await download(page, "PNG");
    expect(png.equals(app.file("seaqir.png"))).toBe(true);

    await page.keyboard.press("Escape");
    await field(page, "Model").selectOption("sir");
    await upload(page, OPEN, { name: "figure.png", buffer: png });
    await eventually(() => field(page, "y points").inputValue()).toBe("60");
  });

  test("opens a model in UTF-16, and exports one cell's time course", async () => {
    const page = await app.open({ study: sirStudy(), selection: { point: [{ name: "beta", value: 0.7 }], until: 50 } });
    await button(page, "Export the time course").click();
    save("model-course.epi", await download(page, "Model"));
    await runShown(page);
    expect(String(await download(page, "CSV"))).toBe(String(app.file("model-course.csv")));
    await page.keyboard.press("Escape");

    const text = `\ufeff${SIR.replace("Test SIR", "From Notepad").replaceAll("beta", "β").replaceAll("\n", "\r\n")}`;
    await upload(page, OPEN, { name: "mine.epi", buffer: Buffer.from(text, "utf16le") });
    await eventually(() => page.locator("figure title").textContent()).toBe("From Notepad");
    await upload(page, OPEN, { name: "paper.pdf", buffer: Buffer.from("%PDF-1.7") });
    await page.getByText("this is not a plain text file").waitFor();
    expect(await page.locator("h1").textContent()).toBe("From Notepad");
  });

  test("opens a model that names no axes on those that matter to R0, with its threshold in view", async () => {
    const page = await app.open({ study: sirStudy() });
    const text =
      "infected: I\nA = 1; mu = 0.01; g = 0.2; b = 0.04\nS' = A - b*S*I - mu*S; I' = b*S*I - (g + mu)*I; I(0) = 1";
    await upload(page, OPEN, { name: "mine.epi", buffer: Buffer.from(text) });
    await eventually(async () => [
      await field(page, "x axis").inputValue(),
      await field(page, "y axis").inputValue(),
    ]).toEqual(["b", "g"]);
    await page.locator("figure path.threshold").first().waitFor({ state: "attached" });
  });

  test("reads scenarios and observations as a spreadsheet saves them, as the command line does", async () => {
    const page = await app.open({ study: sirStudy() });
    save("sir.epi", SIR);
    save("cases.csv", "t;I\r\n0;0,01\r\n5;0,06\r\n10;0,24\r\n");
    save("plans.csv", "name;Beta;gamma\r\n=low;0,3;0,1\r\nhigh;0,9;0,2\r\n");
    await upload(page, "Open a table of scenarios", { name: "plans.csv", buffer: Buffer.from("name,betta\na,1\n") });
    await page.getByText(/did you mean beta/).waitFor();
    await upload(page, "Open observations to fit", join(app.folder, "cases.csv"));
    await page.getByText("3 observations of I").waitFor();
    await upload(page, "Open a table of scenarios", join(app.folder, "plans.csv"));
    await page.getByText("2 cells in").waitFor();
    await button(page, "Export").click();
    const csv = String(await download(page, "CSV"));
    const flags = ["--table", "plans.csv", "--data", "cases.csv", "--metric", "r0,endemic,misfit"];
    expect(csv).toBe(String(app.cli("sweep", "sir.epi", ...flags)));
    save("model.json", await download(page, "Study"));
    await runShown(page);
    expect(String(app.file("model.csv"))).toBe(csv);
  });

  test("keeps a study that is too large for a link through a reload, and says so", async () => {
    const page = await app.open({ study: sirStudy({ metrics: ["r0"] }) });
    const rows = Array.from({ length: 12_000 }, (_, k) => 1.5 + Math.sin(k));
    await upload(page, "Open a table of scenarios", {
      name: "many.csv",
      buffer: Buffer.from(`beta\n${rows.join("\n")}`),
    });
    await page.getByText("too large for a link").waitFor();
    expect(await button(page, "Copy link").isDisabled()).toBe(true);
    await page.reload();
    await finished(page);
    expect([page.url(), await page.locator(".status").textContent()]).toEqual([
      app.url,
      expect.stringContaining("12,000 cells"),
    ]);
  });
});
