export { IntegrationError } from "./errors.js";
export { coefficientsAt } from "./fitted.js";
export { integrate } from "./integrate.js";
export { defineMethod, type MethodModule } from "./method.js";
export type { Options, Problem, Solution } from "./types.js";
