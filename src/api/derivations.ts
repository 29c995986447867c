/** The ways to make a method. */
import { type AnsatzOptions, deriveFromAnsatz } from "../derive/ansatz.js";
import { type CollocationOptions, deriveByCollocation } from "../derive/collocation.js";
import { checkOptions, COMMON_KEYS, type CommonOptions } from "../derive/common-options.js";
import { pairUp } from "../derive/predictor-corrector.js";
import { badInput } from "../errors.js";
import { readSnapshot } from "../snapshot/read.js";
import { Method } from "./method.js";

/** The method whose continuous scheme, in a basis, interpolates y and collocates f at the given nodes. */
export const collocation = (options: CollocationOptions): Method =>
  new Method({ scheme: deriveByCollocation(options) });

/** The method whose formulas, written with unknown coefficients, meet the given conditions. */
export const ansatz = (options: AnsatzOptions): Method => new Method({ scheme: deriveFromAnsatz(options) });

export interface PairOptions extends CommonOptions {
  readonly predictor: Method;
  readonly corrector: Method;
  /** "PECE" by default; or "PEC", "P(EC)^m" or "P(EC)^mE" for a whole m. */
  readonly mode?: string;
}

/** An implicit method made explicit by a prediction and a fixed number of corrections. */
export function predictorCorrector(options: PairOptions): Method {
  checkOptions("predictorCorrector", options, [...COMMON_KEYS, "predictor", "corrector", "mode"]);
  const { predictor, corrector, mode = "PECE" } = options;
  if (!(predictor instanceof Method && corrector instanceof Method))
    throw badInput("predictor and corrector must be methods, from collocation() or ansatz()");
  return new Method({ scheme: pairUp(predictor.setting.scheme, corrector.setting.scheme, mode, options) });
}

/** The method that a snapshot stores, from its JSON text or the parsed object. */
export const fromSnapshot = (snapshot: string | object): Method =>
  new Method({
    scheme: readSnapshot(typeof snapshot === "string" ? snapshot : JSON.stringify(snapshot)),
  });
