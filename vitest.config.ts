import { readFileSync } from "node:fs";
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

export default defineConfig({
  plugins: [
    {
      name: "model-files-as-text",
      load: (id) => (id.endsWith(".epi") ? `export default ${JSON.stringify(readFileSync(id, "utf8"))}` : null),
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    reporters: ["default", skippedByName],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
