import type { Legendre } from "../modules/method.js";
import { Departure, samplesOf } from "./departure.js";
import type { Ends, Estimate, Estimator } from "./ends.js";
import { SlopeScale } from "./slope-scale.js";

/**
 * For collocation. The Legendre coefficients of f over the step fall off at a rate that its last four show, in pairs so
 * that a chance zero does not mislead (Berntsen and Espelid). The error is the coefficient of degree p that this rate
 * foretells. A small jump hides under that rule, so the last coefficient must keep to the rate too.
 */
class ByDecay implements Estimate {
  readonly power: number;
  error = NaN;
  private readonly scale: SlopeScale;
  /** At the ends that are no nodes. Half of each is the next coefficient, which sees the whole step. */
  private readonly departures: Departure[];
  private readonly last: Float64Array;

  constructor(
    private readonly ends: Ends,
    private readonly isWary: boolean,
  ) {
    const { work } = ends;
    const { method } = work.system;
    const { groups = [], sources, advance } = method;
    const isNode = (value: number): boolean =>
      value < sources.length ||
      groups.some(({ first, count, couplings }) => couplings && value >= first && value < first + count);
    const nodes = samplesOf(method).filter(({ value }) => isNode(value));
    const open = isWary ? [0, advance].filter((end) => nodes.every(({ node }) => node !== end)) : [];
    this.power = method.order + 1;
    this.scale = new SlopeScale(work);
    this.last = new Float64Array(work.size);
    this.departures = open.map(
      (end) =>
        new Departure(
          end ? ends.end : ends.start,
          end,
          nodes.map(({ value }) => work.arrays[value]),
          nodes.map(({ node }) => node),
        ),
    );
  }

  measure(): void {
    const { scale, departures, last, ends } = this;
    const { first, degree, constant, rows } = ends.work.system.method.legendre as Legendre;
    const { store, size, solver, system } = ends.work;
    const { weights } = scale;
    const { order } = system.method;
    rows(ends.work);
    scale.weigh(true);
    let low = 0;
    let middle = 0;
    let high = 0;
    for (let i = 0, at = first * size; i < size; i++, at++) {
      const a = (store[at] * weights[i]) ** 2;
      const b = (store[at + size] * weights[i]) ** 2;
      const c = (store[at + 2 * size] * weights[i]) ** 2;
      const d = ((last[i] = store[at + 3 * size]) * weights[i]) ** 2;
      low = Math.max(low, a + b);
      middle = Math.max(middle, b + c);
      high = Math.max(high, c + d);
    }
    const rate = high < low ? Math.sqrt(Math.sqrt(high / low)) : 1;
    const smooth = constant * Math.sqrt(high) * rate ** (order - degree + 1);
    this.error = smooth;
    if (!this.isWary) return;

    const isOpen = departures.length > 0;
    const expected = Math.sqrt(isOpen ? high : middle) * rate;
    const power = order - degree - (isOpen ? 1 : 0);
    if (isOpen) this.findNext();
    scale.measure(last);
    let rough = scale.size * Math.min(scale.size / expected || 0, 1) ** power;
    if (solver?.usesNewton && rough > smooth) {
      solver.filter(last);
      scale.measure(last);
      rough = Math.min(rough, scale.size * Math.min(scale.size / expected || 0, 1) ** power);
      if (isOpen) this.findNext();
    }
    this.error = Math.max(smooth, rough);
    if (isOpen && solver?.usesNewton && solver.toStiffError(last)) {
      scale.measure(last);
      this.error = Math.max(this.error, scale.size);
    }
  }

  private findNext(): void {
    const { departures, last } = this;
    this.ends.complete();
    for (let k = 0; k < departures.length; k++) departures[k].measure();
    for (let i = 0; i < last.length; i++) {
      const one = departures[0].values[i];
      const other = departures.length > 1 ? departures[1].values[i] : 0;
      last[i] = (one * other > 0 ? one + other : one - other) / 2;
    }
  }
}

export const byDecay: Estimator = (ends) => new ByDecay(ends, true);
/** It gives up on jumps, and so serves an f whose noise lies above the tolerance. */
export const bySmoothDecay: Estimator = (ends) => new ByDecay(ends, false);
