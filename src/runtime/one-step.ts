import { failureAt } from "./errors.js";
import { errorByDecay, StepControl } from "./step-control.js";
import { Stepper } from "./stepper.js";
import type { System } from "./system.js";
import { coincide, Tape } from "./tape.js";
import type { Course, Run } from "./types.js";

/** The first try, as a share of the interval. Steps grow fourfold, so a timid start costs little. */
const FIRST_SHARE = 1e-4;
/** A step is stretched by up to this, sooner than leave a sliver before the end. */
const STRETCH = 1.05;

export const TOO_SMALL = "the step has become too small to change x";

/** The course of a one-step method, at a fixed step or to a tolerance, with no more than the start-up method needs. */
export class OneStep implements Course {
  x: number;
  /** It may be moved further on between steps. */
  to: number;
  /** The next step to try. */
  h: number;
  protected readonly stepper: Stepper;
  private readonly control: StepControl;
  /** Each step's x, h and `recorded` slots. */
  protected readonly tape: Tape;
  private readonly recorded: number[];
  private taken = 0;
  private inner?: Stepper;

  constructor(
    protected readonly system: System,
    protected readonly run: Run,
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
    const { advance } = system.method;
    for (let cause = "the solution may be singular there"; ; system.counts.rejections++) {
      const isLast = Math.abs(to - x) <= STRETCH * Math.abs(this.h * advance);
      const end = isLast ? to : x + this.h * advance;
      if (!isLast && (coincide(x, end, 0) || !(Math.abs(this.h) > 1e-300)))
        throw failureAt(x, `${TOO_SMALL}; ${cause}`);
      // h is what x really moves by, except that Newton's matrix would not outlive such rounding.
      const h = stepper.usesNewton && !isLast ? this.h : (end - x) / advance;
      let error = Infinity;
      if (!stepper.step(x, h, end)) cause = stepper.cause;
      else error = this.error();
      const next = h * this.control.factor(h, error, stepper.usesNewton);
      // A step that was cut short to land says little about the next.
      if (!(isLast && error <= 1) || Math.abs(next) > Math.abs(this.h)) this.h = next;
      if (error <= 1) return;
    }
  }

  at(x: number, derivative: number): Float64Array {
    const { tape, stepper } = this;
    if (this.taken === 0) return this.initial[derivative];
    const slot = this.slotOf(derivative);
    if (coincide(x, this.x, this.run.x0)) return stepper.slots[slot];
    const record = tape.find(x, this.h);
    for (const near of [record, record + 1])
      if (near < tape.count && coincide(x, tape.x(near), this.run.x0)) return this.stored(near, slot);
    return this.within(record, x, derivative);
  }

  protected stored(record: number, slot: number): Float64Array {
    const { size } = this.system;
    return this.tape.view(record, 2 + this.recorded.indexOf(slot) * size, size);
  }

  private slotOf(derivative: number): number {
    return this.stepper.stateSlots.find((k) => this.system.method.slots[k][1] === derivative) ?? 0;
  }

  /** Of the step just tried, in tolerances. */
  protected error(): number {
    return errorByDecay(this.stepper);
  }

  /** A value inside a recorded step, from a shorter step. */
  protected within(record: number, to: number, derivative: number): Float64Array {
    const { tape, system } = this;
    const from = tape.x(record);
    const inner = (this.inner ??= new Stepper(system, { frequency: this.run.frequency }));
    if (inner.x !== from || inner.end !== to) {
      inner.restartFrom(tape.view(record, 2, tape.width - 2));
      if (!inner.step(from, (to - from) / system.method.advance, to)) {
        inner.end = NaN;
        throw failureAt(from, inner.cause);
      }
    }
    return inner.slots[system.method.sources[this.slotOf(derivative)]];
  }
}
