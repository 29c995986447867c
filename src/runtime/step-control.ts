/** Error estimates and step sizes for self-starting methods. */
import type { Stepper } from "./stepper.js";

/** Aims below the tolerance, since a rejection costs a whole step. */
const SAFETY = 0.7;
const MOST_GROWTH = 4;
const LEAST_SHRINK = 0.2;
/** A gain below this does not pay for a new factorisation. */
const WORTH_FACTORING = 1.2;

/**
 * The Legendre coefficients of f over the step fall off at a rate that its last four show, in pairs so that a chance
 * zero does not mislead (Berntsen and Espelid). The error is the coefficient of degree p that this rate foretells.
 */
export function errorByDecay(stepper: Stepper): number {
  const { size, method } = stepper.system;
  const { estimator, order } = method;
  if (!estimator) return NaN;
  stepper.run(estimator.rows);
  stepper.weigh(true);
  const { v, weights } = stepper;
  let low = 0;
  let high = 0;
  for (let i = 0, at = estimator.first * size; i < size; i++, at++) {
    const weight = weights[i];
    low = Math.max(low, (v[at] * weight) ** 2 + (v[at + size] * weight) ** 2);
    high = Math.max(high, (v[at + 2 * size] * weight) ** 2 + (v[at + 3 * size] * weight) ** 2);
  }
  const decay = high < low ? high / low : 1;
  return estimator.constant * Math.sqrt(high) * decay ** ((order - estimator.degree + 1) / 4);
}

/** Richardson's estimate, from the same step taken again in two halves by another stepper. */
export function errorByHalves(stepper: Stepper, halves: Stepper): number {
  const { x, h, end, stateSlots, system } = stepper;
  const { sources, order } = system.method;
  const middle = x + (end - x) / 2;
  halves.restartFrom(stepper.v);
  if (stepper.usesNewton) halves.preferNewton();
  if (!halves.step(x, h / 2, middle)) return Infinity;
  halves.accept();
  if (!halves.step(middle, h / 2, end)) return Infinity;
  let most = 0;
  for (const slot of stateSlots) {
    const [whole, split] = [stepper.slots[sources[slot]], halves.slots[sources[slot]]];
    most = Math.max(
      most,
      stepper.measure((i) => whole[i] - split[i], sources[slot]),
    );
  }
  return most / (1 - 2 ** -order);
}

/** The classical controller, held back by Gustafsson's prediction from the trend of the last two steps. */
export class StepControl {
  private lastStep = NaN;
  private lastFactor = NaN;
  private mayGrow = true;

  constructor(private readonly order: number) {}

  /** The factor for the next try, after a step with that error in tolerances. Above 1 it was rejected. */
  factor(h: number, error: number, usesNewton: boolean): number {
    const ideal = Math.min(SAFETY * error ** (-1 / (this.order + 1)), MOST_GROWTH);
    if (!(error <= 1)) {
      this.mayGrow = false;
      return error < Infinity ? Math.max(ideal, LEAST_SHRINK) : 0.5;
    }
    const trend = (h * ideal) / (this.lastStep * this.lastFactor);
    const factor = Math.min(trend < 1 ? ideal * trend : ideal, this.mayGrow ? Infinity : 1);
    this.lastStep = h;
    this.lastFactor = ideal;
    this.mayGrow = true;
    return usesNewton && factor > 1 && factor < WORTH_FACTORING ? 1 : Math.max(factor, LEAST_SHRINK);
  }
}
