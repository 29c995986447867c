/** Choosing the free parameter of a family. */
import { type Exact, isReal, isZero, neg, numeratorOf, quotient, substitution, variablesOf } from "../algebra/exact.js";
import { coefficientsIn, leadingConstant } from "../algebra/multivariate.js";
import { Rational, simplestBetween } from "../algebra/rational.js";
import { realRoots } from "../algebra/real-polynomial.js";
import { type Real, toNumber } from "../algebra/real.js";
import { range } from "../collections.js";
import { badInput, failure } from "../errors.js";
import { parametersOf, type Scheme } from "../scheme/scheme.js";
import { errorCoefficients } from "./error-coefficients.js";

/** The real values of one parameter at which the number vanishes. With other parameters in it, it must be linear. */
export function zerosIn(number: Exact, parameter: string): Exact[] {
  const p = coefficientsIn(numeratorOf(number), parameter);
  if (p.length < 2) throw failure(`the error constant does not depend on ${parameter}`);
  if (p.length === 2) return [neg(quotient(p[0], p[1]))];
  const others = variablesOf(p.map((coefficient) => quotient(coefficient, Rational.ONE)));
  if (others.length > 0) throw badInput(`give values for ${others.join(", ")} first`);
  return realRoots(p.map(leadingConstant));
}

const SCAN_POINTS = 200;
const REFINEMENTS = 8;
/** A simple fraction is worth this much more error. */
const SLACK = 1.001;

/** The 2-norm of the leading error coefficients, as a function of the one parameter. Infinite at a pole. */
function errorNorm(scheme: Scheme, parameter: string): (value: Rational) => number {
  const coefficients = errorCoefficients(scheme)
    .map(({ coefficient }) => coefficient)
    .filter((coefficient) => !isZero(coefficient));
  return (value) => {
    const numbers = coefficients.map(substitution(new Map([[parameter, value]])));
    return Math.hypot(...numbers.map((number) => (number && isReal(number) ? toNumber(number) : Infinity)));
  };
}

/** A numerical search, and so no proof: the simplest fraction whose error norm is within 0.1% of the least found. */
export function minimiseError(
  scheme: Scheme,
  parameter: string,
  ends: readonly Real[],
): { value: Rational; optimum: number; norm: number } {
  const parameters = parametersOf(scheme);
  if (parameters.join() !== parameter)
    throw badInput(
      `${parameter} must be the one free parameter, and these are free: ${parameters.join(", ") || "none"}`,
    );
  const [from, to] = ends.map(toNumber);
  if (!(from < to)) throw badInput("the range to search must have a lower and an upper end");
  const norm = errorNorm(scheme, parameter);
  const near = (x: number): Rational => Rational.fromDecimal(x.toPrecision(12));
  let [best, width] = [(from + to) / 2, (to - from) / 2];
  for (let round = 0, count = SCAN_POINTS; round <= REFINEMENTS; round++, width *= 2 / count, count = 10) {
    best = range(count + 1)
      .map((k) => Math.min(Math.max(best + width * ((2 * k) / count - 1), from), to))
      .map((x) => ({ x, size: norm(near(x)) }))
      .reduce((a, b) => (b.size < a.size ? b : a)).x;
  }
  const least = norm(near(best));
  for (let reach = to - from; reach > 1e-10 * Math.abs(best); reach /= 2) {
    const value = simplestBetween(near(Math.max(best - reach, from)), near(Math.min(best + reach, to)));
    if (norm(value) <= SLACK * least) return { value, optimum: best, norm: norm(value) };
  }
  return { value: near(best), optimum: best, norm: least };
}
