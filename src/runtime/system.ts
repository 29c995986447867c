import { primed } from "./checks.js";
import { refusal } from "./errors.js";
import type { MethodDefinition } from "./method.js";
import type { Counts, Derivative, Problem, SetEntry } from "./types.js";

export const noCounts = (): Counts => ({ evaluations: 0, steps: 0, rejections: 0, jacobians: 0, factorisations: 0 });

export const arrays = (count: number, length: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));

/** The problem's own function for a derivative of order m or above. */
export function derivativeOf(problem: Problem, order: number, user: string): Derivative {
  const given = order === problem.initial.length ? problem.f : problem.totalDerivatives?.[order];
  if (typeof given === "function") return given;
  const where = order === problem.initial.length ? "f" : `totalDerivatives[${order}]`;
  throw refusal(`${user} needs ${primed(order)}; give it as ${where}`);
}

/**
 * The problem as a method sees it. A method for y' = f gets a higher equation as a system of y, y', ..., interleaved
 * by component so that a band stays a band.
 */
export class System {
  /** How many derivatives of each component are packed into the method's y. */
  readonly packing: number;
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  readonly usesDerivatives: boolean;
  /** Stands for a y' that is not computed, so that reading it cannot pass in silence. */
  readonly absent: Float64Array;
  private readonly unpacked: Float64Array[];

  constructor(
    readonly method: MethodDefinition,
    readonly problem: Problem,
    readonly counts: Counts,
  ) {
    const { initial, band, usesDerivatives = problem.f?.length !== 3 } = problem;
    const packing = (this.packing = initial.length / method.odeOrder);
    this.size = initial[0].length * packing;
    const widened = (width = Infinity): number => Math.min((width + 1) * packing - 1, this.size - 1);
    [this.lower, this.upper] = [widened(band?.lower), widened(band?.upper)];
    this.usesDerivatives = method.equation === "general" && usesDerivatives;
    this.unpacked = arrays(packing > 1 ? packing + 1 : 0, initial[0].length);
    const cause =
      method.equation === "special" ? `${method.name} is for f(x, y)` : "usesDerivatives is not set to true";
    this.absent = new Proxy(new Float64Array(0), {
      get(): never {
        throw refusal(`f reads y', but ${cause}`);
      },
    });
  }

  /** The function for one derivative of the method's y. */
  derivative(order: number): Derivative {
    const { problem, packing, unpacked, method } = this;
    if (method.equation === "inverse" && order === 0) return problem.eta as Derivative;
    if (packing === 1) return derivativeOf(problem, order, method.name);
    const state = unpacked.slice(0, packing);
    const scratch = unpacked[packing].fill(NaN);
    const parts = state.map((_, d) =>
      order + d < packing ? undefined : derivativeOf(problem, order + d, method.name),
    );
    return (out, x, packed) => {
      this.unpack(packed);
      for (let d = 0; d < packing; d++) {
        const part = parts[d];
        if (part && packing === 2) part(scratch, x, state[0], state[1]);
        else part?.(scratch, x, ...state);
        const values = part ? scratch : state[order + d];
        for (let i = 0; i < values.length; i++) out[i * packing + d] = values[i];
      }
    };
  }

  /** Passes on the problem's own Jacobian of f. */
  jacobian(set: SetEntry, x: number, state: readonly Float64Array[]): void {
    const { problem, packing } = this;
    if (packing === 1) return problem.jacobian?.(set, x, ...state);
    for (let row = 0; row < this.size; row++) if ((row + 1) % packing > 0) set(row, row + 1, 1);
    problem.jacobian?.(
      (row, column, value, derivative = 0) => set((row + 1) * packing - 1, column * packing + derivative, value),
      x,
      ...this.unpack(state[0]).slice(0, packing),
    );
  }

  /** From the problem's y, y', ... to the method's. */
  pack(state: readonly ArrayLike<number>[]): Float64Array[] {
    const { packing } = this;
    if (packing === 1) return state.map((values) => Float64Array.from(values));
    if (state.length < packing) throw refusal(`start must give y up to ${primed(packing - 1)}`);
    return [new Float64Array(this.size).map((_, k) => state[k % packing][Math.floor(k / packing)])];
  }

  /** The problem's derivative, from a source of the method's. */
  extract(derivative: number, source: (derivative: number) => Float64Array): Float64Array {
    return this.packing === 1 ? source(derivative) : this.unpack(source(0))[derivative].slice();
  }

  private unpack(packed: Float64Array): Float64Array[] {
    const { packing, unpacked } = this;
    for (let d = 0; d < packing; d++) {
      const values = unpacked[d];
      for (let i = 0; i < values.length; i++) values[i] = packed[i * packing + d];
    }
    return unpacked;
  }
}
