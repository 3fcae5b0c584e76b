// The three bundles: for Node, the library for browsers, and the app.
import { readFileSync } from "node:fs";
import { build } from "vite";
import { chunksBy } from "./chunks.mjs";
import { notices } from "./notices.mjs";
import { writeServiceWorker } from "./offline.mjs";
import { workersInGraph } from "./workers.mjs";

const modelFiles = () => ({
  name: "model-files-as-text",
  load: (id) => (id.endsWith(".epi") ? `export default ${JSON.stringify(readFileSync(id, "utf8"))}` : null),
});

// The library loads some modules on demand for the command line's sake, which a page has anyway.
const checks = { ineffectiveDynamicImport: false, pluginTimings: false };
const shared = { configFile: false, logLevel: "warn", publicDir: false };
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Returns the files, which it does not write. */
export async function bundleForNode() {
  const input = { index: "src/index.ts", cli: "src/cli/main.ts", worker: "src/studies/worker.node.ts" };
  const starts = {
    start: [input.cli],
    pool: [input.worker],
    sweep: ["src/cli/commands/study.ts", "src/studies/sweep/run.ts"],
  };
  // The library shares these chunks, and must run neither the command line nor a worker by loading them.
  const { plugin, codeSplitting } = chunksBy(starts, /src\/(cli\/|studies\/worker)/);
  const { output } = await build({
    ...shared,
    plugins: [modelFiles(), plugin],
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      target: "es2023",
      write: false,
      rolldownOptions: {
        input,
        checks,
        preserveEntrySignatures: "allow-extension",
        output: { chunkFileNames: "[name]-[hash].js", codeSplitting },
      },
    },
  });
  return output;
}

/**
 * The library carries its worker, WebAssembly and fonts inside its modules, each loaded on first use.
 * Bundlers and their dev servers move a package's modules about, and lose any file that lies beside them.
 */
export function buildLibrary() {
  const inlineWorkers = {
    name: "inline-workers",
    enforce: "pre",
    resolveId(id, importer) {
      return id.endsWith("?worker") ? this.resolve(`${id}&inline`, importer) : null;
    },
  };
  return build({
    ...shared,
    plugins: [modelFiles(), inlineWorkers],
    build: {
      target: "es2023",
      outDir: "dist/browser",
      lib: { entry: { index: "src/index.ts" }, formats: ["es"] },
      rolldownOptions: { external: Object.keys(dependencies), checks },
    },
  });
}

export async function buildApp() {
  const starts = {
    page: ["web/index.html"],
    studio: ["web/studio/worker.ts"],
    pool: ["src/studies/worker.browser.ts"],
  };
  // Safari runs a worker's entry a second time when a chunk imports from it, so the entry keeps nothing to import.
  const { plugin, codeSplitting } = chunksBy(
    starts,
    /\/(studio\/worker|worker\.browser|studies\/services)\.ts$/,
    "page",
  );
  // Every browser with WebAssembly SIMD reads WOFF2.
  const woff2Only = {
    name: "woff2-only",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith("katex.min.css") ? code.replace(/,url\([^)]+\) format\("(?:woff|truetype)"\)/g, "") : null,
  };
  await build({
    ...shared,
    root: "web",
    base: "./",
    plugins: [modelFiles(), woff2Only, workersInGraph(), plugin, notices()],
    build: {
      target: "es2023",
      outDir: "../dist/web",
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      // Vite preloads with link elements, which a worker cannot make.
      modulePreload: {
        polyfill: false,
        resolveDependencies: (_, all, { hostType }) => (hostType === "html" ? all : []),
      },
      rolldownOptions: { checks, preserveEntrySignatures: false, output: { codeSplitting } },
    },
  });
  await writeServiceWorker("dist/web");
}
