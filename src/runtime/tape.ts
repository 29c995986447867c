/** Records of equal width in one growing array, each beginning with its x. */
export class Tape {
  data: Float64Array;
  count = 0;

  constructor(
    readonly width: number,
    /** At least this many of the last records stay. */
    private readonly kept: number,
  ) {
    this.data = new Float64Array(width * (kept < Infinity ? 2 * kept : 4));
  }

  /** Adds a record, and returns where its other numbers go in `data`. */
  add(x: number): number {
    const { width, kept } = this;
    if (this.count >= 2 * kept) {
      this.data.copyWithin(0, (this.count - kept) * width);
      this.count = kept;
    } else if (this.count * width === this.data.length) {
      const full = this.data;
      this.data = new Float64Array(2 * full.length);
      this.data.set(full);
    }
    this.data[this.count * width] = x;
    return this.count++ * width + 1;
  }

  x(record: number): number {
    return this.data[record * this.width];
  }

  view(record: number, from: number, length: number): Float64Array {
    const start = record * this.width + from;
    return this.data.subarray(start, start + length);
  }

  /** The last record that is not beyond x in that direction, or else the first. */
  find(x: number, direction: number): number {
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((x - this.x(middle)) * direction >= 0) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  points(): number[] {
    return Array.from({ length: this.count }, (_, record) => this.x(record));
  }
}

/** Whether two points differ only by the rounding of sums such as x0 + k h. */
export const coincide = (a: number, b: number, x0: number): boolean =>
  Math.abs(a - b) <= 4 * Number.EPSILON * (Math.abs(a) + Math.abs(x0));
