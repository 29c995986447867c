import type { Ball, Balls } from "./ball.js";
import { integerGcd, type IntegerPolynomial, integerPolynomials, shiftByOne, signAt } from "./integer-polynomial.js";
import { bitLength, signOf } from "./integers.js";
import { degree, leading } from "./polynomial.js";
import { Rational } from "./rational.js";

const HALF = Rational.of(1, 2);

/** One root of a square-free polynomial, alone in an interval that narrows on demand. */
export class IsolatedRoot {
  constructor(
    readonly polynomial: IntegerPolynomial,
    /** Its place among the real roots, from 0 upward. */
    readonly index: number,
    public lower: Rational,
    public upper: Rational,
    private readonly signAbove: number,
  ) {}

  get isExact(): boolean {
    return this.lower.compare(this.upper) === 0;
  }

  bisect(): void {
    const middle = this.lower.add(this.upper).mul(HALF);
    const sign = signAt(this.polynomial, middle);
    if (sign !== this.signAbove) this.lower = middle;
    if (sign !== -this.signAbove) this.upper = middle;
  }

  enclose(balls: Balls): Ball {
    const width = Rational.of(1n, balls.one.middle);
    for (let excess = this.upper.sub(this.lower).div(width).floor(); excess > 0n; excess >>= 1n) this.bisect();
    return balls.between(this.lower, this.upper);
  }

  /** Whether a divisor of the polynomial vanishes here. */
  isRootOf(divisor: IntegerPolynomial): boolean {
    return signAt(divisor, this.lower) * signAt(divisor, this.upper) <= 0;
  }
}

/** The real roots of a square-free polynomial in rising order, in disjoint intervals, by Descartes' rule of signs. */
export function isolateRoots(p: IntegerPolynomial): IsolatedRoot[] {
  if (degree(p) < 1) return [];
  const mirrored = p.map((value, k) => (k % 2 === 1 ? -value : value));
  const intervals = [
    ...positiveIntervals(mirrored)
      .map(([lower, upper]) => [upper.neg(), lower.neg()])
      .reverse(),
    ...(p[0] === 0n ? [[Rational.ZERO, Rational.ZERO]] : []),
    ...positiveIntervals(p),
  ];
  const roots = intervals.map(([lower, upper], index) => {
    const signAbove = signOf(leading(p)) * (-1) ** (intervals.length - 1 - index);
    return new IsolatedRoot(p, index, lower, upper, signAbove);
  });
  for (const root of roots) while (!root.isExact && root.lower.n * root.upper.n === 0n) root.bisect();
  for (const [i, next] of roots.slice(1).entries()) {
    while (roots[i].upper.compare(next.lower) >= 0) for (const root of [roots[i], next]) root.bisect();
  }
  return roots;
}

function signChanges(p: IntegerPolynomial): number {
  const negative = p.filter((value) => value !== 0n).map((value) => value < 0n);
  return negative.filter((sign, k) => k > 0 && sign !== negative[k - 1]).length;
}

function positiveIntervals(p: IntegerPolynomial): Rational[][] {
  const n = degree(p);
  // Fujiwara: every root is below 2 max |p_k / p_n|^(1/(n-k)).
  const sizes = p.slice(0, n).map((value, k) => (bitLength(value) - bitLength(leading(p)) + 1) / (n - k));
  const boundBits = BigInt(Math.ceil(Math.max(0, ...sizes)) + 1);
  /** q is p with the interval from `lower` of that width mapped onto (0, 1). */
  const search = (q: IntegerPolynomial, lower: Rational, width: Rational): Rational[][] => {
    const changes = signChanges(q) === 0 ? 0 : signChanges(shiftByOne(integerPolynomials.reverse(q)));
    if (changes <= 1) return changes === 1 ? [[lower, lower.add(width)]] : [];
    const left = q.map((value, k) => value << BigInt(n - k));
    const right = shiftByOne(left);
    const half = width.mul(HALF);
    const middle = lower.add(half);
    return [
      ...search(left, lower, half),
      ...(right[0] === 0n ? [[middle, middle]] : []),
      ...search(right, middle, half),
    ];
  };
  const scaled = p.map((value, k) => value << (boundBits * BigInt(k)));
  return search(scaled, Rational.ZERO, Rational.of(1n << boundBits));
}

/** Orders roots of any two polynomials. Unless they are equal, their intervals end up disjoint. */
export function compareRoots(a: IsolatedRoot, b: IsolatedRoot): number {
  let common: IntegerPolynomial | undefined;
  for (;;) {
    if (a.upper.compare(b.lower) < 0) return -1;
    if (b.upper.compare(a.lower) < 0) return 1;
    common ??= integerGcd(a.polynomial, b.polynomial);
    const [, from, to] = [a.lower, a.upper, b.lower, b.upper].sort((x, y) => x.compare(y));
    if (signAt(common, from) * signAt(common, to) <= 0) return 0;
    for (const root of [a, b]) root.bisect();
  }
}
