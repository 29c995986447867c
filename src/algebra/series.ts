import type { Field } from "./field.js";
import { factorial } from "./integers.js";
import { type Polynomial, Polynomials } from "./polynomial.js";

/** Power series, kept to their first `length` coefficients. */
export class Series<T> extends Polynomials<T> {
  constructor(
    base: Field<T>,
    readonly length: number,
  ) {
    super(base);
  }

  override mul(a: Polynomial<T>, b: Polynomial<T>): Polynomial<T> {
    return super.mul(a, b, this.length);
  }

  /** The divisor needs a constant term. */
  override div(a: Polynomial<T>, b: Polynomial<T>): Polynomial<T> {
    const { base } = this;
    const quotient: T[] = [];
    for (let k = 0; k < this.length; k++) {
      let rest = a[k] ?? base.zero;
      for (let j = 1; j <= k && j < b.length; j++) rest = base.sub(rest, base.mul(b[j], quotient[k - j]));
      quotient.push(base.div(rest, b[0]));
    }
    return this.of(quotient);
  }

  exp(rate: T): Polynomial<T> {
    return this.fromDerivatives(rate, [1]);
  }

  cos(rate: T): Polynomial<T> {
    return this.fromDerivatives(rate, [1, 0, -1, 0]);
  }

  sin(rate: T): Polynomial<T> {
    return this.fromDerivatives(rate, [0, 1, 0, -1]);
  }

  /** g(rate x), where the derivatives of g at 0 repeat a cycle. */
  private fromDerivatives(rate: T, cycle: readonly number[]): Polynomial<T> {
    const { base } = this;
    const terms: T[] = [];
    for (let k = 0, ratePower = base.one; k < this.length; k++, ratePower = base.mul(ratePower, rate)) {
      const derivative = base.mul(ratePower, base.fromInteger(cycle[k % cycle.length]));
      terms.push(base.div(derivative, base.fromInteger(factorial(k))));
    }
    return this.of(terms);
  }
}
