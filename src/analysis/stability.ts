/** Stability of a method for y'' = f on the oscillator and on the damped equation. */
import { complex, largestRoot } from "../algebra/complex.js";
import { equals } from "../algebra/exact.js";
import {
  coefficientsIn,
  leadingConstant,
  type Multivariate,
  multivariates,
  substituteIn,
} from "../algebra/multivariate.js";
import { polynomialDeterminant } from "../algebra/polynomial-determinant.js";
import { degree, leading, type Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type RealPolynomial, realPolynomials } from "../algebra/real-polynomial.js";
import { compareRoots, type IsolatedRoot } from "../algebra/real-roots.js";
import { reals, toNumber } from "../algebra/real.js";
import { isSchur } from "../algebra/unit-circle.js";
import { range } from "../collections.js";
import { failure } from "../errors.js";
import type { Scheme } from "../scheme/scheme.js";
import { type Characteristic, characteristicOf, DAMPED, XI, Z } from "./characteristic.js";
import { atUnit, type Cell, cellsOf, type Interval, intervalsOf, inZ, positiveRoots } from "./root-regions.js";

export interface OscillatorStability {
  readonly periodicity: readonly Interval[];
  readonly stability: readonly Interval[];
  readonly growth: readonly Interval[];
}

const vanishesAt = (p: Multivariate, point: IsolatedRoot): boolean =>
  multivariates.isZero(p) || positiveRoots(p).some((root) => compareRoots(root, point) === 0);

/** In H². Two intervals of periodicity that meet are joined, unless a double root ±1 there makes solutions grow. */
export function oscillatorStability(scheme: Scheme): OscillatorStability {
  const characteristic = characteristicOf(scheme);
  const cells = exponentialCells(scheme) ?? cellsOf(characteristic.polynomial);
  return {
    periodicity: intervalsOf(cells, "periodic", (point) =>
      [1, -1].every((sign) => !isDefective(characteristic, point, sign)),
    ),
    stability: intervalsOf(cells, "stable"),
    growth: intervalsOf(cells, "unstable", () => true),
  };
}

/** A double root has two eigenvectors only if all first minors vanish. */
function isDefective({ polynomial, matrix }: Characteristic, point: IsolatedRoot, sign: number): boolean {
  if (multivariates.isZero(atUnit(polynomial, sign)) || !vanishesAt(atUnit(polynomial, sign), point)) return false;
  const entries = matrix.map((row) => row.map((entry) => substituteIn(entry, XI, Rational.of(sign))));
  const carried = range(matrix.length).filter((j) => coefficientsIn(matrix[j][j], XI).length > 1);
  const minor = (i: number, j: number): Multivariate =>
    polynomialDeterminant(entries.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)));
  return !carried.every((i) => carried.every((j) => vanishesAt(minor(i, j), point)));
}

/** For an exponential update, the g(z) in y_(n+1) - 2 exp(g) y_n + y_(n-1) = 0. */
export function exponentOf(scheme: Scheme): RealPolynomial | undefined {
  if (!scheme.formulas.some((formula) => formula.exponentialIn)) return undefined;
  const [last, middle, first, ...more] = characteristicOf(scheme).polynomial.map(inZ);
  const isTwoStep =
    first && more.length === 0 && degree(first) === 0 && degree(last) === 0 && equals(first[0], last[0]);
  const linearised = isTwoStep ? realPolynomials.scale(middle, reals.div(Rational.of(-1, 2), first[0])) : [];
  if (linearised.length === 0 || !equals(linearised[0], Rational.ONE))
    throw failure("an exponential update is analysed only in the form y(1) = 2 y(0) exp(g) - y(-1)");
  return realPolynomials.sub(linearised, realPolynomials.one);
}

/** exp(g) lies in (0, 1) exactly where g < 0. */
function exponentialCells(scheme: Scheme): Cell[] | undefined {
  const exponent = exponentOf(scheme);
  if (!exponent) return undefined;
  const cuts = positiveRoots(atUnit(characteristicOf(scheme).polynomial, 1));
  return [undefined, ...cuts].map((from, k) => {
    const to = cuts.at(k);
    const lower = from?.upper ?? Rational.ZERO;
    const sample = lower.add(to?.lower ?? lower.add(Rational.ONE)).div(Rational.of(2));
    return {
      from,
      to,
      behaviour: reals.sign(realPolynomials.evaluate(exponent, sample)) < 0 ? "periodic" : "unstable",
    };
  });
}

/** In μh, on y'' = -2μy' - μ²y. */
export const dampedStability = (scheme: Scheme): Interval[] =>
  intervalsOf(cellsOf(characteristicOf(scheme, DAMPED).polynomial), "stable");

export interface AtInfinity {
  /** The polynomial whose roots the roots tend to. A lower degree means that some grow without bound. */
  readonly polynomial: RealPolynomial;
  readonly spectralRadius: number;
  readonly isStable: boolean;
}

export function atInfinity(p: Polynomial<Multivariate>): AtInfinity {
  const byPower = p.map((coefficient) => coefficientsIn(coefficient, Z));
  const top = Math.max(...byPower.map(degree));
  const limit = realPolynomials.monic(
    realPolynomials.of(byPower.map((coefficient) => leadingConstant(coefficient[top] ?? Rational.ZERO))),
  );
  const isBounded = degree(leading(byPower)) === top;
  return {
    polynomial: limit,
    spectralRadius: isBounded ? largestRoot(limit.map((coefficient) => complex(toNumber(coefficient)))) : Infinity,
    isStable: isBounded && isSchur(limit),
  };
}
