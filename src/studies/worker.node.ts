import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { serve } from "../run/service.ts";
import { SERVICES } from "./services.ts";

if (parentPort) expose(serve(SERVICES), nodeEndpoint(parentPort));
