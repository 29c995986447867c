/** Choosing the free parameter of a family. */
import { type Exact, neg, numeratorOf, quotient, variablesOf } from "../algebra/exact.js";
import { coefficientsIn, leadingConstant } from "../algebra/multivariate.js";
import { Rational } from "../algebra/rational.js";
import { realRoots } from "../algebra/real-polynomial.js";
import { badInput, failure } from "../errors.js";

/** The real values of one parameter at which the number vanishes. With other parameters in it, it must be linear. */
export function zerosIn(number: Exact, parameter: string): Exact[] {
  const p = coefficientsIn(numeratorOf(number), parameter);
  if (p.length < 2) throw failure(`the error constant does not depend on ${parameter}`);
  if (p.length === 2) return [neg(quotient(p[0], p[1]))];
  const others = variablesOf(p.map((coefficient) => quotient(coefficient, Rational.ONE)));
  if (others.length > 0) throw badInput(`give values for ${others.join(", ")} first`);
  return realRoots(p.map(leadingConstant));
}
