// Builds the page's workers in the page's own graph of modules, so that what they share is fetched once.
// Vite by itself bundles each worker apart, with its own copy of the parser and the engine.

const WORKER = "?worker";
/** It ends in no extension, so that Vite takes the module for plain JavaScript. */
const STARTER = /^\0start:(.*):$/;

export const workersInGraph = () => ({
  name: "workers-in-graph",
  enforce: "pre",
  async resolveId(id, importer) {
    return id.endsWith(WORKER) ? `\0start:${(await this.resolve(id.slice(0, -WORKER.length), importer)).id}:` : null;
  },
  load(id) {
    const entry = STARTER.exec(id)?.[1];
    if (!entry) return null;
    const chunk = this.emitFile({ type: "chunk", id: entry, name: "worker" });
    return `export default function () { return new Worker(import.meta.ROLLUP_FILE_URL_${chunk}, { type: "module" }); }`;
  },
  // Vite's wrapper of `import()` reports a failure to `window`, which a worker lacks.
  transform: (code, id) => (id.includes("vite/preload-helper") ? code.replaceAll("window.", "self.") : null),
});
