import { readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { dirname, extname, join, sep } from "node:path";
import { badValue, readNumber } from "../../io/option-values.ts";
import { flag } from "../settings.ts";
import { tell } from "../terminal.ts";

const DEFAULT_PORT = 4680;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".md": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Requests are looked up in this list, so none can name a path outside the folder. */
function filesOfApp(): Map<string, string> {
  const index = createRequire(import.meta.url).resolve("#dist/web/index.html");
  const names = readdirSync(dirname(index), { recursive: true, encoding: "utf8" });
  const paths = names.map((name): [string, string] => [`/${name.replaceAll(sep, "/")}`, join(dirname(index), name)]);
  return new Map([["/", index], ...paths.filter(([, path]) => statSync(path).isFile())]);
}

export async function serve(flags: { readonly port?: string }): Promise<void> {
  const port = flag("port", flags.port, readNumber) ?? DEFAULT_PORT;
  if (!Number.isInteger(port) || port < 0 || port > 65535) badValue(`--port must be from 0 to 65535, not ${port}`);
  const files = filesOfApp();
  const server = createServer((request, response) => {
    const path = files.get(request.url?.split("?")[0] ?? "");
    if (!path) return void response.writeHead(404).end("not found\n");
    const headers = {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      // An asset's name changes with its content.
      "cache-control": request.url?.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache",
    };
    // An update of the package may take a file away from under a running server.
    readFile(path).then(
      (bytes) => response.writeHead(200, headers).end(bytes),
      () => response.writeHead(404).end("not found\n"),
    );
  });
  await new Promise<void>((resolve, reject) => {
    server.on("error", (error: NodeJS.ErrnoException) =>
      reject(error.code === "EADDRINUSE" ? new Error(`port ${port} is in use: choose another with --port`) : error),
    );
    server.listen(port, "127.0.0.1", resolve);
  });
  tell(`episweep is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl-C ends it)`);
}
