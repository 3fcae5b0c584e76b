import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { computeTile } from "./service.ts";

if (parentPort) expose(computeTile, nodeEndpoint(parentPort));
