import { irreducibleFactors } from "./factor.js";
import { clearDenominators, toRationals } from "./integer-polynomial.js";
import { dividesExactly, gcdOfAll, radical } from "./multivariate-gcd.js";
import {
  coefficientsIn,
  fromCoefficients,
  leadingConstant,
  type Multivariate,
  multivariates,
  Nested,
  normalized,
  variablesIn,
} from "./multivariate.js";
import { isRational } from "./rational.js";
import type { Real } from "./real.js";

export interface Factorization {
  readonly constant: Real;
  readonly factors: readonly { readonly factor: Multivariate; readonly exponent: number }[];
}

/** Splits a factor in several variables further. Its pieces must multiply to it, up to a constant. */
export type Splitter = (p: Multivariate) => Multivariate[];

/**
 * Coprime factors with their exponents. Factors in one variable with rational coefficients are irreducible; the
 * others are square-free and have no factor that lacks one of their variables.
 */
export function factorize(p: Multivariate, splitFurther: Splitter = (q) => [q]): Factorization {
  let rest = p;
  const factors = (p instanceof Nested ? split(radical(p), splitFurther) : []).map(normalized).map((factor) => {
    let exponent = 0;
    for (; dividesExactly(factor, rest); exponent++) rest = multivariates.div(rest, factor);
    return { factor, exponent };
  });
  return { constant: leadingConstant(rest), factors };
}

function split(p: Multivariate, splitFurther: Splitter): Multivariate[] {
  if (!(p instanceof Nested)) return [];
  const variables = variablesIn(p);
  if (variables.size === 1) {
    if (!p.coefficients.every(isRational)) return [p];
    return irreducibleFactors(clearDenominators(p.coefficients)).map((f) =>
      fromCoefficients(toRationals(f), p.variable),
    );
  }
  for (const variable of variables) {
    const content = gcdOfAll(coefficientsIn(p, variable));
    if (content instanceof Nested)
      return [content, multivariates.div(p, content)].flatMap((q) => split(q, splitFurther));
  }
  return splitFurther(p);
}
