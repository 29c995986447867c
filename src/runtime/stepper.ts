import { largest } from "./band-matrix.js";
import { primed } from "./checks.js";
import { failureAt, refusal } from "./errors.js";
import { Iteration } from "./iteration.js";
import { notFinite, Stages, Workspace } from "./stages.js";
import type { System } from "./system.js";
import type { Run } from "./types.js";

/** The share of the tolerance that the iteration may leave. Its error has one sign, so it adds up over the steps. */
const ITERATION_SHARE = 0.1;
/** Where the error is estimated by a difference of results, what the iteration leaves would hold the step down. */
const DIFFERENCE_SHARE = 1e-3;
/** At a fixed step the iteration goes on to this share of the state, well below its rounding. */
const FIXED_STEP_ACCURACY = 2e-18;
/** A component near zero is judged against this share of the largest. */
const LEAST_SHARE = 1e-6;

/** Completes y, y', ... at x with the derivative that is asked for. */
export function derivativeAt(system: System, x: number, state: Float64Array[], order: number): Float64Array {
  if (state[order]) return state[order];
  const { odeOrder, name } = system.method;
  if (order < odeOrder) throw refusal(`${name} needs ${primed(order)} from start`);
  const usesAll = system.usesDerivatives || order > odeOrder;
  const given = Array.from({ length: odeOrder }, (_, d) =>
    d === 0 || usesAll ? derivativeAt(system, x, state, d) : system.absent,
  );
  const out = new Float64Array(system.size).fill(NaN);
  system.counts.evaluations++;
  system.derivative(order)(out, x, ...given);
  if (!(largest(out) < Infinity)) throw failureAt(x, notFinite(system, order, x));
  return (state[order] = out);
}

/** One step of a method at a time. The inputs stay as they are until the step is accepted. */
export class Stepper extends Workspace {
  /** Why the last step failed. */
  cause = "";
  /** The slots of y, y', ... at the start of a step, as far as they are inputs. */
  readonly stateSlots: number[];
  private readonly stages: Stages[];
  private readonly iterations: (Iteration | undefined)[];
  /** Where the next step begins within the last, in its units of h. NaN if there is nothing to guess from. */
  private offset = NaN;
  private readonly absolute: Float64Array;

  constructor(
    system: System,
    private readonly settings: Pick<Run, "tolerance" | "frequency">,
  ) {
    super(system);
    const { groups, slots, sources, odeOrder } = system.method;
    const { tolerance } = settings;
    this.stages = groups.map((group) => new Stages(this, group));
    this.iterations = this.stages.map((stages) =>
      stages.group.implicit ? new Iteration(stages, !!tolerance) : undefined,
    );
    this.stateSlots = [...sources.keys()].filter(
      (k) => slots[k][2] === 0 && slots[k][1] >= 0 && slots[k][1] < odeOrder,
    );
    this.absolute = this.weights.map((_, k) => tolerance?.absolute[Math.floor(k / system.packing)] ?? 0);
  }

  get usesNewton(): boolean {
    for (const iteration of this.iterations) if (iteration?.usesNewton) return true;
    return false;
  }

  preferNewton(): void {
    for (const iteration of this.iterations) iteration?.preferNewton();
  }

  /** Sets the inputs of a step, given the state at each of their nodes. */
  load(stateAt: (node: number) => { x: number; state: Float64Array[] }): void {
    const { slots, sources } = this.system.method;
    sources.forEach((_, k) => {
      const [, derivative, node] = slots[k];
      if (derivative < 0) return void this.slots[k].fill(0);
      const { x, state } = stateAt(node);
      this.slots[k].set(derivativeAt(this.system, x, state, derivative));
    });
    this.offset = NaN;
  }

  /** Takes the inputs from the start of another array. */
  restartFrom(values: Float64Array): void {
    const length = this.system.method.sources.length * this.system.size;
    for (let at = 0; at < length; at++) this.v[at] = values[at];
    this.offset = NaN;
  }

  /** Tries a step from x to `end`, which is x + advance · h up to rounding. */
  step(x: number, h: number, end: number): boolean {
    const { method, size } = this.system;
    const ratio = h / this.h;
    this.x = x;
    this.h = h;
    this.end = end;
    if (method.fitted && !this.fit()) return false;
    if (method.predict) {
      if (this.offset >= 0) method.predict(this.v, size, this.offset, ratio);
      else for (const iteration of this.iterations) iteration?.stages.values.fill(0);
      this.weigh();
    }
    this.offset = NaN;
    for (let k = 0; k < this.stages.length; k++) {
      const iteration = this.iterations[k];
      if (!iteration) this.stages[k].sweep();
      else if (!iteration.solve()) return this.fail(iteration.cause, k);
    }
    this.run(method.finish);
    const { v } = this;
    const { sources } = method;
    let total = 0;
    for (let k = 0; k < sources.length; k++)
      for (let i = 0, from = sources[k] * size; i < size; i++) total += 0 * v[from + i];
    if (total !== 0) return this.fail("the solution is no longer finite", this.stages.length);
    this.offset = 0;
    return true;
  }

  accept(): void {
    const { v } = this;
    const { size, method } = this.system;
    const { sources } = method;
    for (let k = 0, to = 0; k < sources.length; k++)
      for (let i = 0, from = sources[k] * size; i < size; i++) v[to++] = v[from + i];
    this.offset = method.advance;
  }

  /** The largest component of a change in y, in tolerances. */
  measure(change: (i: number) => number, slot: number): number {
    const relative = this.settings.tolerance?.relative ?? 0;
    const values = this.slots[slot];
    let most = 0;
    for (let i = 0; i < values.length; i++)
      most = Math.max(most, Math.abs(change(i)) / (this.absolute[i] + relative * Math.abs(values[i])));
    return most;
  }

  /** Sets `weights` from the state at the start of the step, or with `isDone` from the larger of its two ends. */
  weigh(isDone = false): void {
    const { v, weights, stateSlots, absolute } = this;
    const { size, method } = this.system;
    const { tolerance } = this.settings;
    const length = Math.abs(this.h * method.advance);
    const share = tolerance && !isDone ? 1 / (method.estimator ? ITERATION_SHARE : DIFFERENCE_SHARE) : 1;
    let most = 0;
    for (let i = 0; i < size; i++) weights[i] = 0;
    for (let k = 0; k < stateSlots.length; k++) {
      const from = stateSlots[k] * size;
      const to = isDone ? method.sources[stateSlots[k]] * size : from;
      let reach = share;
      for (let d = method.slots[stateSlots[k]][1]; d < method.odeOrder; d++) reach *= length;
      for (let i = 0; i < size; i++) {
        const value = Math.max(Math.abs(v[from + i]), Math.abs(v[to + i]));
        if (tolerance) weights[i] = Math.max(weights[i], reach / (absolute[i] + tolerance.relative * value));
        else most = Math.max(most, (weights[i] += value / reach));
      }
    }
    for (let i = 0; !tolerance && i < size; i++)
      weights[i] = 1 / (FIXED_STEP_ACCURACY * (weights[i] + LEAST_SHARE * most) + 1e-290);
  }

  /** The weights are recomputed only when v changes. */
  private fit(): boolean {
    const { fitted } = this.system.method;
    const { frequency = NaN } = this.settings;
    if (!fitted) return true;
    const v = this.h * (typeof frequency === "function" ? frequency(this.x + fitted.centre * this.h) : frequency);
    if (v === this.frequency) return true;
    const fault = fitted.fault(v);
    if (fault) return ((this.offset = NaN), this.fail(fault, 0));
    fitted.evaluate((this.frequency = v), this.w);
    return true;
  }

  /** An explicit stage before the one that failed may be the true cause. */
  private fail(cause: string, reached: number): false {
    const blamed = this.stages.slice(0, reached).map((stages) => (stages.group.implicit ? undefined : stages.blame()));
    this.cause = blamed.find(Boolean) ?? cause;
    return false;
  }
}
