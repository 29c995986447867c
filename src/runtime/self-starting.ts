import { chebyshevAt } from "./chebyshev.js";
import { type MethodDefinition, type MethodModule, withDriver } from "./method.js";
import { OneStep } from "./one-step.js";
import { errorByHalves } from "./step-control.js";
import { Stepper } from "./stepper.js";
import { coincide } from "./tape.js";

/** Any self-starting method: one without an estimator, or with a continuous scheme, too. */
class SelfStarting extends OneStep {
  private halves?: Stepper;

  protected override error(): number {
    if (this.system.method.estimator) return super.error();
    return errorByHalves(this.stepper, (this.halves ??= new Stepper(this.system, this.run)));
  }

  /** A module has a continuous scheme only if that is as accurate as its step, which with Gauss nodes it is not. */
  protected override within(record: number, x: number, derivative: number): Float64Array {
    const { continuous, advance, slots, knots } = this.system.method;
    const [from, h] = this.tape.view(record, 0, 2);
    if (!continuous) {
      const knot = knots.slice(0, -1).find((k) => coincide(x, from + slots[k][2] * h, this.run.x0));
      return knot !== undefined && derivative === 0 ? this.stored(record, knot) : super.within(record, x, derivative);
    }
    const out = new Float64Array(this.system.size);
    continuous.slots.forEach((k, j) => {
      const weight = chebyshevAt(continuous.series[j], (2 * (x - from)) / (advance * h) - 1, derivative);
      const factor = weight * (2 / advance) ** derivative * h ** (slots[k][1] - derivative);
      this.stored(record, k).forEach((value, i) => (out[i] += factor * value));
    });
    return out;
  }
}

export const defineOneStep = (method: MethodDefinition): MethodModule =>
  withDriver(method, (system, run) => new SelfStarting(system, run, system.pack(system.problem.initial)));
