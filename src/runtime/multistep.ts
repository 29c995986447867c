import { largest } from "./band-matrix.js";
import { checkState } from "./checks.js";
import { failureAt } from "./errors.js";
import { Knots } from "./knots.js";
import { type MethodDefinition, type MethodModule, siblingOf, withDriver } from "./method.js";
import { TOO_SMALL } from "./one-step.js";
import { StartUp } from "./start-up.js";
import { derivativeAt, Stepper } from "./stepper.js";
import { System } from "./system.js";
import { coincide } from "./tape.js";
import type { Counts, Course, Run } from "./types.js";

/** The papers double h when the estimate is a hundredth of the bound at which they halve it. */
const DOUBLING_SHARE = 0.01;
/** Steps of the start-up method that show the scale of the problem. */
const PROBING_STEPS = 10;
const MOST_SHOTS = 30;

/** The course of a method with back values: at a fixed step, or halving and doubling it to a tolerance. */
export class Multistep implements Course {
  x: number;
  protected h = NaN;
  /** x is base + position · h. */
  private base: number;
  protected position = 0;
  protected readonly stepper: Stepper;
  protected readonly knots: Knots;
  /** The nodes of the inputs, rising to 0. */
  private readonly nodes: number[];
  /** The same problem, counted as start-up work. */
  private readonly aside: System;
  /** For each knot of a step, its slots of y, y', ... and f. */
  private readonly knotSlots: Float64Array[][];
  private head?: StartUp;
  private tail?: StartUp;
  private previous: number;
  private easySteps = 0;

  constructor(
    protected readonly system: System,
    private readonly run: Run,
    startCounts: Counts,
  ) {
    const { method, size } = system;
    const { slots, sources, odeOrder, window = 0 } = method;
    this.x = this.base = this.previous = run.x0;
    this.stepper = new Stepper(system, run);
    this.aside = new System(method, system.problem, startCounts);
    this.nodes = [...new Set(sources.map((_, k) => slots[k][2]))].sort((a, b) => a - b);
    const needed = 2 * (window + this.nodes.length + method.knots.length);
    this.knots = new Knots(size, odeOrder, window, run.keep ? Infinity : needed);
    this.knotSlots = method.knots.map((knot) =>
      Array.from({ length: odeOrder + 1 }, (_, d) => this.stepper.slots[siblingOf(method, knot, d)]),
    );
  }

  get earliest(): number {
    return this.run.keep ? this.run.x0 : this.previous;
  }

  points(): number[] {
    if (!this.run.keep || this.knots.count === 0) return [...new Set([this.earliest, this.x])];
    return [...new Set([...this.knots.points(), this.x])];
  }

  advance(): void {
    const { advance } = this.system.method;
    const from = this.x;
    if (this.mayDouble) this.rescale(2);
    if (this.knots.count === 0) this.begin();
    else if (!this.hasRoom()) this.land();
    else {
      if (!this.step()) return this.advance();
      this.x = this.place(advance);
      this.position += advance;
      this.system.counts.steps++;
    }
    this.previous = from;
  }

  at(x: number, derivative: number): Float64Array {
    const { knots, run, system } = this;
    const { odeOrder } = system.method;
    if (x === run.x0) return system.pack(system.problem.initial)[derivative];
    const knot = knots.match(x, this.h, run.x0);
    if (knot !== undefined && derivative === 0) return knots.y(knot);
    const isPast = knot === undefined && (x - knots.x(knots.count - 1)) * this.h > 0;
    if (isPast && this.tail) return system.pack(this.tail.stateAt(x))[derivative];
    if (knots.count < knots.window && system.problem.f) return this.fromHead(x)[derivative];
    if (x === run.to && odeOrder === 2 && system.problem.f) return this.lastState()[derivative];
    return knots.interpolate(x, derivative, this.h);
  }

  /** After a whole window of easy steps, and only where the end stays a whole number of steps away. */
  private get mayDouble(): boolean {
    if (this.easySteps < Math.max(this.knots.window, -2 * this.nodes[0])) return false;
    return Math.round((this.run.to - this.x) / (this.system.method.advance * this.h)) % 2 === 0;
  }

  protected hasRoom(): boolean {
    return !this.isBeyond(this.system.method.advance);
  }

  /** The point that many h further on. */
  protected place(offset: number): number {
    const { x0, to } = this.run;
    const x = this.base + (this.position + offset) * this.h;
    return coincide(x, to, x0) ? to : x;
  }

  protected isBeyond(offset: number): boolean {
    return (this.place(offset) - this.run.to) * this.h > 0;
  }

  private startUp(from: number, state: readonly Float64Array[], step: number): StartUp {
    return new StartUp(this.system.problem, this.aside.counts, from, state, step);
  }

  private get initial(): Float64Array[] {
    return this.system.problem.initial.map((values) => Float64Array.from(values));
  }

  protected fromHead(x: number): Float64Array[] {
    return this.system.pack((this.head ??= this.startUp(this.run.x0, this.initial, this.h)).stateAt(x));
  }

  private startingState(x: number): Float64Array[] {
    const given = this.run.start?.(x);
    if (!given) return this.fromHead(x);
    checkState("start", given, this.system.problem.initial[0].length);
    return this.system.pack(given);
  }

  protected push(x: number, state: Float64Array[], system: System): void {
    const { size, method } = system;
    state[0] = state[0].subarray(0, size);
    this.knots.push(x, state[0], derivativeAt(system, x, state, method.odeOrder));
  }

  /** A quarter of the start-up method's own step, rounded down so that it divides the interval. */
  private firstStep(): number {
    const { x0, to } = this.run;
    const { course } = this.startUp(x0, this.initial, (to - x0) * 1e-4);
    course.to = to;
    for (let k = 0; k < PROBING_STEPS && course.x !== to; k++) course.advance();
    const halvings = Math.max(Math.ceil(Math.log2((4 * (to - x0)) / course.h)), 6);
    return (to - x0) / 2 ** halvings / this.system.method.advance;
  }

  /** The first point is x0. To a tolerance, the start also covers the window that the estimate needs. */
  private begin(): void {
    const { run, nodes } = this;
    this.h = run.step ?? this.firstStep();
    const length = Math.max(-nodes[0], run.tolerance ? this.knots.window - 1 : 0);
    const wanted = [...nodes.map((node) => length + node), ...new Array<number>(Math.floor(length) + 1).keys()];
    const states = new Map<number, { x: number; state: Float64Array[] }>();
    for (const offset of [...new Set(wanted)].sort((a, b) => a - b)) {
      const x = this.isBeyond(offset) ? run.to : this.place(offset);
      const state = this.startingState(x);
      this.push(x, state, this.aside);
      states.set(offset, { x, state });
      if ((this.x = x) === run.to) return;
    }
    this.position = length;
    this.stepper.load((node) => states.get(length + node) ?? { x: NaN, state: [] });
  }

  /** False if the step was rejected. */
  protected step(): boolean {
    const { stepper, knots, system, x, h } = this;
    const { advance, slots, knots: ends, odeOrder, order } = system.method;
    const end = this.place(advance);
    const isSolved = stepper.step(x, h, end);
    if (!this.run.tolerance) {
      if (!isSolved) throw failureAt(x, stepper.cause);
    } else {
      const last = ends[ends.length - 1];
      const predicted = knots.interpolate(end, 0, h);
      const error = isSolved ? stepper.measure((i) => stepper.slots[last][i] - predicted[i], last) : Infinity;
      if (!(error <= 1)) {
        if (coincide(x, x + h / 2, 0) || Math.abs(h) < 1e-100 * Math.abs(this.run.to - this.run.x0))
          throw failureAt(x, `${TOO_SMALL}; ${isSolved ? "the solution may be singular there" : stepper.cause}`);
        system.counts.rejections++;
        this.rescale(1 / 2);
        return false;
      }
      this.easySteps = error < Math.min(DOUBLING_SHARE, 2 ** -(order + odeOrder + 1)) ? this.easySteps + 1 : 0;
    }
    for (let k = 0; k < ends.length; k++) {
      const state = this.knotSlots[k];
      const at = this.place(slots[ends[k]][2]);
      if (state[odeOrder]) knots.push(at, state[0], state[odeOrder]);
      else this.push(at, [...state], system);
    }
    stepper.accept();
    return true;
  }

  /** Changes h. The new back values come from the dense output, whose order is above the method's. */
  private rescale(factor: number): void {
    const { odeOrder } = this.system.method;
    const states = new Map(
      this.nodes.map((node) => {
        const x = this.x + node * factor * this.h;
        const knot = this.knots.match(x, this.h, this.run.x0);
        const state = Array.from({ length: odeOrder }, (_, d) =>
          d === 0 && knot !== undefined ? this.knots.y(knot) : this.knots.interpolate(x, d, this.h),
        );
        return [node, { x, state }];
      }),
    );
    this.stepper.load((node) => states.get(node) ?? { x: NaN, state: [] });
    [this.base, this.position, this.h, this.easySteps] = [this.x, 0, factor * this.h, 0];
  }

  /** The rest of the interval is shorter than a step. */
  private land(): void {
    const { system, knots } = this;
    const state = knots.count < knots.window ? this.fromHead(this.x) : this.lastState();
    state[0] = knots.y(knots.count - 1);
    const given = system.problem.initial.map((_, d) => system.extract(d, (k) => state[k]));
    this.tail = this.startUp(this.x, given, this.h);
    this.tail.stateAt(this.run.to);
    this.x = this.run.to;
  }

  /** y, y', ... at the last knot. For y'' = f, y' is improved until the solution through it meets the knot before. */
  private lastState(): Float64Array[] {
    const { knots } = this;
    const { odeOrder, equation } = this.system.method;
    const [x, before] = [knots.x(knots.count - 1), knots.x(knots.count - 2)];
    const y = knots.y(knots.count - 1);
    let best = Array.from({ length: odeOrder }, (_, d) => (d === 0 ? y : knots.interpolate(x, d, this.h)));
    if (odeOrder !== 2 || equation !== "special") return best;
    for (let shot = 0, slope = best[1], least = Infinity; shot < MOST_SHOTS; shot++) {
      const miss = this.startUp(x, [y, slope], -this.h)
        .stateAt(before)[0]
        .map((value, i) => value - knots.y(knots.count - 2)[i]);
      if (!(largest(miss) < least / 2)) break;
      [best, least] = [[y, slope], largest(miss)];
      slope = slope.map((value, i) => value + miss[i] / (x - before));
    }
    return best;
  }
}

export const defineMultistep = (method: MethodDefinition): MethodModule =>
  withDriver(method, (...parts) => new Multistep(...parts));
