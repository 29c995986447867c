/** Ends a run that cannot reach its goal, long before its steps run out. Sizes are logarithms to base 10. */
import { LIMITS } from "../limits.js";
import type { Equations } from "./equations.js";
import { magnitudeOf } from "./nonlinear.js";
import { type Point, timeScaleOf } from "./point.js";
import type { Trial } from "./trial.js";

const MOST_STEPS = Math.log10(LIMITS.preciseRows);

/**
 * A singularity: the step shrinks a hundredfold, five times over, and each time f at least doubles. At a jump f grows
 * only once, and a close encounter or a relaxation turns round sooner.
 */
const SINGULAR = { shrink: 2, times: 5, growth: Math.log10(2) };
/**
 * Chattering: in four windows of 100 tries, a tenth meet a rough f, and the pace stays within a factor 100. Closing in
 * on one jump changes the pace by far more.
 */
const CHATTER = { windows: 4, tries: 100, rough: 10, spread: 2 };
/**
 * The pace is judged whenever the tries have doubled, and only if it has not risen by 1%, as it does in a transient.
 * The steps foretold must pass the limit threefold, and early on by more than any transient could explain.
 */
const PACE = { firstTries: 64, rise: Math.log10(1.01), margin: Math.log10(3), earlyTries: 2048, earlyMargin: 20 };

export const TOO_MANY_STEPS = `the run needs more than ${LIMITS.preciseRows} steps`;
export const FEWER_STEPS = "take a method of higher order or a looser tolerance, or Radau IIA if the problem is stiff";
const MAY_BE_SINGULAR = "f grows without bound as the step shrinks, so the solution seems to be singular there";

export class Progress<T> {
  private tries = 0;
  /** The longest step, and each later one that was shorter than the last by `SINGULAR.shrink`, with the size of f. */
  private marks: { readonly length: number; readonly f: number }[] = [];
  private window: { readonly from: T; rough: number };
  /** The paces of the latest windows, as long as they were rough and slow. */
  private stalled: number[] = [];
  private checkpoint: { readonly x: T; readonly tries: number; readonly pace: number };

  constructor(
    private readonly equations: Equations<T>,
    private readonly from: T,
    private readonly to: T,
  ) {
    this.window = { from, rough: 0 };
    this.checkpoint = { x: from, tries: 0, pace: -Infinity };
  }

  /** Why to give up, after a try of that length has left the run at this point. */
  obstacle(point: Point<T>, length: number, trial: Trial<T>): string | undefined {
    this.tries++;
    if (trial.end === point) this.mark(point, length);
    if (this.growths() >= SINGULAR.times) return MAY_BE_SINGULAR;
    return this.chattering(point.x, trial) ?? this.slowness(point.x);
  }

  /** The errors so far may have moved a singularity past the end, where the result then has no right digit. */
  obstacleAtEnd(end: Point<T>, tolerance: number): string | undefined {
    const { numbers, order } = this.equations;
    const shift = tolerance + Math.log10(this.tries) + this.distance(this.from, this.to);
    return this.growths() > 0 && timeScaleOf(numbers, order, end) < shift ? MAY_BE_SINGULAR : undefined;
  }

  private distance(a: T, b: T): number {
    const { numbers } = this.equations;
    return numbers.magnitude(numbers.sub(b, a));
  }

  private mark({ derivatives }: Point<T>, length: number): void {
    const { numbers, order } = this.equations;
    this.marks = this.marks.filter((mark) => mark.length > length);
    if (length < (this.marks.at(-1)?.length ?? Infinity) - SINGULAR.shrink)
      this.marks.push({ length, f: magnitudeOf(numbers, derivatives[order]) });
  }

  /** At how many of the latest marks in a row f had grown. */
  private growths(): number {
    const { marks } = this;
    return marks.length - 1 - marks.findLastIndex(({ f }, k) => k === 0 || !(f > marks[k - 1].f + SINGULAR.growth));
  }

  private chattering(x: T, { isRough }: Trial<T>): string | undefined {
    if (isRough) this.window.rough++;
    if (this.tries % CHATTER.tries !== 0) return undefined;
    const pace = this.distance(this.window.from, x) - Math.log10(CHATTER.tries);
    const isStalled = this.window.rough >= CHATTER.rough && this.distance(x, this.to) - pace > MOST_STEPS;
    this.stalled = isStalled ? [...this.stalled, pace].slice(-CHATTER.windows) : [];
    this.window = { from: x, rough: 0 };
    const isSteady = Math.max(...this.stalled) - Math.min(...this.stalled) < CHATTER.spread;
    return this.stalled.length === CHATTER.windows && isSteady
      ? "f jumps or the step fails again and again, so the solution seems to chatter along a discontinuity"
      : undefined;
  }

  private slowness(x: T): string | undefined {
    const { tries, checkpoint } = this;
    if (tries < Math.max(2 * checkpoint.tries, PACE.firstTries)) return undefined;
    const pace = this.distance(checkpoint.x, x) - Math.log10(tries - checkpoint.tries);
    this.checkpoint = { x, tries, pace };
    const needed = Math.log10(tries) + this.distance(this.from, this.to) - this.distance(this.from, x);
    const isTooMany = needed > MOST_STEPS + (tries < PACE.earlyTries ? PACE.earlyMargin : PACE.margin);
    // Closing in on a jump lowers the pace only for a while.
    const isSteady = pace < checkpoint.pace + PACE.rise && pace > checkpoint.pace - CHATTER.spread;
    return isTooMany && isSteady
      ? `${TOO_MANY_STEPS}, about 1e${Math.round(needed)} at this pace; ${FEWER_STEPS}`
      : undefined;
  }
}
