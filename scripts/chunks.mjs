// Left to itself, a bundler makes a chunk for every combination of `import()`s that share a module: dozens before
// anything runs, each a request or a file to open. This makes one for each combination of a few named starts.
import { resolve } from "node:path";

const idOf = (file) => resolve(file).replaceAll("\\", "/");

/**
 * A Vite plugin, and the group of rolldown's `codeSplitting` that goes with it. `starts` has, by name, the files whose
 * imports are loaded together. Modules that match `apart`, and those that no start imports, are split as usual.
 * `exclusive` names a start whose own chunk no other may ever load, as a page's needs a document.
 */
export function chunksBy(starts, apart, exclusive) {
  const users = new Map();
  const plugin = {
    name: "chunks-by-start",
    buildEnd() {
      const visit = (id, start) => {
        if (users.get(id)?.has(start)) return;
        users.set(id, (users.get(id) ?? new Set()).add(start));
        for (const imported of this.getModuleInfo(id)?.importedIds ?? []) visit(imported, start);
      };
      for (const [start, files] of Object.entries(starts)) for (const file of files) visit(idOf(file), start);
      if (!exclusive) return;
      const reached = new Set(
        Object.entries(starts).flatMap(([start, files]) => (start === exclusive ? [] : files.map(idOf))),
      );
      for (const id of reached) {
        const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {};
        for (const imported of [...importedIds, ...dynamicallyImportedIds]) reached.add(imported);
        if (users.get(id)?.size === 1 && users.get(id).has(exclusive)) users.get(id).add("later");
      }
    },
  };
  const group = {
    debugName: "starts",
    name: (id) => (users.has(id) && !apart.test(id) ? [...users.get(id)].join("-") : null),
    includeDependenciesRecursively: false,
  };
  return { plugin, codeSplitting: { groups: [group] } };
}
