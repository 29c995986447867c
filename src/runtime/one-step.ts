import { chebyshevAt } from "./chebyshev.js";
import { failureAt } from "./errors.js";
import { errorByDecay, errorByHalves, StepControl } from "./step-control.js";
import { Stepper } from "./stepper.js";
import type { System } from "./system.js";
import { coincide, Tape } from "./tape.js";
import type { Course, Run } from "./types.js";

/** The first try, as a share of the interval. Steps grow fourfold, so a timid start costs little. */
const FIRST_SHARE = 1e-4;
/** A step is stretched by up to this, sooner than leave a sliver before the end. */
const STRETCH = 1.05;

export const TOO_SMALL = "the step has become too small to change x";

/** The course of a self-starting method, at a fixed step or to a tolerance. */
export class OneStep implements Course {
  x: number;
  /** It may be moved further on between steps. */
  to: number;
  /** The next step to try. */
  h: number;
  private readonly stepper: Stepper;
  private readonly control: StepControl;
  /** Each step's x, h and `recorded` slots. */
  private readonly tape: Tape;
  private readonly recorded: number[];
  private taken = 0;
  private halves?: Stepper;
  private inner?: Stepper;

  constructor(
    private readonly system: System,
    private readonly run: Run,
    private readonly initial: Float64Array[],
  ) {
    const { advance, order, sources, continuous, knots } = system.method;
    [this.x, this.to] = [run.x0, run.to];
    this.h = run.step ?? (FIRST_SHARE * (run.to - run.x0)) / advance;
    this.stepper = new Stepper(system, run);
    this.control = new StepControl(order);
    this.recorded = [...new Set([...sources.keys(), ...(continuous?.slots ?? knots.slice(0, -1))])];
    this.tape = new Tape(2 + this.recorded.length * system.size, run.keep ? Infinity : 1);
  }

  get earliest(): number {
    return this.tape.count === 0 ? this.x : this.tape.x(this.run.keep ? 0 : this.tape.count - 1);
  }

  points(): number[] {
    return [...this.tape.points().slice(this.run.keep ? 0 : -1), this.x];
  }

  advance(): void {
    const { stepper, tape, recorded, system } = this;
    if (this.taken === 0) stepper.load(() => ({ x: this.x, state: this.initial }));
    if (this.run.tolerance) this.adaptiveStep();
    else this.fixedStep();
    let at = tape.add(this.x);
    const { data } = tape;
    const { v } = stepper;
    data[at++] = stepper.h;
    for (let k = 0; k < recorded.length; k++)
      for (let i = 0, from = recorded[k] * system.size; i < system.size; i++) data[at++] = v[from + i];
    stepper.accept();
    this.x = stepper.end;
    this.taken++;
    system.counts.steps++;
  }

  private fixedStep(): void {
    const { x, to, h, stepper } = this;
    const { x0 } = this.run;
    const { advance } = this.system.method;
    const end = x0 + (this.taken + 1) * advance * h;
    const isDone = coincide(end, to, x0)
      ? stepper.step(x, h, to)
      : (to - end) * h > 0
        ? stepper.step(x, h, end)
        : stepper.step(x, (to - x) / advance, to);
    if (!isDone) throw failureAt(x, stepper.cause);
  }

  private adaptiveStep(): void {
    const { x, to, stepper, system } = this;
    const { advance, estimator } = system.method;
    for (let cause = "the solution may be singular there"; ; system.counts.rejections++) {
      const isLast = Math.abs(to - x) <= STRETCH * Math.abs(this.h * advance);
      const end = isLast ? to : x + this.h * advance;
      if (!isLast && (coincide(x, end, 0) || !(Math.abs(this.h) > 1e-300)))
        throw failureAt(x, `${TOO_SMALL}; ${cause}`);
      // h is what x really moves by, except that Newton's matrix would not outlive such rounding.
      const h = stepper.usesNewton && !isLast ? this.h : (end - x) / advance;
      let error = Infinity;
      if (!stepper.step(x, h, end)) cause = stepper.cause;
      else
        error = estimator
          ? errorByDecay(stepper)
          : errorByHalves(stepper, (this.halves ??= new Stepper(system, this.run)));
      const next = h * this.control.factor(h, error, stepper.usesNewton);
      // A step that was cut short to land says little about the next.
      if (!(isLast && error <= 1) || Math.abs(next) > Math.abs(this.h)) this.h = next;
      if (error <= 1) return;
    }
  }

  at(x: number, derivative: number): Float64Array {
    const { tape, stepper, system, recorded } = this;
    const { size, method } = system;
    if (this.taken === 0) return this.initial[derivative];
    const slot = stepper.stateSlots.find((k) => method.slots[k][1] === derivative) ?? 0;
    if (coincide(x, this.x, this.run.x0)) return stepper.slots[slot];
    const record = tape.find(x, this.h);
    const stored = (k: number, of = record): Float64Array => tape.view(of, 2 + recorded.indexOf(k) * size, size);
    for (const near of [record, record + 1])
      if (near < tape.count && coincide(x, tape.x(near), this.run.x0)) return stored(slot, near);
    const [from, h] = tape.view(record, 0, 2);
    const { continuous, advance, slots } = method;
    if (continuous) {
      const out = new Float64Array(size);
      continuous.slots.forEach((k, j) => {
        const weight = chebyshevAt(continuous.series[j], (2 * (x - from)) / (advance * h) - 1, derivative);
        const factor = weight * (2 / advance) ** derivative * h ** (slots[k][1] - derivative);
        stored(k).forEach((value, i) => (out[i] += factor * value));
      });
      return out;
    }
    const knot = method.knots.slice(0, -1).find((k) => coincide(x, from + slots[k][2] * h, this.run.x0));
    if (knot !== undefined && derivative === 0) return stored(knot);
    return this.shortened(tape.view(record, 2, tape.width - 2), from, x).slots[method.sources[slot]];
  }

  /** Where the continuous scheme is less accurate than the step, as with Gauss nodes, a shorter step gives the value. */
  private shortened(inputs: Float64Array, from: number, to: number): Stepper {
    const inner = (this.inner ??= new Stepper(this.system, { frequency: this.run.frequency }));
    if (inner.x === from && inner.end === to && from !== to) return inner;
    inner.restartFrom(inputs);
    if (inner.step(from, (to - from) / this.system.method.advance, to)) return inner;
    inner.end = NaN;
    throw failureAt(from, inner.cause);
  }
}
