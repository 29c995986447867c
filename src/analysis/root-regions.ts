/** For which z > 0 the roots ξ of a polynomial in ξ and z lie inside, on or outside the unit circle. */
import { polynomialGcd, radical } from "../algebra/multivariate-gcd.js";
import {
  coefficientsIn,
  fromCoefficients,
  leadingConstant,
  type Multivariate,
  multivariates,
  overMultivariates,
  substituteIn,
} from "../algebra/multivariate.js";
import { resultant } from "../algebra/polynomial-determinant.js";
import { degree, leading, type Polynomial } from "../algebra/polynomial.js";
import { Rational, simplestBetween } from "../algebra/rational.js";
import { isolateRealRoots, type RealPolynomial } from "../algebra/real-polynomial.js";
import { compareRoots, type IsolatedRoot } from "../algebra/real-roots.js";
import { hasSimpleUnitRoots, inCosines, isSchur, pairDeterminant } from "../algebra/unit-circle.js";
import { failure } from "../errors.js";
import { XI, Z } from "./characteristic.js";

/** "periodic": some roots on the circle and the rest inside. "stable": all inside. */
export type Behaviour = "periodic" | "stable" | "unstable";

/** An open interval. A missing end is 0 or infinity. */
export interface Interval<End = IsolatedRoot> {
  readonly from?: End;
  readonly to?: End;
}

export interface Cell<End = IsolatedRoot> extends Interval<End> {
  readonly behaviour: Behaviour;
}

const P = overMultivariates;

/** Degree in ξ times degree in z, beyond which isolating the critical points takes too long. docs/formats.md states it. */
const LARGEST_SIZE = 150;

export const inZ = (p: Multivariate): RealPolynomial => coefficientsIn(p, Z).map(leadingConstant);
export const positiveRoots = (p: Multivariate): IsolatedRoot[] =>
  multivariates.isZero(p) ? [] : isolateRealRoots(inZ(p)).filter((root) => root.lower.n > 0n);
export const atUnit = (p: Polynomial<Multivariate>, sign: number): Multivariate => P.evaluate(p, Rational.of(sign));

/** The factor whose roots come in pairs ξ, 1/ξ, and the rest. Roots that stay on the circle belong to the first. */
export function splitReciprocal(p: Polynomial<Multivariate>): {
  paired: Polynomial<Multivariate>;
  rest: Polynomial<Multivariate>;
} {
  const isPalindrome = p.every((coefficient, k) =>
    multivariates.isZero(multivariates.sub(coefficient, p[degree(p) - k])),
  );
  if (isPalindrome) return { paired: p, rest: P.one };
  const whole = fromCoefficients(p, XI);
  const paired = polynomialGcd(whole, fromCoefficients(P.reverse(p), XI));
  return { paired: coefficientsIn(paired, XI), rest: coefficientsIn(multivariates.div(whole, paired), XI) };
}

/** Polynomials in z, one of which vanishes wherever a pair of roots of a self-reciprocal polynomial leaves the circle. */
export function collisions(paired: Polynomial<Multivariate>): Multivariate[] {
  const moving = [1, -1].reduce(
    (p, sign) => (multivariates.isZero(atUnit(p, sign)) ? P.div(p, [Rational.of(-sign), Rational.ONE]) : p),
    paired,
  );
  if (degree(moving) < 2) return [];
  const q = inCosines(moving);
  return [atUnit(moving, 1), atUnit(moving, -1), ...(degree(q) > 1 ? [resultant(q, P.derivative(q))] : [])];
}

/**
 * Cuts z > 0 wherever a root can reach or leave the circle, and tests one rational point of each cell exactly.
 * A repeated factor counts once.
 */
export function cellsOf(p: Polynomial<Multivariate>): Cell[] {
  const size = degree(p) * Math.max(...p.map((coefficient) => degree(inZ(coefficient))));
  if (size > LARGEST_SIZE)
    throw failure(`the degrees of the characteristic polynomial multiply to ${size}, and the limit is ${LARGEST_SIZE}`);
  const split = splitReciprocal(p);
  const { rest } = split;
  const paired = degree(split.paired) > 0 ? coefficientsIn(radical(fromCoefficients(split.paired, XI)), XI) : P.one;
  const crossings = degree(rest) > 0 ? [atUnit(rest, 1), atUnit(rest, -1), pairDeterminant(rest)] : [];
  const sorted = [...collisions(paired), ...crossings].flatMap(positiveRoots).sort(compareRoots);
  const cuts = sorted.filter((root, k) => k === 0 || compareRoots(sorted[k - 1], root) !== 0);
  return [undefined, ...cuts].map((from, k) => {
    const to = cuts.at(k);
    if (from && to) compareRoots(from, to);
    const lower = from?.upper ?? Rational.ZERO;
    const sample = simplestBetween(lower, to?.lower ?? lower.add(Rational.of(2)));
    const at = (q: Polynomial<Multivariate>): RealPolynomial =>
      q.map((coefficient) => leadingConstant(substituteIn(coefficient, Z, sample)));
    const isBounded = !multivariates.isZero(leading(at(p))) && isSchur(at(rest)) && hasSimpleUnitRoots(at(paired));
    return { from, to, behaviour: !isBounded ? "unstable" : degree(paired) > 0 ? "periodic" : "stable" };
  });
}

/** The cells of one behaviour, with neighbours joined where the point between them is harmless. */
export function intervalsOf<End>(
  cells: readonly Cell<End>[],
  behaviour: Behaviour,
  isHarmless: (point: End) => boolean = () => false,
): Interval<End>[] {
  const intervals: Interval<End>[] = [];
  cells.forEach(({ from, to, behaviour: own }, k) => {
    if (own !== behaviour) return;
    const continues = from !== undefined && cells[k - 1].behaviour === behaviour && isHarmless(from);
    intervals.push({ from: continues ? intervals.pop()?.from : from, to });
  });
  return intervals;
}

export const isEverything = (intervals: readonly Interval[]): boolean =>
  intervals.length === 1 && !intervals[0].from && !intervals[0].to;
