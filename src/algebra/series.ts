import type { Field } from "./field.js";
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
}
