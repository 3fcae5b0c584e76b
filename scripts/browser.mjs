// The two builds for browsers: the library, and the app.
import { readFileSync } from "node:fs";
import { build } from "vite";
import { notices } from "./notices.mjs";
import { threads } from "./threads.mjs";

const modelFiles = () => ({
  name: "model-files-as-text",
  load: (id) => (id.endsWith(".epi") ? `export default ${JSON.stringify(readFileSync(id, "utf8"))}` : null),
});

// The library loads some modules on demand for the command line's sake, which a page has anyway.
const checks = { ineffectiveDynamicImport: false, pluginTimings: false };
const shared = { configFile: false, logLevel: "warn", publicDir: false };

/**
 * The library carries its worker, WebAssembly and fonts inside its modules, each loaded on first use.
 * Bundlers and their dev servers move a package's modules about, and lose any file that lies beside them.
 */
export function buildLibrary() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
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

export function buildApp() {
  const { plugin, group } = threads();
  // Every browser with WebAssembly SIMD reads WOFF2.
  const woff2Only = {
    name: "woff2-only",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith("katex.min.css") ? code.replace(/,url\([^)]+\) format\("(?:woff|truetype)"\)/g, "") : null,
  };
  return build({
    ...shared,
    root: "web",
    base: "./",
    plugins: [modelFiles(), woff2Only, plugin, notices()],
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
      rolldownOptions: { checks, preserveEntrySignatures: false, output: { codeSplitting: { groups: [group] } } },
    },
  });
}
