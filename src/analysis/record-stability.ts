/** The results on the linear test equations. */
import { neg, quotient } from "../algebra/exact.js";
import { polynomialText } from "../algebra/format.js";
import { fromCoefficients, indeterminate, type Multivariate, substituteIn } from "../algebra/multivariate.js";
import type { Scheme } from "../scheme/scheme.js";
import { isAStable, realStability, stabilityAngle } from "./absolute-stability.js";
import { characteristicOf, Z } from "./characteristic.js";
import type { SeriesError } from "./findings.js";
import { endNumber, type Ledger, readableEnd } from "./ledger.js";
import { type PhaseError, phaseErrors } from "./phase.js";
import { isEverything, positiveRoots } from "./root-regions.js";
import { atInfinity, dampedStability, exponentOf, oscillatorStability } from "./stability.js";

const inPlainZ = (p: Multivariate): Multivariate => substituteIn(p, Z, indeterminate("z"));

export function recordCharacteristic(ledger: Ledger, scheme: Scheme): void {
  const polynomial = characteristicOf(scheme).polynomial.map(inPlainZ);
  const exponent = exponentOf(scheme);
  if (exponent) {
    const g = polynomialText(fromCoefficients(exponent, "z"));
    return ledger.record({ characteristic: ["1", `-2*exp(${g})`, "1"] });
  }
  ledger.record({ characteristic: polynomial.map(polynomialText) });
  if (scheme.odeOrder === 1 && polynomial.length === 2)
    ledger.record({ stabilityFunction: ledger.show(neg(quotient(polynomial[0], polynomial[1]))) });
}

export function recordPhase(ledger: Ledger, scheme: Scheme, terms: number): void {
  const written = ({ order, constant, series }: PhaseError): SeriesError => ({
    order,
    constant: ledger.show(constant),
    series: Object.fromEntries([...series].map(([power, value]) => [power, ledger.show(value)])),
  });
  const { phaseLag, dissipation } = phaseErrors(scheme, terms);
  ledger.record({ phaseLag: written(phaseLag), dissipation: dissipation ? written(dissipation) : null });
}

export function recordIntervals(ledger: Ledger, scheme: Scheme, isExact: boolean): void {
  (scheme.odeOrder === 1 ? recordAbsolute : recordOscillator)(ledger, scheme, isExact);
}

function recordAtInfinity(ledger: Ledger, scheme: Scheme): number {
  const { spectralRadius, isStable } = atInfinity(characteristicOf(scheme).polynomial);
  const radius = Number.isFinite(spectralRadius) ? Number(spectralRadius.toPrecision(6)) : null;
  ledger.record({ atInfinity: { spectralRadius: radius, stable: isStable } });
  return spectralRadius;
}

function recordOscillator(ledger: Ledger, scheme: Scheme, isExact: boolean): void {
  ledger.attempt("the intervals of periodicity and stability", () => {
    const { periodicity, stability, growth } = oscillatorStability(scheme);
    ledger.recordIntervals("periodicity", periodicity, isExact);
    ledger.recordIntervals("stability", stability, isExact);
    ledger.record({ pStable: isEverything(periodicity) });
    const [first] = growth;
    if (first && !first.from)
      ledger.warnings.push(`Oscillations grow for every H² ${first.to ? `below ${readableEnd(first.to)}` : "> 0"}.`);
  });
  if (exponentOf(scheme)) return;
  const singular = positiveRoots(characteristicOf(scheme).implicit);
  ledger.record({ singularSteps: singular.map(endNumber) });
  if (singular.length > 0)
    ledger.warnings.push(`The equations of a step are singular at H² = ${singular.map(readableEnd).join(", ")}.`);
  recordAtInfinity(ledger, scheme);
  if (scheme.equation === "general")
    ledger.attempt("stability on the damped equation", () =>
      ledger.recordIntervals("dampedStability", dampedStability(scheme), isExact),
    );
}

function recordAbsolute(ledger: Ledger, scheme: Scheme, isExact: boolean): void {
  const { polynomial } = characteristicOf(scheme);
  const radius = recordAtInfinity(ledger, scheme);
  ledger.attempt("absolute stability", () => {
    const real = realStability(polynomial);
    ledger.recordIntervals("realStability", real, isExact);
    if (real.length === 0 || real[0].from) ledger.warnings.push("Decaying solutions grow at all small steps.");
    const aStable = isEverything(real) && isAStable(polynomial);
    ledger.record({ aStable, lStable: aStable && radius === 0 });
    if (isEverything(real))
      ledger.record({ stabilityAngle: aStable ? 90 : ledger.attempt("the angle", () => stabilityAngle(polynomial)) });
  });
}
