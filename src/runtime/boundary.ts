/** A super-implicit method as a boundary value method: all steps at once, by Newton's method on a banded matrix. */
import { BandMatrix, largest } from "./band-matrix.js";
import { failureAt } from "./errors.js";
import { type MethodDefinition, type MethodModule, withDriver } from "./method.js";
import { Multistep } from "./multistep.js";
import { derivativeAt, type Stepper } from "./stepper.js";

/** The equations are nearly linear, so a wide difference is accurate, and keeps rounding out of a long recurrence. */
const INCREMENT = 2 ** -14;
const MOST_ITERATIONS = 25;
/** A correction below this share of y, which no longer shrinks, is rounding. */
const NOISE = 1e-7;

/**
 * `y` holds a row for each point x(j): `given` starting values, then a guess, which is overwritten.
 * Each step gives the equation for the y at its end, and the closing rows give those for the last few.
 */
function solveAllSteps(stepper: Stepper, y: Float64Array, given: number, x: (j: number) => number, h: number): void {
  const { system, slots } = stepper;
  const { size, method, counts } = system;
  const { closing, sources, knots, odeOrder } = method;
  if (!closing) return;
  const last = y.length / size - 1;
  const unknowns = y.subarray(given * size);
  const row = (all: Float64Array, j: number): Float64Array => all.subarray(j * size, (j + 1) * size);
  const f = y.slice();
  const filled = [...sources.keys(), ...closing.future].filter((k) => method.slots[k][1] >= 0);

  const residual = (): Float64Array => {
    const out = unknowns.slice();
    const subtract = (j: number, slot: number): void =>
      slots[slot].forEach((value, i) => (out[(j - given) * size + i] -= value));
    for (let j = 0; j <= last; j++) f.set(derivativeAt(system, x(j), [row(y, j)], odeOrder), j * size);
    for (let j = given - 1; j < last - closing.count; j++) {
      for (const k of filled) slots[k].set(row(method.slots[k][1] === 0 ? y : f, j + method.slots[k][2]));
      if (!stepper.step(x(j), h, x(j + 1))) throw failureAt(x(j), stepper.cause);
      subtract(j + 1, knots[0]);
    }
    slots[knots[0]].set(row(y, last - closing.count));
    stepper.run(closing.rows);
    for (let k = 0; k < closing.count; k++) subtract(last - closing.count + 1 + k, closing.first + k);
    return out;
  };

  const matrix = new BandMatrix(
    unknowns.length,
    (given + closing.count + 1) * size - 1,
    (closing.count + 1) * size - 1,
  );
  let [previous, isStale] = [Infinity, true];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const correction = residual();
    const scale = largest(y) || 1;
    if (isStale) {
      matrix.differentiate(unknowns, correction, residual, () => INCREMENT * 2 ** Math.round(Math.log2(scale)));
      counts.jacobians++;
      counts.factorisations++;
      if (!matrix.factor()) break;
    }
    matrix.solve(correction);
    correction.forEach((value, k) => (unknowns[k] -= value));
    const change = largest(correction) / scale;
    if (change < Number.EPSILON || (change < NOISE && change > previous / 2)) return;
    [previous, isStale] = [change, change > NOISE && change > previous / 10];
  }
  throw failureAt(x(given - 1), "Newton's method does not converge on the equations of all steps");
}

/** Solves for all whole steps after the start, and then hands them out one by one. */
class BoundaryValue extends Multistep {
  private solved?: Float64Array;

  protected override hasRoom(): boolean {
    return super.hasRoom() && (!!this.solved || !this.isBeyond((this.system.method.closing?.count ?? 0) + 1));
  }

  protected override step(): boolean {
    const { system, position } = this;
    this.solved ??= this.solveTogether();
    this.push(this.place(1), [this.solved.subarray((position + 1) * system.size)], system);
    return true;
  }

  private solveTogether(): Float64Array {
    const { size } = this.system;
    const given = this.position + 1;
    let count = 0;
    while (!this.isBeyond(count + 1)) count++;
    const x = (j: number): number => this.place(j - this.position);
    const y = new Float64Array((given + count) * size);
    for (let j = 0; j < given + count; j++) y.set(j < given ? this.knots.y(j) : this.fromHead(x(j))[0], j * size);
    solveAllSteps(this.stepper, y, given, x, this.h);
    return y;
  }
}

export const defineBoundaryValue = (method: MethodDefinition): MethodModule =>
  withDriver(method, (...parts) => new BoundaryValue(...parts));
