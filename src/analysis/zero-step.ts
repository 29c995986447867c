/** The step as h -> 0: a constant matrix on the inputs, whose powers decide how errors add up. */
import { type Exact, exact, exactPolynomials, isReal, isZero, neg, ONE, sub, ZERO } from "../algebra/exact.js";
import {
  apply,
  firstDependence,
  identity,
  type Matrix,
  multiply,
  nullSpace,
  rank,
  rowReduce,
  transpose,
} from "../algebra/matrix.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { unitMultiplicity } from "../algebra/unit-circle.js";
import { memoized, range } from "../collections.js";
import { coefficientOf } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import { isFromProblem, type Scheme } from "../scheme/scheme.js";
import { rowFor } from "../scheme/solved-step.js";

function zeroStepMatrix(scheme: Scheme): Exact[][] {
  const { inputs, sources } = planOf(scheme);
  return sources.map((source) => {
    const terms = rowFor(scheme, source)?.terms ?? [{ value: source, coefficient: ONE }];
    return inputs.map((input) => coefficientOf(terms, input));
  });
}

/** Of the map of y, y', ... alone. A root's multiplicity in it is the size of its largest Jordan block. */
export const minimalPolynomial = memoized((scheme: Scheme): Polynomial<Exact> => {
  const kept = planOf(scheme).inputs.flatMap((input, i) => (isFromProblem(scheme, input) ? [] : [i]));
  const whole = zeroStepMatrix(scheme);
  const matrix = kept.map((i) => kept.map((j) => whole[i][j]));
  const powers = [identity(exact, kept.length)];
  while (powers.length <= kept.length) powers.push(multiply(exact, matrix, powers[powers.length - 1]));
  return firstDependence(
    exact,
    powers.map((power) => power.flat()),
  );
});

/** The largest multiplicity of a root on the unit circle, 1 included or not; Infinity if one lies outside. */
export function rootMultiplicity(scheme: Scheme, withPrincipal: boolean): number | undefined {
  let p = minimalPolynomial(scheme);
  while (!withPrincipal && isZero(exactPolynomials.evaluate(p, ONE))) p = exactPolynomials.div(p, [neg(ONE), ONE]);
  return p.every(isReal) ? unitMultiplicity(p) : undefined;
}

/** Splits a defect in the inputs into the part that adds up from step to step and the part that stays bounded. */
export class ErrorPropagation {
  /** The size of the largest Jordan block at 1. */
  readonly index: number;
  private readonly lessOne: Matrix<Exact>;
  private readonly stablePower: Matrix<Exact>;
  /** Rows that vanish on the bounded part. */
  private readonly principal: Matrix<Exact>;

  constructor(scheme: Scheme) {
    this.lessOne = zeroStepMatrix(scheme).map((row, i) => row.map((entry, j) => sub(entry, i === j ? ONE : ZERO)));
    let [power, index] = [identity(exact, this.lessOne.length), 0];
    for (; ; index++) {
      const next = multiply(exact, this.lessOne, power);
      if (rank(exact, next) === rank(exact, power)) break;
      power = next;
    }
    [this.index, this.stablePower] = [index, power];
    this.principal = nullSpace(exact, transpose(power));
  }

  /** A defect made at every step grows to h^-growth times its size. */
  growth(defect: readonly Exact[]): number {
    return apply(exact, this.principal, defect).every(isZero) ? 0 : 1 + this.growth(apply(exact, this.lessOne, defect));
  }

  /** The steady deviation e = M e + defect, within the bounded part. */
  steadyDeviation(defect: readonly Exact[]): Exact[] {
    const size = defect.length;
    const target = apply(exact, this.stablePower, defect);
    const system = [
      ...multiply(exact, this.lessOne, this.stablePower).map((row, i) => [...row, neg(target[i])]),
      ...this.principal.map((row) => [...row, ZERO]),
    ];
    const { rows } = rowReduce(exact, system, size);
    return range(size).map((i) => rows[i][size]);
  }
}
