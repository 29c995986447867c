/** nerdamer proposes, and our own arithmetic checks: it misreads small decimals and has given wrong simplifications. */
import { createRequire } from "node:module";
import { div, equals, type Exact, fromPolynomial, isReal, numeratorOf, variable } from "../algebra/exact.js";
import { product } from "../algebra/field.js";
import { polynomialText } from "../algebra/format.js";
import { degreeIn, monomials, type Multivariate, multivariates, Nested, variablesIn } from "../algebra/multivariate.js";
import { isRational } from "../algebra/rational.js";
import { evaluateExact, readExact } from "./exact-value.js";
import { parseExpression } from "./parser.js";
import type { Expression } from "./syntax.js";

type Nerdamer = (expression: string) => { toString(): string; toTeX(): string };

let loaded: Nerdamer | undefined;

/** Undefined where nerdamer, or the check of its answer, fails. */
function ask<T>(question: (nerdamer: Nerdamer) => T | undefined): T | undefined {
  loaded ??= createRequire(import.meta.url)("nerdamer/all.js") as Nerdamer;
  try {
    return question(loaded);
  } catch {
    return undefined;
  }
}

/** nerdamer can take minutes on more. */
const MOST_TERMS = 12;

/** Splits a polynomial in several variables, where nerdamer finds factors that multiply back to it. */
export function proposeFactors(p: Multivariate): Multivariate[] {
  const terms = monomials(p);
  const names = [...variablesIn(p)];
  // Without a common factor in any variable, a polynomial of degree 1 in one of them is irreducible.
  if (
    terms.length > MOST_TERMS ||
    !terms.every((term) => isRational(term.coefficient)) ||
    names.some((name) => degreeIn(p, name) === 1 || /\W/.test(name))
  )
    return [p];
  const factors = ask((nerdamer) => {
    // Plain names, since e, i and beta mean something to it.
    const text = polynomialText(p).replace(/[a-zA-Z]\w*/g, (name) => `u${names.indexOf(name)}`);
    const { source, tree } = parseExpression(nerdamer(`factor(${text})`).toString());
    const pieces = (node: Expression): Expression[] =>
      node.kind === "product" || (node.kind === "sum" && node.operands.length === 1)
        ? node.operands.flatMap(({ expression }) => pieces(expression))
        : [node];
    return pieces(tree).map((piece) =>
      numeratorOf(evaluateExact({ source, tree: piece }, { symbol: (name) => variable(names[Number(name.slice(1))]) })),
    );
  })?.filter((factor) => factor instanceof Nested);
  return factors && isReal(div(fromPolynomial(product(multivariates, factors)), fromPolynomial(p))) ? factors : [p];
}

/** nerdamer's TeX for exact text, if it reads back as the same value. */
export function proposeTex(text: string, value: Exact): string | undefined {
  return ask((nerdamer) => {
    const tex = nerdamer(text).toTeX();
    return equals(readExact(tex), value) ? tex : undefined;
  });
}

/** An unchecked definite integral over x, as text. */
export const proposeIntegral = (integrand: string, from: string, to: string): string | undefined =>
  ask((nerdamer) => nerdamer(`defint(${integrand}, ${from}, ${to}, x)`).toString());
