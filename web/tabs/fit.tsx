export { tab } from "./sweep.tsx";
