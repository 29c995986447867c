export { IntegrationError } from "./errors.js";
export { coefficientsAt } from "./fitted.js";
export { integrate } from "./integrate.js";
export type { MethodModule } from "./method.js";
export type { Options, Problem, Solution } from "./types.js";

// For generated modules alone.
export { defineBoundaryValue } from "./boundary.js";
export { defineWeights } from "./fitted.js";
export { defineMultistep } from "./multistep.js";
export { defineOneStep } from "./self-starting.js";
