export type { Stage, StageSpan } from "./course.js";
export { type DischargeOptions, type DischargePattern, simulateDischarges } from "./discharges.js";
export { simulateEdf } from "./edf.js";
export { type Simulation, type SimulationOptions, simulate } from "./simulate.js";
