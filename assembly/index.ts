export { createExactSolver, exactStepsTaken, listExactly, solveExactly } from "./equilibrium/exact/solver";
export { createSearch, describe, listFound, searchCell, stepsTaken } from "./equilibrium/search/search";
export { createSpectrum, radiusOf } from "./linear/radius";
export { allocate } from "./memory";
export { integrate, setUpMethod, stepAll } from "./trajectory/driver";
export { setUpRosenbrock } from "./trajectory/rosenbrock";
export { setUpSamples } from "./trajectory/samples";
export { setUpSettings, setUpSystem } from "./trajectory/system";
