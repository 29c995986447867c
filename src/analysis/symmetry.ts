import { add } from "../algebra/exact.js";
import { mirrored, residualTerms, substituted, type Term } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import type { Scheme } from "../scheme/scheme.js";
import { rowsOf } from "../scheme/solved-step.js";
import { compareNodes } from "../scheme/value.js";

/** The terms with time reversed about the middle of the step's stencil. */
export function reflected(scheme: Scheme, terms: readonly Term[]): Term[] {
  const { inputs, future, end } = planOf(scheme);
  const nodes = [...inputs, ...future].map((value) => value.node).sort(compareNodes);
  return mirrored(terms, add(nodes[0], future.length > 0 ? nodes[nodes.length - 1] : end));
}

/** Whether the equations of a step, read backward in time, follow from themselves. */
export function isSymmetric(given: Scheme): boolean {
  const scheme = given.linearTwin ?? given;
  const rows = rowsOf(scheme);
  return rows.every((row) => substituted(reflected(scheme, residualTerms(row)), rows).length === 0);
}
