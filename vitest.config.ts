import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import type { Reporter } from "vitest/node";

/** The default reporter only counts what was skipped. */
const skippedByName: Reporter = {
  onTestRunEnd(modules) {
    const chosenByHand = modules.some(({ project }) => project.globalConfig.testNamePattern);
    const skipped = modules.flatMap(({ children }) => [...children.allTests("skipped")]);
    if (!chosenByHand) for (const { fullName } of skipped) console.log(`skipped: ${fullName}`);
  },
};

/** These start the command line, a browser or another program. */
const PROCESSES = [
  "test/{batch,package,reference}/*.test.ts",
  "test/docs.test.ts",
  "test/web/{delivery,firefox,keeping,model,sweeper,workbench}.test.ts",
  "test/web/{explore,files,sensitivity,serve,tabs}.test.ts",
  "test/figure/export.test.ts",
  "test/*/latex.test.ts",
];
/** These compute for seconds. */
const NUMERICS = [
  "test/*/{properties,effort,layout,sampling,expressions,table,errors,workers,heatmap,periodic,runs,sbml,estimates}.test.ts",
];

export default defineConfig({
  plugins: [
    {
      name: "model-files-as-text",
      load: (id) => (id.endsWith(".epi") ? `export default ${JSON.stringify(readFileSync(id, "utf8"))}` : null),
    },
  ],
  test: {
    // One more than the default, which keeps a core for the runner: most tests wait for other processes.
    maxWorkers: availableParallelism(),
    projects: [
      // These change no module's state, so one import of the source serves them all.
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: [...PROCESSES, ...NUMERICS], isolate: false },
      },
      { extends: true, test: { name: "numerics", include: NUMERICS, isolate: false } },
      { extends: true, test: { name: "processes", include: PROCESSES } },
    ],
    reporters: ["default", skippedByName],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
