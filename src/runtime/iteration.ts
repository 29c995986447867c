import { largest } from "./band-matrix.js";
import { Newton } from "./newton.js";
import type { Stages } from "./stages.js";

/** "fixed": F = f(Y(F)). "simplified": Newton with one kept Jacobian. "full": new Jacobians at each iterate. */
type Mode = "fixed" | "simplified" | "full";

/** An adaptive run does better to shorten its step than to iterate long. */
const MOST_SWEEPS = { adaptive: 14, fixedStep: 60, withoutNewton: 600 };
/** A slower iteration is given up for a stronger one, if there is one. */
const SLOWEST_RATE = { usual: 0.5, withoutNewton: 0.97 };
/** A Jacobian is renewed for the next step when it gave a slower rate than this. */
const STALE_RATE = 0.03;
/** A change this small beside the whole state, which no longer shrinks, is rounding noise. A stiff f magnifies it. */
const NOISE = { usual: 4 * Number.EPSILON, stalled: 2e-12 };
/** Recent failures of the cheap iteration, after which an adaptive run counts as stiff. */
const MOST_FAILURES = 2.5;
/** A sweep that changes nothing by rounding says little about the rate of the next step. */
const LEAST_TRUSTED_RATE = 1e-4;
const FADING = 0.9;
const CRAWLING_RATE = 0.15;
const FIRST_PATIENCE = 8;
/** Until Newton's method has lengthened the step by this much, it rests PAUSE times as long as it was on. */
const LEAST_GAIN = 3;
const PAUSE = 32;

/** Solves an implicit group: by fixed-point iteration where that converges, and by Newton's method where not. */
export class Iteration {
  /** Why the last solve failed. */
  cause = "";
  private readonly newton: Newton;
  private before?: Float64Array;
  private rate = 1;
  private measuredRate = 0;
  private failures = 0;
  /** Steps for which Newton's method stays on before the cheap iteration is tried again. */
  private newtonSteps = 0;
  private patience = FIRST_PATIENCE;
  private isStiff = false;
  /** The longest that the cheap iteration has solved. */
  private cheapStep = 0;
  private pause = 0;
  private isStale = true;
  /** How many more powers of h each slot carries than f does. */
  private readonly excess: number[];

  constructor(
    readonly stages: Stages,
    private readonly isAdaptive: boolean,
  ) {
    this.newton = new Newton(stages);
    this.excess = stages.evaluations.map(({ derivative }) => derivative - stages.space.system.method.odeOrder);
  }

  get usesNewton(): boolean {
    return this.newtonSteps > 0;
  }

  /** For the next two solves at least. */
  preferNewton(): void {
    this.newtonSteps = Math.max(this.newtonSteps, 2);
  }

  solve(): boolean {
    const h = Math.abs(this.stages.space.h);
    this.cause = "";
    if (this.newtonSteps > 0) {
      if (this.iterate("simplified")) {
        this.isStiff ||= h > LEAST_GAIN * this.cheapStep;
        if (--this.newtonSteps > 0) return true;
        if (!this.isStiff) this.pause = PAUSE * this.patience;
        this.rate = 1;
        return true;
      }
    } else {
      const isSolved = this.iterate("fixed");
      if (!this.newton.isAffordable) {
        this.cause ||= "the iteration does not converge, and Newton's method needs a band";
        return isSolved;
      }
      // In an adaptive run stiffness also shows as a step that stays just short enough for the iteration to crawl.
      this.failures =
        FADING * this.failures + (!isSolved ? 1 : this.isAdaptive && this.measuredRate > CRAWLING_RATE ? 0.5 : 0);
      if ((--this.pause < 0 && this.failures >= MOST_FAILURES) || !(isSolved || this.isAdaptive))
        [this.newtonSteps, this.patience, this.failures] = [this.patience, 2 * this.patience, MOST_FAILURES];
      if (isSolved) {
        this.cheapStep = Math.max(this.cheapStep, h);
        return true;
      }
      if (this.newtonSteps === 0) return this.giveUp();
    }
    return this.restart("simplified") || (!this.isAdaptive && this.restart("full")) || this.giveUp();
  }

  private giveUp(): false {
    this.cause ||= "the equations of the step could not be solved at this step size";
    return false;
  }

  /** From F = 0, which is safe where an extrapolated guess is wild. */
  private restart(mode: Mode): boolean {
    this.stages.values.fill(0);
    [this.isStale, this.rate, this.cause] = [true, 1, ""];
    return this.iterate(mode);
  }

  private iterate(mode: Mode): boolean {
    const { stages } = this;
    const isAlone = mode === "fixed" && !this.isAdaptive && !this.newton.isAffordable;
    const most = isAlone ? MOST_SWEEPS.withoutNewton : this.isAdaptive ? MOST_SWEEPS.adaptive : MOST_SWEEPS.fixedStep;
    const slowest = isAlone ? SLOWEST_RATE.withoutNewton : SLOWEST_RATE.usual;
    // The last step's rate stands in for the first sweep, and decays toward 1 until it is measured again.
    let rate = Math.sqrt(this.rate);
    let last = 0;
    let lastRatio = 0;
    for (let sweep = 0; sweep < most; sweep++) {
      stages.sweep();
      const change = mode === "fixed" ? this.takeFresh() : this.takeCorrection(mode === "full");
      if (!(change < Infinity)) return false;
      const ratio = sweep > 0 ? change / last : 0;
      // On an oscillator written as a first-order system the ratios alternate, so two are taken together.
      if (sweep > 0) rate = sweep > 1 ? Math.sqrt(ratio * lastRatio) : ratio;
      const worst = Math.max(rate, ratio);
      if (change * worst <= 1 - worst || change === 0) {
        this.rate = Math.max(rate, LEAST_TRUSTED_RATE);
        if (sweep > 0) this.measuredRate = rate;
        this.isStale = mode !== "simplified" || (sweep > 0 && rate > STALE_RATE);
        return true;
      }
      if (ratio > slowest) {
        const isStalled = sweep > 1 && rate > slowest;
        if (this.isNoise(isStalled && (mode !== "fixed" || isAlone) ? NOISE.stalled : NOISE.usual)) return true;
        if (isStalled && mode !== "full") break;
      }
      last = change;
      lastRatio = ratio;
    }
    this.rate = 1;
    return false;
  }

  /** Moves the slots to the new values, and returns the size of the change in tolerances. */
  private takeFresh(): number {
    const { values, fresh, space } = this.stages;
    const { weights, h } = space;
    const n = weights.length;
    let size = 0;
    let total = 0;
    for (let k = 0, at = 0; at < values.length; k++) {
      const scale = this.excess[k] === 0 ? 1 : Math.abs(h) ** this.excess[k];
      for (let i = 0; i < n; i++, at++) {
        const change = fresh[at] - values[at];
        const weighted = Math.abs(change) * weights[i] * scale;
        if (weighted > size) size = weighted;
        total += change;
        values[at] = fresh[at];
      }
    }
    if (total - total === 0) return Math.min(size, Number.MAX_VALUE);
    this.cause = this.stages.blame() ?? "";
    return NaN;
  }

  private takeCorrection(isPerStage: boolean): number {
    const { values, fresh } = this.stages;
    if (!(largest(fresh) < Infinity)) return this.takeFresh();
    if (isPerStage || this.isStale) this.newton.linearise(isPerStage);
    this.isStale = false;
    for (let at = 0; at < fresh.length; at++) fresh[at] -= values[at];
    if (!this.newton.solve(fresh)) {
      this.cause = "the equations of the step are singular";
      return NaN;
    }
    for (let at = 0; at < fresh.length; at++) fresh[at] += values[at];
    return this.takeFresh();
  }

  /** Whether the last change moves the arguments by no more than rounding does. */
  private isNoise(share: number): boolean {
    const { stages } = this;
    const { v, h, system } = stages.space;
    const before = (this.before ??= v.slice());
    before.set(v);
    for (const kernel of stages.kernels) stages.space.run(kernel);
    let [size, move] = [0, 0];
    for (const { argumentSlots } of stages.evaluations) {
      for (const slot of argumentSlots) {
        if (slot < 0) continue;
        const scale = Math.abs(h) ** system.method.slots[slot][1];
        for (let at = slot * system.size; at < (slot + 1) * system.size; at++) {
          size = Math.max(size, scale * Math.abs(before[at]));
          move = Math.max(move, scale * Math.abs(before[at] - v[at]));
        }
      }
    }
    return move <= share * size;
  }
}
