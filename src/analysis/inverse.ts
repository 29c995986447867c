import { memoized } from "../collections.js";
import { StepsmithError } from "../errors.js";
import { isBudgetSpent } from "../algebra/budget.js";
import type { Scheme } from "../scheme/scheme.js";
import { rowsOf } from "../scheme/solved-step.js";
import { withDerivative } from "../scheme/value.js";

/** The formulas of an inverse method as a method for y^(m) = f(x, y), if they can be solved for each new y. */
export const directForm = memoized((scheme: Scheme): Scheme | undefined => {
  const unknowns = scheme.unknowns.map((value) => withDerivative(value, 0));
  const direct: Scheme = { ...scheme, unknowns, equation: scheme.odeOrder > 1 ? "special" : "general" };
  try {
    rowsOf(direct);
    return direct;
  } catch (error) {
    if (error instanceof StepsmithError && !isBudgetSpent()) return undefined;
    throw error;
  }
});
