import { coincide } from "../numbers.js";
import { Tape } from "../solution/tape.js";

/** From the values at these points to the coefficients of the powers of t, in place (Björck and Pereyra). */
function toPowers(points: Float64Array, values: Float64Array): void {
  const last = points.length - 1;
  for (let k = 0; k < last; k++)
    for (let j = last; j > k; j--) values[j] = (values[j] - values[j - 1]) / (points[j] - points[j - k - 1]);
  for (let k = last - 1; k >= 0; k--) for (let j = k; j < last; j++) values[j] -= points[k] * values[j + 1];
}

/**
 * y and f at the points that a multistep method has passed. Between them, f is interpolated on a window of points and
 * integrated m times, through the nearest values of y: the continuous scheme of Adams, and of Störmer and Cowell.
 */
export class Knots extends Tape {
  constructor(
    private readonly size: number,
    private readonly odeOrder: number,
    readonly window: number,
    kept: number,
    /** How many values of y an interpolant passes through. */
    private readonly anchors = odeOrder,
    /** The length in x of a unit of the coordinate. */
    readonly stride = 1,
  ) {
    super(1 + 2 * size, kept);
  }

  push(x: number, y: Float64Array, f: Float64Array): void {
    const { size } = this;
    let at = this.add();
    const { data } = this;
    data[at++] = x;
    for (let i = 0; i < size; i++) {
      data[at + i] = y[i];
      data[at + size + i] = f[i];
    }
  }

  y(record: number): Float64Array {
    return this.view(record, 1, this.size);
  }

  /** The knot at x, if there is one. */
  match(x: number, direction: number, x0: number): number | undefined {
    const record = this.find(x, direction);
    return [record, record + 1].find((near) => near < this.count && coincide(x, this.x(near), x0));
  }

  /**
   * y or a derivative up to f. `unit` is about the distance between knots, with the sign of the direction.
   * `isFromLast` takes the last m values of y, and so gives one smooth solution all along the window.
   */
  interpolate(x: number, derivative: number, unit: number, isFromLast = false): Float64Array {
    const { size, odeOrder, width, data, count } = this;
    const around = (wanted: number, centre: number): [first: number, points: Float64Array] => {
      const length = Math.min(wanted, count);
      const first = Math.max(Math.min(centre - ((length - 1) >> 1), count - length), 0);
      return [first, new Float64Array(length).map((_, j) => (this.x(first + j) - x) / unit)];
    };
    const nearest = this.find(x, unit);
    const [first, points] = around(this.window, nearest);
    const [firstAnchor, anchors] = isFromLast ? around(odeOrder, count) : around(this.anchors, nearest);
    const [slopes, rests] = [points.slice(), anchors.slice()];
    const integrated = points.map((_, k) => {
      let factor = (unit * this.stride) ** odeOrder;
      for (let j = 1; j <= odeOrder; j++) factor /= k + j;
      return factor;
    });
    let scale = 1;
    for (let d = 1; d <= derivative; d++) scale *= d / (unit * this.stride);
    return new Float64Array(size).map((_, i) => {
      for (let j = 0; j < points.length; j++) slopes[j] = data[(first + j) * width + 1 + size + i];
      toPowers(points, slopes);
      if (derivative === odeOrder) return slopes[0];
      for (let j = 0; j < anchors.length; j++) {
        let integral = 0;
        for (let k = points.length - 1; k >= 0; k--) integral = integral * anchors[j] + slopes[k] * integrated[k];
        rests[j] = data[(firstAnchor + j) * width + 1 + i] - integral * anchors[j] ** odeOrder;
      }
      toPowers(anchors, rests);
      return rests[derivative] * scale;
    });
  }
}
