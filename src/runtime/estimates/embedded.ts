import type { Embedded } from "../modules/method.js";
import type { Workspace } from "../steppers/workspace.js";
import { Departure, type Ends, type Estimate, samplesOf } from "./ends.js";
import { ByHalves } from "./halves.js";
import { SlopeScale } from "./slope-scale.js";

/** The difference between the two formulas of a pair. */
class ByEmbedded implements Estimate {
  readonly power: number;
  error = NaN;
  /** For each result, the input that it will replace, or else itself. */
  private readonly before: number[];

  constructor(
    private readonly work: Workspace,
    private readonly embedded: Embedded,
  ) {
    this.power = embedded.power;
    this.before = embedded.results.map((result) => work.state[work.system.method.values[result][0]] ?? result);
  }

  measure(): void {
    const { work, before } = this;
    const { results, first, rows } = this.embedded;
    const { store, size, absolute, relative } = work;
    rows?.(work);
    let most = 0;
    for (let k = 0, at = first * size; k < results.length; k++) {
      for (let i = 0, from = before[k] * size, to = results[k] * size; i < size; i++) {
        const value = Math.max(Math.abs(store[from + i]), Math.abs(store[to + i]));
        most = Math.max(most, Math.abs(store[at++]) / (absolute[i] + relative * value));
      }
    }
    this.error = work.cause === "" ? most : Infinity;
  }
}

/** A step is in doubt if f is this much rougher in it than in those before. */
const DOUBT = 4;
/** The roughness that counts as usual falls by no more than this in a step, so that a chance zero does not lower it. */
const FADING = 0.9;

/**
 * For a pair whose formulas weigh some part of the step alike, as Fehlberg's do. The highest difference of f sees every
 * part, but is too large to choose steps by. So a step in which it rises is taken again in two.
 */
class Guarded implements Estimate {
  readonly power: number;
  error = NaN;
  private readonly halves: ByHalves;
  private readonly roughness: Departure;
  private readonly scale: SlopeScale;
  /** The roughness up to which the pair was found reliable, and the h at which that was. */
  private usual = 0;
  private usualStep = NaN;

  constructor(
    private readonly ends: Ends,
    private readonly pair: Estimate,
  ) {
    const { work } = ends;
    const { method } = work.system;
    const inner = samplesOf(method).filter(({ node }) => node > 0 && node < method.advance);
    // The last stages of a tableau are its most accurate.
    const best = inner.sort((a, b) => b.value - a.value).slice(0, Math.max(method.order - 3, 1));
    this.power = pair.power;
    this.halves = new ByHalves(ends);
    this.scale = new SlopeScale(work);
    this.roughness = new Departure(
      ends.end,
      method.advance,
      [ends.start, ...best.map(({ value }) => work.arrays[value])],
      [0, ...best.map(({ node }) => node)],
    );
  }

  measure(): void {
    const { pair, scale, roughness, halves, ends } = this;
    pair.measure();
    this.error = pair.error;
    if (!(pair.error <= 1)) return;
    ends.complete();
    roughness.measure();
    scale.weigh(true);
    scale.measure(roughness.values);
    // In a shorter step a smooth f gets less rough, and a jump does not.
    this.usual *= Math.min(ends.work.h / this.usualStep || 1, 1) ** 2;
    this.usualStep = ends.work.h;
    if (scale.size <= Math.max(1, DOUBT * this.usual)) {
      this.usual = Math.min(this.usual, Math.max(scale.size, FADING * this.usual));
      return;
    }
    halves.measure();
    this.usual = halves.error <= Math.max(pair.error, 0.01) ? scale.size : 0;
    this.error = Math.max(pair.error, halves.error);
  }
}

/** Undefined if the method has no embedded formula. */
export function byEmbedded(ends: Ends): Estimate | undefined {
  const { embedded } = ends.work.system.method;
  const pair = embedded && new ByEmbedded(ends.work, embedded);
  return pair && embedded.hasBlindSpot ? new Guarded(ends, pair) : pair;
}
