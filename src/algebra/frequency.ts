/**
 * Functions of v = ωh. With θ = v/q for one whole q, cos θ and sin θ are rational in tan(θ/2), so fitted coefficients
 * are rational functions of three independent variables: v, tan(θ/2) and exp(θ). Lowest terms then show true poles.
 */
import { cached, groupBy, memoized, range } from "../collections.js";
import { badInput, failure } from "../errors.js";
import { during } from "./budget.js";
import { mostWords, spendOnSums } from "./cost.js";
import {
  add,
  denominatorOf,
  div,
  type Exact,
  exact,
  fromPolynomial,
  integer,
  isReal,
  isZero,
  mul,
  numeratorOf,
  ONE,
  raise,
  sub,
  substitution,
  variable,
  variablesOf,
  ZERO,
} from "./exact.js";
import { power, product, sum } from "./field.js";
import { factorial, lcm } from "./integers.js";
import {
  coefficientsIn,
  degreeIn,
  evaluator,
  fromCoefficients,
  indeterminate,
  monomials,
  type Multivariate,
  multivariates,
  overMultivariates,
  variablesIn,
} from "./multivariate.js";
import { Rational } from "./rational.js";
import { enclose, Enclosed, type Real, reals } from "./real.js";
import { Series } from "./series.js";

export const FREQUENCY = "v";

export type Transcendental = "exp" | "cos" | "sin" | "tan";

const functionVariable = (kind: Transcendental, divisor: number): string =>
  divisor === 1 ? `${kind}(v)` : `${kind}(v/${divisor})`;

/** The meaning of a variable named kind(v/divisor). */
export function readFunctionVariable(name: string): { kind: Transcendental; divisor: number } | undefined {
  const match = /^(exp|cos|sin|tan)\(v(?:\/(\d+))?\)$/.exec(name);
  return match ? { kind: match[1] as Transcendental, divisor: Number(match[2] ?? 1) } : undefined;
}

export const isFrequencyVariable = (name: string): boolean =>
  name === FREQUENCY || readFunctionVariable(name) !== undefined;
export const dependsOnFrequency = (values: readonly Exact[]): boolean => variablesOf(values).some(isFrequencyVariable);

/** Higher harmonics of θ make polynomials too large to solve for. */
const HIGHEST_HARMONIC = 60;
/** The name of a function variable holds twice the divisor, which must stay exact as a double. */
const LARGEST_DIVISOR = 1e15;

/** exp, cos and sin of rational multiples of v, all over one base angle. */
export class Harmonics {
  private readonly divisor: number;

  /** Serves every whole multiple of the given ones. */
  constructor(multiples: readonly Rational[]) {
    this.divisor = Number(multiples.reduce((common, multiple) => lcm(common, multiple.d), 1n));
    if (this.divisor > LARGEST_DIVISOR) throw badInput(`v may be divided by ${LARGEST_DIVISOR} at most`);
    for (const multiple of multiples) this.harmonicOf(multiple);
  }

  private harmonicOf(multiple: Rational): number {
    const harmonic = Number((multiple.n * BigInt(this.divisor)) / multiple.d);
    if (Math.abs(harmonic) <= HIGHEST_HARMONIC) return harmonic;
    throw badInput(
      `the angle ${multiple.toString()} v is harmonic ${harmonic} of v/${this.divisor}; the limit is ${HIGHEST_HARMONIC}`,
    );
  }

  of(kind: Transcendental, multiple: Rational): Exact {
    const harmonic = this.harmonicOf(multiple);
    if (kind === "exp") return raise(variable(functionVariable("exp", this.divisor)), harmonic);
    // cos kθ + i sin kθ = (1 + i t)^(2k) / (1 + t²)^k
    const t = mul(integer(Math.sign(harmonic)), variable(functionVariable("tan", 2 * this.divisor)));
    let [real, imaginary] = [ONE, ZERO];
    for (let k = 0; k < 2 * Math.abs(harmonic); k++)
      [real, imaginary] = [sub(real, mul(imaginary, t)), add(imaginary, mul(real, t))];
    if (kind === "tan") return div(imaginary, real);
    return div(kind === "cos" ? real : imaginary, raise(add(ONE, mul(t, t)), Math.abs(harmonic)));
  }
}

function tangentIn(
  polynomials: readonly Multivariate[],
): { name: string; divisor: number; degree: number } | undefined {
  const name = polynomials
    .flatMap((p) => [...variablesIn(p)])
    .find((name) => readFunctionVariable(name)?.kind === "tan");
  const divisor = readFunctionVariable(name ?? "")?.divisor;
  if (name === undefined || divisor === undefined) return undefined;
  return { name, divisor, degree: Math.max(...polynomials.map((p) => degreeIn(p, name))) };
}

/** Multiplies all by the least power of cos(θ/2) that makes them entire: polynomials in cos(θ/2) and sin(θ/2). */
export function inHalfAngles(polynomials: readonly Multivariate[]): Multivariate[] {
  const tangent = tangentIn(polynomials);
  if (!tangent) return [...polynomials];
  const [cos, sin] = (["cos", "sin"] as const).map((kind) => functionVariable(kind, tangent.divisor));
  const raised = (name: string, k: number): Multivariate => fromCoefficients(overMultivariates.monomial(k), name);
  const monomial = (k: number): Multivariate => multivariates.mul(raised(sin, k), raised(cos, tangent.degree - k));
  return polynomials.map((p) => replacePowers(p, tangent.name, monomial));
}

/** The same ratios as polynomials in cos θ, and in sin θ to the first power at most. */
export function inWholeAngles(polynomials: readonly Multivariate[]): Multivariate[] {
  const tangent = tangentIn(polynomials);
  if (!tangent) return [...polynomials];
  const { add, sub, one } = multivariates;
  const [cos, sin] = (["cos", "sin"] as const).map((kind) =>
    indeterminate(functionVariable(kind, tangent.divisor / 2)),
  );
  // 2 sin²(θ/2) = 1 - cos θ, 2 cos²(θ/2) = 1 + cos θ and 2 sin(θ/2) cos(θ/2) = sin θ
  const monomial = (k: number): Multivariate =>
    product(multivariates, [
      power(multivariates, sub(one, cos), k >> 1),
      power(multivariates, sin, k % 2),
      power(multivariates, add(one, cos), Math.ceil(tangent.degree / 2) - Math.ceil(k / 2)),
    ]);
  return polynomials.map((p) => replacePowers(p, tangent.name, monomial));
}

function replacePowers(p: Multivariate, name: string, replacement: (exponent: number) => Multivariate): Multivariate {
  return sum(
    multivariates,
    coefficientsIn(p, name).map((coefficient, k) => multivariates.mul(coefficient, replacement(k))),
  );
}

/** Term k of the Taylor series is `next()` v^k / (k! scale^k) at the k-th call. Whole coefficients stay whole. */
export interface Derivatives {
  readonly scale: bigint;
  next(): Exact;
}

/** Of a polynomial in v, cos, sin and exp. Other variables stay in the coefficients. */
export function derivativesAtZero(p: Multivariate): Derivatives {
  const meanings = [...variablesIn(p)].flatMap((name) => readFunctionVariable(name) ?? []);
  const [angle, rate] = [false, true].map((isExp) =>
    BigInt(meanings.find(({ kind }) => (kind === "exp") === isExp)?.divisor ?? 1),
  );
  const scale = angle * rate;
  // The products cos^(n-b) sin^b exp^c for one n and c are closed under differentiation. Row k holds their k-th derivatives.
  const tables = new Map<string, bigint[][]>();
  const terms = monomials(p).map(({ coefficient, powers }) => {
    const exponent = (kind: string): number =>
      powers.find(([name]) => (readFunctionVariable(name)?.kind ?? name) === kind)?.[1] ?? 0;
    const [n, b, c] = [exponent("cos") + exponent("sin"), exponent("sin"), BigInt(exponent("exp"))];
    const rows = cached(tables, `${n},${c}`, () => [range(n + 1).map((j) => BigInt(j === 0))]);
    const differentiated = (row: readonly bigint[]): bigint[] => {
      spendOnSums(mostWords(row), 8 * row.length);
      return row.map(
        (own, j) => rate * (BigInt(j) * (row[j - 1] ?? 0n) - BigInt(n - j) * (row[j + 1] ?? 0n)) + angle * c * own,
      );
    };
    const others = powers.filter(([name]) => !isFrequencyVariable(name)).map(([name, k]) => raise(variable(name), k));
    return {
      shift: exponent(FREQUENCY),
      coefficient: product(exact, [coefficient, ...others]),
      at: (k: number): bigint => (rows[k] ??= differentiated(rows[k - 1]))[b],
    };
  });
  const byShift = [...groupBy(terms, (term) => term.shift)];
  let count = 0;
  const next = (): Exact => {
    const k = count++;
    let total = ZERO;
    for (const [shift, like] of byShift.filter(([shift]) => shift <= k)) {
      const inner = like.reduce(
        (partial, term) => add(partial, mul(term.coefficient, integer(term.at(k - shift)))),
        ZERO,
      );
      total = add(total, mul(inner, integer(range(shift).reduce((factor, j) => factor * BigInt(k - j) * scale, 1n))));
    }
    return total;
  };
  return { scale, next };
}

/** The first `length` Taylor coefficients at v = 0, by series division. */
export function taylorSeries(value: Exact, length: number): Exact[] {
  if (!dependsOnFrequency([value])) return range(length).map((k) => (k === 0 ? value : ZERO));
  return during("a series in v", () => seriesOfQuotient(value, length));
}

function seriesOfQuotient(value: Exact, length: number): Exact[] {
  const parts = inHalfAngles([numeratorOf(value), denominatorOf(value)]).map(derivativesAtZero);
  const [top, bottom]: Exact[][] = [[], []];
  for (let k = 0; bottom.length < length; k++) {
    const [above, below] = parts.map(({ next, scale }) => div(next(), integer(factorial(k) * scale ** BigInt(k))));
    if (bottom.length > 0 || !isZero(below)) bottom[top.push(above) - 1] = below;
    else if (!isZero(above)) throw failure("a coefficient has a pole at v = 0, so there is no classical limit");
  }
  const ratio = new Series(exact, length).div(top, bottom);
  return range(length).map((k) => ratio[k] ?? ZERO);
}

export const classicalLimit = (value: Exact): Exact => (isReal(value) ? value : limitOf(value));
const limitOf = memoized((value: Exact): Exact => taylorSeries(value, 1)[0]);

/** The same function of -v. */
export function atOppositeFrequency(value: Exact): Exact {
  const opposite = (name: string): Exact =>
    readFunctionVariable(name)?.kind === "exp" ? div(ONE, variable(name)) : sub(ZERO, variable(name));
  const names = isReal(value) ? [] : variablesOf([value]).filter(isFrequencyVariable);
  return names.length === 0
    ? value
    : (substitution(new Map(names.map((name) => [name, opposite(name)])))(value) ?? value);
}

const DERIVATIVE_CYCLES = { exp: [1], cos: [1, 0, -1, 0], sin: [0, 1, 0, -1] } as const;

/** The value of v or of a function variable, with certified digits. */
export function frequencyVariableAt(name: string, v: Real): Real {
  const meaning = readFunctionVariable(name);
  if (!meaning) return v;
  const angle = reals.div(v, Rational.of(meaning.divisor));
  const at = (kind: keyof typeof DERIVATIVE_CYCLES): Real =>
    new Enclosed((balls) => balls.exponentialSeries(enclose(angle, balls), DERIVATIVE_CYCLES[kind]));
  return meaning.kind === "tan" ? reals.div(at("sin"), at("cos")) : at(meaning.kind);
}

/** Evaluates functions of v at one v, with certified digits. They must hold no other parameter. */
export function atFrequency(v: Real): (value: Exact) => Exact {
  if (reals.isZero(v)) return classicalLimit;
  const evaluate = evaluator<Real>(
    reals,
    (constant) => constant,
    (name) => {
      if (!isFrequencyVariable(name)) throw failure(`give a value for ${name} as well as for v`);
      return frequencyVariableAt(name, v);
    },
  );
  return (value) =>
    isReal(value) ? value : fromPolynomial(reals.div(evaluate(value.numerator), evaluate(value.denominator)));
}
