import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  button,
  download,
  enter,
  eventually,
  field,
  linkTo,
  point,
  readout,
  SIR,
  sirStudy,
  studyOf,
  tab,
  upload,
  useApp,
} from "./app.ts";
import { skipBrowser } from "./chromium.mjs";

const OPEN = "Open a model, a study or a figure";

const OUTBREAK = `time: day
infected: I
S' = -beta*(1 - cut)*S*I/5000
I' = beta*(1 - cut)*S*I/5000 - gamma*I
C' = beta*(1 - cut)*S*I/5000
beta = 1
gamma = 0.5
cut = 0 in [0, 1]
S(0) = 5000 - I(0)
I(0) = 5
`;
const REPORTS = `day of report,district,new cases\n${[21, 39, 118, 262, 655, 912, 1081, 668, 401, 174]
  .map((cases, k) => [`2026-03-${String(4 + 3 * k).padStart(2, "0")}`, cases])
  .map(([date, cases]) => `${date},East,1\n${date},North,${cases}\n`)
  .join("")}`;

describe.skipIf(skipBrowser)("the tabs, in Chromium", () => {
  const app = useApp();
  const write = (name: string, text: string | Buffer) => writeFileSync(join(app.folder, name), text);
  const drawn = (page, label: string) =>
    page.locator(`figure[aria-label="${label}"][aria-busy="false"]:not(.stale) svg`).first().waitFor();
  const figureText = (page) => page.locator("figure svg").first().textContent();

  /** The dialog's files against those that the command line made under this stem. Leaves the dialog open. */
  async function expectSame(page, stem: string) {
    await button(page, "Export").click();
    expect(String(await download(page, "CSV"))).toBe(String(app.file(`${stem}.csv`)));
    expect(String(await download(page, "SVG"))).toBe(String(app.file(`${stem}.svg`)));
  }
  const run = (stem: string, command: string) =>
    app.cli(...command.split(" "), "-o", `${stem}.csv`, "-o", `${stem}.svg`);

  test("simulates three values in one choice, follows a slider on one worker, and passes over lost names", async () => {
    write("sir.epi", SIR);
    const page = await app.visit(linkTo({ study: sirStudy(), view: "simulate", simulating: { until: 80 } }));
    await field(page, "Compared name 1").selectOption("beta");
    for (const name of ["S", "R", "Rt"]) await field(page, `Show ${name}`).click();
    await eventually(() => figureText(page)).toContain("0.75");
    await drawn(page, "Simulation");
    const workers = page.workers();
    for (let k = 0; k < 10; k++) await field(page, "gamma slider").press("ArrowRight");
    await enter(page, "gamma", "0.2");
    await drawn(page, "Simulation");
    expect(page.workers()).toEqual(expect.arrayContaining(workers));
    run("course", "simulate sir.epi --until 80 --vary beta=0.25,0.5,0.75 --set gamma=0.2 --show Rt --only I,Rt");
    await expectSame(page, "course");

    const simulating = {
      until: 9,
      axes: [{ name: "gone", values: [1, 2] }],
      show: ["lost"],
      figure: { only: ["lost"] },
    };
    await page.goto(app.url + linkTo({ study: sirStudy(), view: "simulate", simulating }));
    await eventually(() => field(page, "Show S").isChecked()).toBe(true);
    await drawn(page, "Simulation");
  });

  test("gives a simulation's chance of being above a level, at listed times", async () => {
    write("sir.epi", SIR);
    const simulating = { until: 40, uncertain: [{ name: "beta" }], samples: 200, figure: { only: ["I"] } };
    const page = await app.visit(linkTo({ study: sirStudy(), view: "simulate", simulating }));
    await enter(page, "Chance of I above", "0.2");
    await page.getByRole("heading", { name: "Rows" }).click();
    await enter(page, "Listed times", "5, 10, 40");
    await drawn(page, "Simulation");
    run("listed", "simulate sir.epi --until 40 --at 5,10,40 --uncertain beta --samples 200 --above I=0.2 --only I");
    await expectSame(page, "listed");
  });

  test("sweeps with an uncertain parameter, and reads out and examines a cell's statistics", async () => {
    write("sir.epi", SIR);
    const page = await app.open({ study: sirStudy({ metrics: ["r0"] }) });
    await page.getByRole("heading", { name: "Uncertainty" }).click();
    await button(page, "Add an uncertain parameter").click();
    await enter(page, "Samples", "200");
    await eventually(() => figureText(page)).toContain("Chance that");
    await drawn(page, "Sweep");
    // In the corner R0 is 1.1 / (0.1 + mu), with mu from 0.015 to 0.025.
    await eventually(() => point(page, 0.992, 0.008).then(() => readout(page))).toEqual([
      "1.1",
      "0.1",
      "9.167 (8.818 to 9.544)",
      "100%",
    ]);
    await page.mouse.down();
    await page.mouse.up();
    await eventually(() => page.locator(".inspector .readings").textContent()).toContain("9.167 (8.818 to 9.544)");
    run(
      "chance",
      "sweep sir.epi --vary beta=0.1:1.1:40 --vary gamma=0.1:0.6:40 --metric r0 --uncertain mu=0.015:0.025 --samples 200",
    );
    await expectSame(page, "chance");
  });

  test("fits a published file by choices from its contents, and carries the estimates on", async () => {
    write("outbreak.epi", OUTBREAK);
    write("reports.csv", REPORTS);
    const page = await app.visit(linkTo({ study: sirStudy({ model: OUTBREAK }), view: "fit" }));
    await upload(page, "Choose a file", join(app.folder, "reports.csv"));
    await field(page, "district is").selectOption("North");
    expect(await field(page, "Column 1 observes").inputValue()).toBe("increase:C");
    await field(page, "Start (t = 0)").selectOption({ label: "type another…" });
    await enter(page, "Start (t = 0)", "2026-03-01");
    await field(page, "Last row").selectOption("2026-03-28");
    await page.getByText("9 observations").waitFor();
    await field(page, "Loss").selectOption("negative-binomial");
    for (const name of ["beta", "gamma"]) await field(page, `Estimate ${name}`).check();
    await drawn(page, "Fit");
    app.cli(
      ..."fit outbreak.epi --data reports.csv --where district=North --start 2026-03-01 --end 2026-03-28".split(" "),
      ...["--time", "day of report", "--observe", "increase:C=new cases"],
      ..."--estimate beta,gamma --loss negative-binomial -o fit.csv -o fit.svg -o fit.json -o fitted.epi".split(" "),
    );
    await button(page, "Use the estimates").click();
    await expectSame(page, "fit");
    expect(String(await download(page, "Fitted model"))).toBe(String(app.file("fitted.epi")));
    expect(String(await download(page, "fit.json"))).toBe(String(app.file("fit.json")));
    await button(page, "Close").click();

    await button(page, "Carry their uncertainty to Sweep and Simulate").click();
    await tab(page, "Simulate").click();
    await page.getByText("beta, gamma, as the fit estimates").waitFor();
    await drawn(page, "Simulation");
    await tab(page, "Sweep").click();
    await eventually(() => figureText(page)).toContain("Chance that");
  });

  test("refuses to carry estimates that the data determine only together", async () => {
    const model = "I' = -a*b*I\na = 1\nb = 1\nI(0) = 1\n";
    const data = { times: [1, 2, 3, 4], series: [{ of: "I", increase: false, values: [0.6, 0.38, 0.22, 0.13] }] };
    const [study, fitting] = [studyOf(model, []), { data, estimate: [{ name: "a" }, { name: "b" }] }];
    const page = await app.visit(linkTo({ study, fitting, view: "fit" }));
    await page.getByText("The data do not determine every estimate").waitFor();
    expect(await button(page, "Carry their uncertainty to Sweep and Simulate").isDisabled()).toBe(true);
  });

  test("offers a first control problem, and solves it", async () => {
    const page = await app.visit(linkTo({ study: sirStudy({ model: OUTBREAK }), view: "control" }));
    await button(page, "Add these lines").click();
    await enter(page, "End time", "40");
    await field(page, "Compare strategies").check();
    await page.getByText("ICER", { exact: true }).waitFor();
    await page.getByText("The Hamiltonian is").waitFor();
    write("control.epi", `${OUTBREAK}\ncontrol: cut\ncost: I/5000 + 0.1*cut^2\n`);
    run("control", "control control.epi --until 40 --strategies");
    await expectSame(page, "control");
  });

  test("opens what the command line stored, each in its tab, and gives the same files again", async () => {
    write("sir.epi", `${SIR}control: gamma\ncost: I + gamma^2\n`);
    write("seen.csv", "t,I\n2,0.02\n5,0.07\n10,0.25\n15,0.42\n20,0.35\n");
    const stored = [
      [
        "Simulation",
        "png",
        "simulate sir.epi --at 0,5,30 --vary beta=0.3:0.6:3 --uncertain mu=0.01:0.03 --samples 20 --above I=0.1 --only I",
      ],
      ["Fit", "parquet", "fit sir.epi --data seen.csv --estimate beta=0.1:2 --set beta=0.7 --set mu=0.03 --rtol 1e-8"],
      ["Optimal control", "json", "control sir.epi --until 20 --at 0,10,20"],
    ];
    const page = await app.open({ study: sirStudy() });
    for (const [label, format, command] of stored) {
      run("stored", `${command} -o stored.${format}`);
      await upload(page, OPEN, join(app.folder, `stored.${format}`));
      await drawn(page, label);
      await button(page, "Export").click();
      expect(String(await download(page, "CSV"))).toBe(String(app.file("stored.csv")));
      await button(page, "Close").click();
    }
  });

  test("holds an enormous simulation from a link", async () => {
    const simulating = {
      until: 9,
      at: [9],
      axes: [{ name: "beta", from: 0.1, to: 1, count: 400 }],
      uncertain: [{ name: "mu" }],
      samples: 1e5,
    };
    const page = await app.visit(linkTo({ study: sirStudy(), view: "simulate", simulating }));
    await button(page, "Compute it").waitFor();
  });
});
