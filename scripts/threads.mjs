// Builds the page and its workers as one graph of modules, so that what they share is fetched once.
// Vite by itself bundles each worker apart, with its own copy of the parser and the engine.
import { basename } from "node:path";

const WORKER = "?worker";
const STARTER = "\0starter:";
const LATER = "later";

/** A Vite plugin, and the group of rolldown's `codeSplitting` that goes with it. */
export function threads() {
  const workers = new Set();
  /** For each module that a thread starts with, the entries of the threads that do. */
  const users = new Map();

  const plugin = {
    name: "threads",
    enforce: "pre",
    async resolveId(id, importer) {
      if (!id.endsWith(WORKER)) return null;
      return STARTER + (await this.resolve(id.slice(0, -WORKER.length), importer)).id.replace(/\.ts$/, "");
    },
    load(id) {
      if (!id.startsWith(STARTER)) return null;
      const entry = `${id.slice(STARTER.length)}.ts`;
      workers.add(entry);
      const chunk = this.emitFile({ type: "chunk", id: entry, name: basename(entry, ".ts") });
      return `export default function () { return new Worker(import.meta.ROLLUP_FILE_URL_${chunk}, { type: "module" }); }`;
    },
    // Vite's wrapper of `import()` reports a failure to `window`, which a worker lacks.
    transform: (code, id) => (id.includes("vite/preload-helper") ? code.replaceAll("window.", "self.") : null),
    buildEnd() {
      const visit = (id, entry) => {
        if (users.get(id)?.has(entry)) return;
        users.set(id, (users.get(id) ?? new Set()).add(entry));
        for (const imported of this.getModuleInfo(id)?.importedIds ?? []) visit(imported, entry);
      };
      const page = [...this.getModuleIds()].find((id) => id.endsWith("index.html"));
      for (const entry of [page, ...[...workers].sort()]) visit(entry, entry);
      // What a worker loads later must not lie in the page's own chunk, which needs a document.
      const reached = new Set(workers);
      for (const id of reached) {
        const { importedIds, dynamicallyImportedIds } = this.getModuleInfo(id);
        for (const imported of [...importedIds, ...dynamicallyImportedIds]) reached.add(imported);
        if (users.get(id)?.size === 1 && users.get(id).has(page)) users.get(id).add(LATER);
      }
    },
  };

  const threadOf = (entry) => (workers.has(entry) ? (entry.includes("/web/studio/") ? "studio" : "pool") : "page");
  const nameOf = (entry) => (entry === LATER ? LATER : threadOf(entry));
  // One chunk for each set of threads. The rest is split by the `import()` that needs it.
  const group = {
    // Safari runs a worker's entry a second time when a chunk imports from it, so the entry keeps nothing to import.
    name: (id) => (users.has(id) && !workers.has(id) ? [...users.get(id)].map(nameOf).join("-") : null),
    includeDependenciesRecursively: false,
  };
  return { plugin, group };
}
