/** A bound on polynomial arithmetic. It counts operations and not time, so results are the same on every machine. */
import { failure } from "../errors.js";

/** Products of coefficients: several seconds, and ten times what any method in the catalog takes. */
const ALLOWANCE = 4e7;

let left = Infinity;

export function spend(operations: number): void {
  if ((left -= operations) < 0) throw failure("its polynomials grow too large");
}

export const isBudgetSpent = (): boolean => left < 0;

/** Work inside it has an allowance of its own. */
export function withBudget<T>(work: () => T, allowances = 1): T {
  const outer = left;
  left = allowances * ALLOWANCE;
  try {
    return work();
  } finally {
    left = outer;
  }
}
