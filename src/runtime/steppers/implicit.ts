import { ByDecay } from "../estimates/decay.js";
import { byEmbedded } from "../estimates/embedded.js";
import type { Ends, Estimate } from "../estimates/ends.js";
import { ByHalves } from "../estimates/halves.js";
import { solverFor } from "../implicit/groups.js";
import type { System } from "../system.js";
import type { Run } from "../types.js";
import { OneStep } from "./one-step.js";
import type { Span } from "./stepper.js";

function bestEstimate(ends: Ends): Estimate {
  const { legendre } = ends.work.system.method;
  return byEmbedded(ends) ?? (legendre ? new ByDecay(ends, legendre) : new ByHalves(ends));
}

/** The stepper of a method without back values whose step holds groups. */
export const implicitStepper = (system: System, run: Run, span: Span, estimateFor = bestEstimate): OneStep =>
  new OneStep(system, run, span, estimateFor, solverFor);
