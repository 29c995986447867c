/** The problems of the integration benchmark. rk8pd.c holds the same. */

/** Writes y'' from position `at` of out, so that a first-order solver can use it without copying. */
type Acceleration = (out: Float64Array | number[], at: number, x: number, y: ArrayLike<number>) => void;

export interface BenchProblem {
  readonly acceleration: Acceleration;
  readonly initial: readonly number[][];
  readonly to: number;
  /** Otherwise a run at the tightest tolerance stands in, on which the peers' errors must converge. */
  readonly end?: readonly number[];
}

const STARS = 7;

export const BENCH_PROBLEMS: Readonly<Record<string, BenchProblem>> = {
  Kepler: {
    acceleration(out, at, _, y) {
      const square = y[0] * y[0] + y[1] * y[1];
      const factor = -1 / (square * Math.sqrt(square));
      out[at] = factor * y[0];
      out[at + 1] = factor * y[1];
    },
    initial: [
      [0.5, 0],
      [0, Math.sqrt(3)],
    ],
    to: 200 * Math.PI,
    end: [0.5, 0],
  },
  // Seven stars in a plane. Star i has the mass i + 1.
  Pleiades: {
    acceleration(out, at, _, y) {
      for (let i = 0; i < 2 * STARS; i++) out[at + i] = 0;
      for (let i = 0; i < STARS; i++) {
        for (let j = 0; j < i; j++) {
          const dx = y[j] - y[i];
          const dy = y[STARS + j] - y[STARS + i];
          const square = dx * dx + dy * dy;
          const factor = 1 / (square * Math.sqrt(square));
          out[at + i] += (j + 1) * factor * dx;
          out[at + j] -= (i + 1) * factor * dx;
          out[at + STARS + i] += (j + 1) * factor * dy;
          out[at + STARS + j] -= (i + 1) * factor * dy;
        }
      }
    },
    initial: [
      [3, 3, -1, -3, 2, -2, 2, 3, -3, 2, 0, 0, -4, 4],
      [0, 0, 0, 0, 0, 1.75, -1.5, 0, 0, 0, -1.25, 1, 0, 0],
    ],
    to: 3,
  },
  Duffing: {
    acceleration(out, at, x, y) {
      out[at] = -y[0] - y[0] * y[0] * y[0] + 0.002 * Math.cos(1.01 * x);
    },
    initial: [[0.200426728067], [0]],
    to: 200 * Math.PI,
  },
};
