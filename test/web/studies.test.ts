import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { parseModel } from "../../src/model/parse.ts";
import { readSession } from "../../web/state/session.ts";
import { possibleControls, starterFor } from "../../web/state/starter.ts";
import { sessionOf } from "../../web/state/stored.ts";
import { followText, freshStudy, withMetrics, withUncertainty } from "../../web/state/studies.ts";
import { readFile } from "../../web/studio/files.ts";
import { readTable } from "../../web/studio/table.ts";

const SIR =
  "infected: I\nS' = -beta*S*I - mu*S\nI' = beta*S*I - gamma*I\nC' = beta*S*I\nbeta = 2; gamma = 1 # recovery\nmu = 0.1\nS(0) = 1\nI(0) = 0.01\n";

describe("a table of observations", () => {
  const read = (text: string, choices = {}) => readTable(new File([text], "a.csv"), SIR, choices);

  test("gets a time, a column and a region without being asked, under a title", async () => {
    const { survey, data, moments } = await read(
      "Report\nwhen;code;region;new cases\n13/04/2020;7;West;3\n13/04/2020;8;East;5\n14/04/2020;7;West;4\n14/04/2020;8;East;6\n",
    );
    expect(survey.options).toMatchObject({ time: "when", observe: ["increase:C=new cases"], where: ["region=East"] });
    expect([survey.values, moments]).toEqual([[["East", "West"]], ["2020-04-13", "2020-04-14"]]);
    expect(data.value.series[0].values).toEqual([5, 6]);
  });

  test("whose dates are the columns is narrowed to one row, country first", async () => {
    const text = "Province,Country,1/22/20,1/23/20\n,Chad,1,2\nBC,Canada,3,4\nYukon,Canada,5,6\n";
    const { survey, data } = await read(text, { where: [{ column: "Country", value: "Canada" }] });
    expect([survey.options.where, data.value.series[0].values]).toEqual([
      ["Country=Canada", "Province=BC"],
      [3, 4],
    ]);
    expect((await read(text)).survey.choices.where[0].column).toBe("Country");
  });

  test("keeps its replicates, and loses a choice that the model has no name for", async () => {
    const { data } = await read("t,I\n1,2\n1,3\n2,4\n", { observe: [{ of: "gone", column: "I" }] });
    expect(data.value.times).toEqual([1, 1, 2]);
  });

  test("says so if it has no numbers", async () => {
    expect((await read("name,town\nAda,Leeds\n")).data.problems).toHaveLength(1);
  });
});

test("starter lines make a control of any parameter, in the catalog and on a shared line", () => {
  for (const text of [SIR, ...CATALOG.values()]) {
    const model = parseModel(text);
    for (const parameter of possibleControls(model))
      expect(parseModel(starterFor(model, parameter).text).objective.controls).toEqual([parameter.name]);
  }
});

test("dear cells get a coarser plane, and uncertainty goes with its parameter", () => {
  const model = parseModel(SIR);
  const sampled = withUncertainty(freshStudy(model), {
    uncertain: [{ name: "mu" }],
    samples: 50,
    above: { endemic: 1 },
  });
  expect(sampled.axes.map(({ count }) => count)).toEqual([40, 40]);
  expect(withMetrics(model, sampled, ["r0"]).above).toBeUndefined();
  expect(withMetrics(model, sampled, ["optimal-cost"]).axes[0].count).toBe(10);
  const edited = followText(sampled, model, parseModel(SIR.replace(" - mu*S", "").replace("mu = 0.1\n", "")));
  expect(Object.keys(edited).filter((key) => ["uncertain", "samples", "above"].includes(key))).toEqual([]);
});

test("every released study, result and figure opens in its tab", async () => {
  const folder = "test/fixtures/stored";
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    /^v\d.\w[\w.]*\.(json|svg|png|parquet)$/.test(name),
  );
  expect(names.length).toBeGreaterThan(15);
  for (const name of names) {
    const { study } = await readFile(new File([readFileSync(`${folder}/${name}`)], name), "study", "");
    expect(readSession(sessionOf(study)).view ?? "sweep").toBe(study.kind);
  }
});

test("a link with a tab's setting of the wrong shape is refused", () => {
  const study = freshStudy(parseModel(SIR));
  for (const part of [
    { simulating: { axes: 3 } },
    { fitting: { starts: { beta: "1" } } },
    { controlling: { model: "" } },
  ])
    expect(() => readSession({ study, ...part })).toThrow();
});
