import { expose } from "comlink";
import { computeTile } from "./service.ts";

expose(computeTile);
