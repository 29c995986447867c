/** Where the roots of a real polynomial lie with respect to the unit circle, decided exactly. */
import { range } from "../collections.js";
import { clearDenominators, toRationals } from "./integer-polynomial.js";
import { type Multivariate, multivariates, overMultivariates } from "./multivariate.js";
import { polynomialDeterminant } from "./polynomial-determinant.js";
import { degree, leading, type Polynomial } from "./polynomial.js";
import { isRational } from "./rational.js";
import { realGcd, type RealPolynomial, realPolynomials, withoutRepeatedRoots } from "./real-polynomial.js";
import { reals } from "./real.js";

/** Whether all roots lie strictly inside: the Schur-Cohn test. */
export function isSchur(p: RealPolynomial): boolean {
  if (degree(p) <= 0) return true;
  const ratio = reals.div(p[0], leading(p));
  if (reals.sign(reals.sub(reals.one, reals.mul(ratio, ratio))) <= 0) return false;
  const reduced = p.slice(1).map((value, k) => reals.sub(value, reals.mul(ratio, p[degree(p) - 1 - k])));
  return isSchur(reduced.every(isRational) ? toRationals(clearDenominators(reduced)) : reduced);
}

/** For a self-reciprocal polynomial: whether all roots are simple and on the circle (Cohn's theorem). */
export const hasSimpleUnitRoots = (p: RealPolynomial): boolean => isSchur(realPolynomials.derivative(p));

/** The largest multiplicity of a root on the circle, 0 if there is none, and Infinity if a root lies outside. */
export function unitMultiplicity(p: RealPolynomial): number {
  const paired = realGcd(p, realPolynomials.reverse(p));
  if (!isSchur(realPolynomials.div(p, paired)) || !hasSimpleUnitRoots(withoutRepeatedRoots(paired))) return Infinity;
  let multiplicity = 0;
  for (let rest = paired; degree(rest) > 0; multiplicity++) rest = realGcd(rest, realPolynomials.derivative(rest));
  return multiplicity;
}

/** Whether all roots have a positive real part, through z = (1 + ξ)/(1 - ξ). */
export function hasRootsOnRightOnly(p: RealPolynomial): boolean {
  const R = realPolynomials;
  const { one } = reals;
  let [image, scale]: RealPolynomial[] = [R.zero, R.one];
  for (const coefficient of p.toReversed()) {
    image = R.add(R.mul(image, [one, one]), R.scale(scale, coefficient));
    scale = R.mul(scale, [one, reals.neg(one)]);
  }
  return degree(image) === degree(p) && isSchur(image);
}

/** Jury's inner determinant, a multiple of the product of 1 - ξ_i ξ_j over all pairs of roots. */
export function pairDeterminant(p: Polynomial<Multivariate>): Multivariate {
  const n = degree(p);
  const at = (k: number): Multivariate => p[k] ?? multivariates.zero;
  return polynomialDeterminant(
    range(n - 1).map((i) => range(n - 1).map((j) => multivariates.sub(at(n + i - j), at(i + j - n + 2)))),
  );
}

/** For a palindromic p of degree 2k, the polynomial q with p(ξ) = ξ^k q(ξ + 1/ξ). */
export function inCosines(p: Polynomial<Multivariate>): Polynomial<Multivariate> {
  const P = overMultivariates;
  const half = degree(p) / 2;
  let [q, previous, current] = [P.of([p[half]]), P.fromInteger(2), P.x];
  for (let k = 1; k <= half; k++) {
    q = P.add(q, P.scale(current, p[half + k]));
    [previous, current] = [current, P.sub(P.mul(P.x, current), previous)];
  }
  return q;
}
