import { range } from "../collections.js";
import { failure } from "../errors.js";
import { LIMITS } from "../limits.js";
import {
  clearDenominators,
  integerGcd,
  type IntegerPolynomial,
  rationalPolynomials,
  squareFreePart,
  toRationals,
} from "./integer-polynomial.js";
import { determinant } from "./matrix.js";
import { Algebraic, rootValues } from "./number-field.js";
import { degree, type Polynomial, Polynomials } from "./polynomial.js";
import { isRational, Rational, rationals } from "./rational.js";
import { type IsolatedRoot, isolateRoots } from "./real-roots.js";
import { inCommonField, type Real, reals } from "./real.js";

export type RealPolynomial = Polynomial<Real>;

export const realPolynomials = new Polynomials(reals);

/** A greatest common divisor, up to a constant factor. */
export function realGcd(a: RealPolynomial, b: RealPolynomial): RealPolynomial {
  if (!a.every(isRational) || !b.every(isRational)) return realPolynomials.gcd(a, b);
  return toRationals(integerGcd(clearDenominators(a), clearDenominators(b)));
}

export function withoutRepeatedRoots(p: RealPolynomial): RealPolynomial {
  if (p.every(isRational)) return toRationals(squareFreePart(clearDenominators(p)));
  return realPolynomials.div(p, realGcd(p, realPolynomials.derivative(p)));
}

/** An integer polynomial with all the roots of p: the product of p's conjugates. */
export function norm(p: RealPolynomial): IntegerPolynomial {
  if (p.every(isRational)) return clearDenominators(p);
  const coefficients = inCommonField(p) ?? [];
  const field = coefficients.find((value) => value instanceof Algebraic)?.field;
  if (!field) throw failure("the roots of a polynomial with these coefficients cannot be isolated exactly");
  const points = range(degree(p) * field.degree + 1).map((k) => Rational.of(k));
  const basis = field.powers(rationalPolynomials.x, field.degree);
  const norms = points.map((point) => {
    const value = realPolynomials.evaluate(coefficients, point);
    const coordinates = value instanceof Algebraic ? value.coordinates : [value].filter(isRational);
    const multiplication = basis.map((element) => field.powers(field.mul(element, coordinates), 2)[1]);
    return determinant(rationals, multiplication);
  });
  return clearDenominators(rationalPolynomials.interpolate(points, norms));
}

/** The distinct real roots of a non-zero polynomial, in rising order. */
export function isolateRealRoots(p: RealPolynomial): IsolatedRoot[] {
  if (p.every(isRational)) return isolateRoots(squareFreePart(clearDenominators(p)));
  const simple = withoutRepeatedRoots(p);
  const signAt = (point: Rational): number => reals.sign(realPolynomials.evaluate(simple, point));
  return isolateRoots(squareFreePart(norm(simple))).filter((root) => signAt(root.lower) * signAt(root.upper) <= 0);
}

export function realRoots(p: RealPolynomial): Real[] {
  if (degree(p) > LIMITS.rootDegree)
    throw failure(`roots are found up to degree ${LIMITS.rootDegree}, not ${degree(p)}`);
  return degree(p) === 1 ? [reals.neg(reals.div(p[0], p[1]))] : rootValues(isolateRealRoots(p));
}

export function squareRoot(value: Real): Real {
  const root = realRoots([reals.neg(value), reals.zero, reals.one]).at(-1);
  if (!root) throw failure("the square root of a negative number is not real");
  return root;
}
