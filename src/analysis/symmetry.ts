import { add, type Exact, neg, sub } from "../algebra/exact.js";
import { collect, residualTerms, scaleTerms, type Term } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import type { Scheme } from "../scheme/scheme.js";
import { rowFor, rowsOf } from "../scheme/solved-step.js";
import { compareNodes, valueAt } from "../scheme/value.js";

/** The terms with time reversed about the middle of the step's stencil. */
export function reflected(scheme: Scheme, terms: readonly Term[]): Term[] {
  const { inputs, future, end } = planOf(scheme);
  const nodes = [...inputs, ...future].map((value) => value.node).sort(compareNodes);
  const span: Exact = add(nodes[0], future.length > 0 ? nodes[nodes.length - 1] : end);
  return terms.map(({ value, coefficient }) => ({
    value: valueAt(sub(span, value.node), value.derivative, value.label),
    coefficient: value.derivative % 2 === 0 ? coefficient : neg(coefficient),
  }));
}

/** Whether the equations of a step, read backward in time, follow from themselves. */
export function isSymmetric(given: Scheme): boolean {
  const scheme = given.linearTwin ?? given;
  return rowsOf(scheme).every((row) => {
    const terms = reflected(scheme, residualTerms(row)).flatMap((term) => {
      const solved = rowFor(scheme, term.value);
      return solved ? scaleTerms(solved.terms, term.coefficient) : [term];
    });
    return collect(terms).length === 0;
  });
}
