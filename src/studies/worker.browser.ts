import { expose } from "comlink";
import { serve } from "../run/service.ts";
import { SERVICES } from "./services.ts";

expose(serve(SERVICES));
