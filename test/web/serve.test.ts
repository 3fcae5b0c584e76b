import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { afterAll, expect, test } from "vitest";
import { CLI, serve } from "./chromium.mjs";

const server = await serve();
const { hostname, port } = new URL(server.url);
afterAll(server.close);

/** Not `fetch`, which would tidy the path first. */
async function statusOf(path: string) {
  const [response] = await once(get({ hostname, port, path }), "response");
  return response.resume().statusCode;
}

test("serves the app on loopback", async () => {
  expect(hostname).toBe("127.0.0.1");
  const page = await (await fetch(server.url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], server.url));
  expect([script.status, script.headers.get("content-type")]).toEqual([200, "text/javascript"]);
});

test.each(["/../cli.js", "/%2e%2e/cli.js", "/assets/../../cli.js", "/..\\cli.js", "/assets", "/%"])(
  "serves nothing at %s",
  async (path) => expect(await statusOf(path)).toBe(404),
);

test("names a port that is in use, or is none", () => {
  const refusal = (value: string) => spawnSync(process.execPath, [CLI, "serve", "--port", value], { encoding: "utf8" });
  expect(refusal(port)).toMatchObject({ status: 1, stderr: expect.stringContaining(`port ${port} is in use`) });
  expect(refusal("70000")).toMatchObject({ status: 2, stderr: expect.stringContaining("from 0 to 65535") });
});
