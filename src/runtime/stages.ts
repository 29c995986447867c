import { largest } from "./band-matrix.js";
import { primed } from "./checks.js";
import { type Group, type Kernel, siblingOf } from "./method.js";
import type { System } from "./system.js";
import type { Derivative } from "./types.js";

/** The numbers of one step, shared by its parts. */
export class Workspace {
  readonly v: Float64Array;
  /** Views into v. */
  readonly slots: Float64Array[];
  /** The fitted weights. */
  readonly w: Float64Array;
  /** A change d in f[i] counts as d · weights[i] tolerances. */
  readonly weights: Float64Array;
  x = 0.5;
  h = 0.5;
  end = 0.5;
  /** The v = ωh for which `w` holds. */
  frequency = NaN;

  constructor(readonly system: System) {
    const { size, method } = system;
    this.v = new Float64Array(method.slots.length * size);
    this.slots = method.slots.map((_, k) => this.v.subarray(k * size, (k + 1) * size));
    this.w = new Float64Array(method.fitted?.weights.length ?? 0);
    this.weights = new Float64Array(size);
  }

  run(kernel: Kernel): void {
    kernel(this.v, this.system.size, this.h, this.w);
  }
}

/** One call of the problem. */
export interface Evaluation {
  readonly derivative: number;
  readonly node: number;
  readonly call: Derivative;
  readonly out: Float64Array;
  readonly state: Float64Array[];
  /** The slot of each entry of `state`, or -1 where it is absent. */
  readonly argumentSlots: number[];
}

/** The evaluations of one group. Explicit ones write to their slots, and implicit ones to `fresh`. */
export class Stages {
  readonly evaluations: Evaluation[];
  /** The group's slots. */
  readonly values: Float64Array;
  readonly fresh: Float64Array;
  readonly kernels: Kernel[];

  constructor(
    readonly space: Workspace,
    readonly group: Group,
  ) {
    const { system, v, slots } = space;
    const { size, method, usesDerivatives } = system;
    const { odeOrder, equation } = method;
    this.values = v.subarray(group.first * size, (group.first + group.count) * size);
    // An f that leaves an entry unwritten must not pass for one that gives 0.
    this.fresh = (group.implicit ? this.values.slice() : this.values).fill(NaN);
    this.kernels = usesDerivatives && group.derivativeRows ? [group.rows, group.derivativeRows] : [group.rows];
    this.evaluations = method.slots.slice(group.first, group.first + group.count).map(([, derivative, node], k) => {
      const orders = equation === "inverse" ? [odeOrder] : [...new Array<number>(odeOrder).keys()];
      const argumentSlots = orders.map((d) =>
        d > 0 && derivative === odeOrder && !usesDerivatives ? -1 : siblingOf(method, group.first + k, d),
      );
      return {
        derivative,
        node,
        call: system.derivative(derivative),
        out: this.fresh.subarray(k * size, (k + 1) * size),
        state: argumentSlots.map((slot) => slots[slot] ?? system.absent),
        argumentSlots,
      };
    });
  }

  /** The end of the step is given apart, so that rounding cannot carry x past the interval. */
  position({ node }: Evaluation): number {
    const { space } = this;
    return node === space.system.method.advance ? space.end : space.x + node * space.h;
  }

  /** Writes the arguments from the group's slots, and calls the problem at each. */
  sweep(): void {
    const { space, kernels, evaluations } = this;
    for (let k = 0; k < kernels.length; k++) space.run(kernels[k]);
    for (let k = 0; k < evaluations.length; k++) {
      const evaluation = evaluations[k];
      const { call, out, state } = evaluation;
      if (state.length === 2) call(out, this.position(evaluation), state[0], state[1]);
      else if (state.length === 1) call(out, this.position(evaluation), state[0]);
      else call(out, this.position(evaluation), ...state);
    }
    space.system.counts.evaluations += evaluations.length;
  }

  /** Names an evaluation that gave no number although its arguments were numbers. */
  blame(): string | undefined {
    const { slots, system } = this.space;
    const isFinite = (values?: Float64Array): boolean => !values || largest(values) < Infinity;
    const guilty = this.evaluations.find(
      ({ out, argumentSlots }) => !isFinite(out) && argumentSlots.every((slot) => isFinite(slots[slot])),
    );
    return guilty && notFinite(system, guilty.derivative, this.position(guilty));
  }
}

export const UNWRITTEN = ", or does not write all of out";

export function notFinite({ method }: System, derivative: number, x: number): string {
  const name = derivative === 0 ? "eta" : derivative === method.odeOrder ? "f" : primed(derivative);
  return `${name} is not finite at x = ${x}${UNWRITTEN}`;
}
