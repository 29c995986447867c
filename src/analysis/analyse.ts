import { withAnalysisBudget } from "../algebra/budget.js";
import { type Exact, isReal } from "../algebra/exact.js";
import { toText } from "../algebra/format.js";
import type { Real } from "../algebra/real.js";
import { failure } from "../errors.js";
import { isFitted, isLone, parametersOf, type Scheme } from "../scheme/scheme.js";
import { groupsOf } from "../scheme/solved-step.js";
import { classicalScheme, singularFactors } from "../scheme/specialise.js";
import { characteristicOf } from "./characteristic.js";
import type { Analysis } from "./findings.js";
import { FROZEN_DIGITS, frozenAt } from "./fitted-stability.js";
import { Ledger } from "./ledger.js";
import { linearOrderOf, orderOf } from "./order.js";
import { recordFitted } from "./record-fitted.js";
import { recordCharacteristic, recordIntervals, recordPhase } from "./record-stability.js";
import { isSymmetric } from "./symmetry.js";
import { treeSumText } from "./trees.js";
import { minimalPolynomial, rootMultiplicity } from "./zero-step.js";

const PHASE_TERMS = 3;

export interface AnalysisOptions {
  readonly show?: (value: Exact) => string;
  /** For a fitted method: the v at which to find its intervals, in place of the classical limit. */
  readonly frequency?: Real;
}

/** Everything that can be proved about a scheme. */
export function analyse(scheme: Scheme, options: AnalysisOptions = {}): Analysis {
  return withAnalysisBudget(() => analyseParts(scheme, options));
}

function analyseParts(scheme: Scheme, { show = toText, frequency }: AnalysisOptions): Analysis {
  const ledger = new Ledger((value) => show(value));
  const parameters = parametersOf(scheme);
  if (isLone(scheme)) ledger.limits.push("These are lone formulas: they do not make up a step of a method.");
  else {
    ledger.attempt("the order", () => recordOrders(ledger, scheme));
    ledger.attempt("stability and phase", () => recordLinear(ledger, scheme, frequency));
  }
  if (parameters.length > 0) {
    ledger.record({ singularWhere: singularFactors(scheme).map((factor) => toText(factor)) });
    ledger.limits.push(
      `Results hold for general ${parameters.join(", ")}. Intervals of stability need values for the parameters.`,
    );
  } else if (isFitted(scheme)) recordFitted(ledger, scheme);
  if (scheme.linearTwin)
    ledger.limits.push("The nodes are isolated roots, so the weights are certified decimals. The results are exact.");
  return ledger.analysis;
}

/** Undefined where that depends on a parameter. An inverse method has no limit h -> 0 in which to be stable. */
export function isZeroStable(scheme: Scheme): boolean | undefined {
  if (scheme.equation === "inverse") return false;
  const classical = classicalScheme(scheme);
  if (!minimalPolynomial(classical).every(isReal)) return undefined;
  return (rootMultiplicity(classical, true) ?? Infinity) <= scheme.odeOrder;
}

function recordOrders(ledger: Ledger, scheme: Scheme): void {
  const [general, linear] = [orderOf(scheme), linearOrderOf(scheme)];
  for (const [field, name, { order, isExact }] of [
    ["order", "order", general],
    ["linearOrder", "order on linear problems", linear],
  ] as const) {
    if (isExact) ledger.record({ [field]: order });
    else ledger.limits.push(`The ${name} is at least ${order}; whether it is higher was not decided.`);
  }
  const { failing } = general;
  const zeroStable = isZeroStable(scheme);
  ledger.record({
    failingCondition: failing && {
      formula: failing.value.name,
      sum: treeSumText(failing.tree, scheme.odeOrder),
      actual: ledger.show(failing.actual),
      required: ledger.show(failing.required),
    },
    zeroStable,
    explicit: scheme.closing.length === 0 && groupsOf(scheme).every((group) => group.iterated.length === 0),
    symmetric: ledger.attempt("symmetry", () => isSymmetric(scheme)),
  });
  const warn = (applies: boolean, warning: string): unknown => applies && ledger.warnings.push(warning);
  warn(general.isExact && general.order === 0, "The method is not consistent, so it does not converge.");
  warn(
    zeroStable === false,
    scheme.equation === "inverse"
      ? "An inverse method does not converge as h -> 0. It works only while H² stays in an interval of stability."
      : "The method is not zero-stable, so it diverges as h -> 0.",
  );
  warn(
    general.isExact && linear.order > general.order,
    `Order ${linear.order} holds only on unforced linear problems with constant coefficients. On others it is ${general.order}.`,
  );
  warn(
    scheme.formulas.some((formula) => formula.exponentialIn),
    "The exponential acts on each component apart, so its stability does not carry over to coupled systems.",
  );
}

function recordLinear(ledger: Ledger, scheme: Scheme, frequency?: Real): void {
  const classical = classicalScheme(scheme);
  const isFamily = parametersOf(scheme).length > 0;
  characteristicOf(classical);
  if (frequency && !isFamily) {
    recordIntervals(ledger, frozenAt(scheme, frequency), false);
    ledger.limits.push(`The intervals are measured: v, tan v and exp v were rounded to ${FROZEN_DIGITS} digits.`);
    return;
  }
  recordCharacteristic(ledger, classical);
  if (!isFamily) recordIntervals(ledger, classical, true);
  ledger.attempt("the phase lag", () => {
    if (scheme.equation === "inverse") throw failure("an inverse method damps oscillations and does not follow them");
    recordPhase(ledger, classical, isFamily ? 1 : PHASE_TERMS);
  });
}
