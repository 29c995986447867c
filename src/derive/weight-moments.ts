import {
  add,
  asPolynomialIn,
  div,
  equals,
  type Exact,
  exact,
  exactPolynomials,
  integer,
  isReal,
  isZero,
  mul,
  neg,
  ONE,
  sub,
  variable,
  variablesOf,
  ZERO,
} from "../algebra/exact.js";
import { dot, sum } from "../algebra/field.js";
import { toText } from "../algebra/format.js";
import { toNumber } from "../algebra/real.js";
import { range } from "../collections.js";
import { badInput, failure } from "../errors.js";
import { doubles } from "../expression/arithmetic.js";
import { evaluateExact, NO_PARAMETERS, readExact } from "../expression/exact-value.js";
import { proposeIntegral } from "../expression/nerdamer.js";
import { parseExpression } from "../expression/parser.js";
import { type Expression, findAll } from "../expression/syntax.js";
import { compileFunction, knowing } from "../expression/typed-function.js";

const P = exactPolynomials;

/**
 * ∫ x^k w(x) dx for k below `count`, up to a common factor. They are exact for a polynomial, and for a polynomial times
 * a classical weight, whose moments obey a recurrence. For other weights nerdamer proposes them and a quadrature checks.
 */
export function weightMoments(weight: string, from: string, to: string, count: number): Exact[] {
  const ends = [from, to].map((end) =>
    /^[-+]?(inf(inity)?|∞)$/i.test(end.trim()) ? undefined : readExact(end, NO_PARAMETERS),
  );
  const { source, tree } = parseExpression(weight, knowing(["x"]));
  const stranger = findAll(tree, "symbol").find(({ name }) => !["x", "e", "pi"].includes(name));
  if (stranger) throw badInput(`a weight is a function of x, and ${weight} holds ${stranger.name}`);
  const form = classicalForm((node) => evaluateExact({ source, tree: node }), tree);
  const moments = form && pearsonMoments(form, ends, count);
  if (moments) return moments;
  const [lower, upper] = ends;
  if (!lower || !upper || !isReal(lower) || !isReal(upper))
    throw failure(`the moments of ${weight} from ${from} to ${to} are not known exactly`);
  const w = compileFunction(weight, doubles);
  return range(count).map((k) => {
    const proposal = proposeIntegral(`x^${k}*(${weight})`, toText(lower), toText(upper));
    const value =
      proposal !== undefined && /^[-\d\s+*/()]+$/.test(proposal.replaceAll("sqrt", ""))
        ? readExact(proposal)
        : undefined;
    const measured = tanhSinh((x) => x ** k * w(x)[0], toNumber(lower), toNumber(upper));
    if (value && isReal(value) && Math.abs(toNumber(value) - measured) <= 1e-7 * (1 + Math.abs(measured))) return value;
    throw failure(`moment ${k} of ${weight} could not be found as an algebraic number`);
  });
}

/** polynomial · g, where g'/g = logSlope */
interface ClassicalForm {
  readonly polynomial: Exact;
  readonly logSlope: Exact;
}

const slopeOf = (p: Exact): Exact => P.evaluate(P.derivative(asPolynomialIn(p, "x") ?? []), variable("x"));

function classicalForm(evaluate: (node: Expression) => Exact, node: Expression): ClassicalForm | undefined {
  const polynomialAt = (inner: Expression): Exact | undefined => {
    const isPlain =
      findAll(inner, "call").length === 0 &&
      findAll(inner, "symbol").every(({ name }) => name === "x") &&
      findAll(inner, "power").every(({ exponent }) => exponent.kind === "number" && exponent.value.d === 1n);
    return isPlain && asPolynomialIn(evaluate(inner), "x") ? evaluate(inner) : undefined;
  };
  const raised = (base: Expression, exponent: Exact): ClassicalForm | undefined => {
    const inner = classicalForm(evaluate, base);
    if (!inner || isZero(inner.polynomial)) return undefined;
    return {
      polynomial: ONE,
      logSlope: mul(exponent, add(inner.logSlope, div(slopeOf(inner.polynomial), inner.polynomial))),
    };
  };
  const exponential = (argument: Expression): ClassicalForm | undefined => {
    const exponent = polynomialAt(argument);
    return exponent && { polynomial: ONE, logSlope: slopeOf(exponent) };
  };
  const polynomial = polynomialAt(node);
  if (polynomial) return { polynomial, logSlope: ZERO };
  if (node.kind === "call")
    return node.name === "exp"
      ? exponential(node.argument)
      : node.name === "sqrt"
        ? raised(node.argument, div(ONE, integer(2)))
        : undefined;
  if (node.kind === "power") {
    if (node.base.kind === "symbol" && node.base.name === "e") return exponential(node.exponent);
    const exponent = polynomialAt(node.exponent);
    return exponent && isReal(exponent) ? raised(node.base, exponent) : undefined;
  }
  if (node.kind !== "product") return undefined;
  const factors = node.operands.map(({ inverted, expression }) =>
    inverted ? raised(expression, neg(ONE)) : classicalForm(evaluate, expression),
  );
  if (!factors.every((factor) => factor !== undefined)) return undefined;
  return {
    polynomial: factors.map((factor) => factor.polynomial).reduce(mul),
    logSlope: sum(
      exact,
      factors.map((factor) => factor.logSlope),
    ),
  };
}

/** With σ vanishing at the finite ends and (σg)' = τg for a linear τ, ∫ (k x^(k-1) σ + x^k τ) g dx = 0. */
function pearsonMoments(
  { polynomial, logSlope }: ClassicalForm,
  ends: readonly (Exact | undefined)[],
  count: number,
): Exact[] | undefined {
  const finite = ends.filter((end) => end !== undefined);
  if (finite.length === 2 && equals(finite[0], finite[1])) throw badInput("the interval of a weight is empty");
  const sigma = finite.map((end) => sub(variable("x"), end)).reduce(mul, ONE);
  const tau = asPolynomialIn(add(slopeOf(sigma), mul(sigma, logSlope)), "x");
  const [s, factor] = [sigma, polynomial].map((p) => asPolynomialIn(p, "x") ?? []);
  if (!tau || tau.length !== 2 || variablesOf(tau).length > 0) return undefined;
  const moments = [ONE];
  for (let k = 0; moments.length < count + factor.length; k++) {
    const relation = P.add(P.mul(P.derivative(P.monomial(k)), s), P.mul(P.monomial(k), tau));
    if (relation.length !== k + 2) return undefined;
    moments.push(neg(div(dot(exact, moments, relation), relation[k + 1])));
  }
  return range(count).map((k) => dot(exact, factor, moments.slice(k)));
}

/** The double exponential rule, which bears singular ends. */
function tanhSinh(f: (x: number) => number, from: number, to: number): number {
  const step = 1 / 256;
  return range(1537).reduce((total, k) => {
    const t = (k - 768) * step;
    const u = (Math.PI / 2) * Math.sinh(t);
    const term = (f((from + to) / 2 + ((to - from) / 2) * Math.tanh(u)) * Math.cosh(t)) / Math.cosh(u) ** 2;
    return total + (Number.isFinite(term) ? (term * step * Math.PI * (to - from)) / 4 : 0);
  }, 0);
}
