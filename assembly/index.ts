export {
  describe,
  equilibriumAt,
  equilibriumCount,
  findEquilibria,
  setUpEquilibria,
  solveCell,
} from "./equilibrium/cells";
export { allocate } from "./memory";
export { setUpBlock } from "./trajectory/block";
export { integrate, setUpMethod, stepAll } from "./trajectory/driver";
export { setUpRosenbrock } from "./trajectory/rosenbrock";
export { setUpSamples } from "./trajectory/samples";
