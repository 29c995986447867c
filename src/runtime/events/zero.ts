const MOST_ITERATIONS = 200;

/** A zero between two points with values of opposite sign, by the Illinois rule. */
export function findZero(g: (x: number) => number, a: number, ga: number, b: number, gb: number): number {
  for (let k = 0; k < MOST_ITERATIONS && gb !== 0 && Math.abs(b - a) > 2 * Number.EPSILON * Math.abs(b); k++) {
    const secant = b - (gb * (b - a)) / (gb - ga);
    const x = (secant - a) * (secant - b) <= 0 ? secant : (a + b) / 2;
    if (x === b) break;
    const value = g(x);
    if (value > 0 === gb > 0) ga /= 2;
    else [a, ga] = [b, gb];
    [b, gb] = [x, value];
  }
  return b;
}
