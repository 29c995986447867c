/** Stability of a method for y' = f on y' = λy, with z = λh. */
import { type Complex, complex, complexPolynomials, complexRoots, polar } from "../algebra/complex.js";
import { transpose } from "../algebra/matrix.js";
import {
  coefficientsIn,
  fromCoefficients,
  indeterminate,
  type Multivariate,
  multivariates,
  substituteIn,
  overMultivariates,
} from "../algebra/multivariate.js";
import { leading, type Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { toNumber } from "../algebra/real.js";
import { hasRootsOnRightOnly } from "../algebra/unit-circle.js";
import { range } from "../collections.js";
import { failure } from "../errors.js";
import { XI, Z } from "./characteristic.js";
import { cellsOf, type Interval, intervalsOf, inZ } from "./root-regions.js";

const { add, mul, neg, one, zero } = multivariates;
const z = indeterminate(Z);

/** In -z, along the negative real axis. */
export const realStability = (p: Polynomial<Multivariate>): Interval[] =>
  intervalsOf(cellsOf(p.map((coefficient) => substituteIn(coefficient, Z, neg(z)))), "stable");

/** p(ξ, ζ) p(ξ, conj ζ) on the ray ζ = z (-cosine + i sine): a real polynomial with the same moduli. */
export function alongRay(p: Polynomial<Multivariate>, cosine: Rational): Polynomial<Multivariate> {
  const trace = mul(cosine.mul(Rational.of(-2)), z);
  const [a = zero, b = zero] = overMultivariates.mod(coefficientsIn(fromCoefficients(p, XI), Z), [
    mul(z, z),
    neg(trace),
    one,
  ]);
  return coefficientsIn(add(mul(a, add(a, mul(trace, b))), mul(mul(b, b), mul(z, z))), XI);
}

const isBoundedAlong = (p: Polynomial<Multivariate>, cosine: Rational): boolean =>
  cellsOf(alongRay(p, cosine)).every((cell) => cell.behaviour !== "unstable");
const hasNoPoleOnLeft = (p: Polynomial<Multivariate>): boolean => hasRootsOnRightOnly(inZ(leading(p)));

/** An explicit method has a root that grows with z. */
const staysBounded = (p: Polynomial<Multivariate>): boolean =>
  p.every((coefficient) => inZ(coefficient).length <= inZ(leading(p)).length);

/** By the maximum principle: no pole on the left, and no root outside the circle on the imaginary axis. */
export const isAStable = (p: Polynomial<Multivariate>): boolean =>
  staysBounded(p) && hasNoPoleOnLeft(p) && isBoundedAlong(p, Rational.ZERO);

/** The coefficients as doubles, by power of ξ and then of z. */
export function numericCoefficients(p: Polynomial<Multivariate>): Complex[][] {
  const length = Math.max(...p.map((coefficient) => inZ(coefficient).length));
  const scale = inZ(leading(p)).find((value) => !multivariates.isZero(value)) ?? Rational.ONE;
  return p
    .map((coefficient) => inZ(multivariates.div(coefficient, scale)))
    .map((row) => range(length).map((k) => complex(toNumber(row[k] ?? Rational.ZERO))));
}

/** θ -> the values of z at which e^(iθ) is a root. */
export function boundaryLocus(p: Polynomial<Multivariate>): (angle: number) => Complex[] {
  const byPowerOfZ = transpose(numericCoefficients(p));
  return (angle) => complexRoots(byPowerOfZ.map((inXi) => complexPolynomials.evaluate(inXi, polar(1, angle))));
}

const LOCUS_POINTS = 400;
/** The cosine of α is proved to within this. */
const COSINE_STEP = Rational.of(1, 10n ** 8n);

/** The angle of A(α)-stability in degrees, for a method that is stable on the whole negative axis but not A-stable. */
export function stabilityAngle(p: Polynomial<Multivariate>): number {
  if (!hasNoPoleOnLeft(p)) throw failure("the method has a pole in the left half-plane");
  const locus = boundaryLocus(p);
  const cosineAt = (angle: number): number =>
    Math.max(0, ...locus(angle).map(({ re, im }) => -re / Math.hypot(re, im) || 0));
  let [best, width] = [Math.PI / 2, Math.PI / 2];
  for (let count = LOCUS_POINTS; width > 1e-7; width /= count / 4, count = 20) {
    const angles = range(count).map((k) => best + width * ((2 * k + 1) / count - 1));
    best = angles
      .map((angle) => ({ angle, cosine: cosineAt(angle) }))
      .reduce((a, b) => (b.cosine > a.cosine ? b : a)).angle;
  }
  const estimate = Rational.fromDecimal(cosineAt(best).toFixed(8));
  const [inside, outside] = [estimate.add(COSINE_STEP), estimate.sub(COSINE_STEP)];
  if (!isBoundedAlong(p, inside) || (outside.n > 0n && isBoundedAlong(p, outside)))
    throw failure("its estimate could not be proved");
  return Number(((Math.acos(estimate.toNumber()) * 180) / Math.PI).toFixed(4));
}
