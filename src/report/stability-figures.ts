/** Pictures of stability and phase. They are drawn in floating point; the proofs do not rest on them. */
import { type Complex, complex, complexPolynomials, complexRoots, modulus } from "../algebra/complex.js";
import { fromPolynomial } from "../algebra/exact.js";
import { atFrequency } from "../algebra/frequency.js";
import { coefficientsIn } from "../algebra/multivariate.js";
import { Rational } from "../algebra/rational.js";
import { boundaryLocus, numericCoefficients } from "../analysis/absolute-stability.js";
import { type Characteristic, characteristicOf, Z } from "../analysis/characteristic.js";
import { roundedCharacteristic } from "../analysis/exponential-form.js";
import type { Analysis, Intervals } from "../analysis/findings.js";
import { logarithmicError } from "../analysis/phase.js";
import { doubleOf } from "../codegen/program/layout.js";
import { cached, range } from "../collections.js";
import { failure } from "../errors.js";
import { hasExponential, type Scheme } from "../scheme/scheme.js";
import type { Figure } from "./page.js";
import { type Chart, plot, type Point, sample } from "./plot.js";

export const figure = (name: string, caption: string, chart: Chart): Figure => ({
  kind: "figure",
  name,
  caption,
  svg: plot(chart),
});

const SAMPLES = 600;
/** Roots that lie on the circle are found a little off it. */
const ON_CIRCLE = 1e-7;

/** The largest modulus, leaving out the roots that a boundary value method needs outside the circle. */
function radiusAt(coefficients: readonly (readonly Complex[])[], z: Complex, ahead = 0): number {
  const moduli = complexRoots(coefficients.map((inZ) => complexPolynomials.evaluate(inZ, z))).map(modulus);
  const sorted = [0, ...moduli.sort((a, b) => a - b)];
  const count = coefficients.length - 1 - ahead;
  // One that belongs outside, and lies inside, grows on the way back from the end.
  return Math.max(sorted[count] ?? Infinity, 1 / (sorted[count + 1] ?? Infinity));
}

function oscillatorRadius(scheme: Scheme): (z: number) => number {
  if (hasExponential(scheme))
    return (z) =>
      radiusAt(
        roundedCharacteristic(scheme, Rational.fromDouble(z)).map((coefficient) => [complex(doubleOf(coefficient))]),
        complex(0),
      );
  const { polynomial, ahead } = characteristicOf(scheme);
  const coefficients = numericCoefficients(polynomial);
  return (z) => radiusAt(coefficients, complex(z), ahead);
}

function linearCharacteristic(scheme: Scheme): Characteristic {
  if (hasExponential(scheme)) throw failure("Its exponential is not linear");
  return characteristicOf(scheme);
}

function intervalsFigure(scheme: Scheme, { periodicity = [], stability = [], measured }: Analysis): Figure {
  const ends = [...periodicity, ...stability].flat().map((end) => end ?? 0);
  const reach = 1.25 * (Math.max(0, ...ends) || 16);
  const ranges = (intervals: Intervals): Point[] => intervals.map(([from, to]) => [from, to ?? reach]);
  const bands = [
    { label: "periodic", ranges: ranges(periodicity) },
    { label: "damped", ranges: ranges(stability) },
  ];
  return figure(
    "stability",
    `The largest root on y'' = -ω²y, over the ${measured?.includes("periodicity") ? "measured" : "proved"} intervals. Some gaps are too narrow to see.`,
    {
      title: "Stability",
      x: { label: "H² = (ωh)²", domain: [0, reach] },
      y: { label: "spectral radius", domain: [0, 2] },
      bands: bands.filter((band) => band.ranges.length > 0),
      curves: [{ points: sample(reach / 1e4, reach, SAMPLES, oscillatorRadius(scheme)) }],
    },
  );
}

function regionFigure(scheme: Scheme): Figure {
  const { polynomial, ahead } = linearCharacteristic(scheme);
  const [coefficients, locus] = [numericCoefficients(polynomial), boundaryLocus(polynomial)];
  const boundary = range(SAMPLES).flatMap((k) => locus((2 * Math.PI * (k + 0.5)) / SAMPLES));
  const sizes = boundary.map(({ re, im }) => Math.max(Math.abs(re), Math.abs(im))).sort((a, b) => a - b);
  // A locus may run off to infinity, so its far points do not set the frame.
  const half = 1.15 * Math.min(sizes[sizes.length - 1], 2 * sizes[Math.floor(0.7 * sizes.length)]);
  const aspect = 1.63;
  return figure("stability", "The region of absolute stability on y' = λy.", {
    title: "Region of absolute stability",
    x: { label: "Re λh", domain: [-half * aspect, half * aspect] },
    y: { label: "Im λh", domain: [-half, half] },
    region: { label: "stable", depth: (re, im) => Math.tanh(1 - radiusAt(coefficients, complex(re, im), ahead)) },
    curves: [
      {
        points: [
          [0, -half],
          [0, half],
        ],
        isGuide: true,
      },
      {
        points: [
          [-half * aspect, 0],
          [half * aspect, 0],
        ],
        isGuide: true,
      },
    ],
  });
}

export const stabilityFigure = (scheme: Scheme, analysis: Analysis): Figure =>
  scheme.odeOrder === 1 ? regionFigure(scheme) : intervalsFigure(scheme, analysis);

const PHASE_TERMS = 8;

/** From the exact series, as far as its last terms are small beside its sum. Doubles could not resolve so small an error. */
export function phaseFigure(scheme: Scheme, { phaseLag, dissipation }: Analysis): Figure[] {
  if (!phaseLag || hasExponential(scheme)) return [];
  const length = Math.max(phaseLag.order, dissipation?.order ?? 0) + 2 + PHASE_TERMS;
  const series = logarithmicError(scheme, length).map(doubleOf);
  const part = (parity: number): Point[] =>
    sample(-2, 0.5, 100, (power) => {
      const terms = series.flatMap((coefficient, k) =>
        k % 2 === parity ? [coefficient * (-1) ** (k >> 1) * 10 ** (power * k)] : [],
      );
      const total = terms.reduce((a, b) => a + b);
      return terms.slice(-2).every((term) => Math.abs(term) < Math.abs(total) / 20) ? Math.abs(total) : NaN;
    }).map(([power, size]) => [10 ** power, size]);
  return [
    figure("phase", "Phase and amplitude errors of one step, from their exact series in H.", {
      title: "Phase error",
      x: { label: "H = ωh", isLog: true, domain: [0.01, 3] },
      y: { label: "error in one step", isLog: true },
      curves: [
        { label: "phase lag", points: part(1) },
        ...(dissipation ? [{ label: "dissipation", points: part(0) }] : []),
      ],
    }),
  ];
}

export function planeFigure(scheme: Scheme): Figure {
  const reach = scheme.odeOrder === 1 ? 2 : 6;
  const { polynomial, ahead } = linearCharacteristic(scheme);
  const exact = polynomial.map((p) => coefficientsIn(p, Z).map(fromPolynomial));
  const byFrequency = new Map<number, Complex[][]>();
  const coefficientsAt = (v: number): Complex[][] =>
    cached(byFrequency, v, () => {
      const at = atFrequency(Rational.fromDouble(Math.max(v, 0.01)));
      return exact.map((inZ) => inZ.map((coefficient) => complex(doubleOf(at(coefficient)))));
    });
  const depth = (H: number, v: number): number => {
    const size = Math.max(H, 0.01);
    return radiusAt(coefficientsAt(v), scheme.odeOrder === 1 ? complex(0, size) : complex(size * size), ahead) <
      1 + ON_CIRCLE
      ? 1
      : -1;
  };
  return figure("stability-plane", "Where no root grows, for a test frequency that differs from the fitted one.", {
    title: "Stability plane",
    x: { label: "test frequency times h", domain: [0, reach] },
    y: { label: "fitted frequency times h, v", domain: [0, reach] },
    region: { label: "no growth", depth },
    curves: [
      {
        label: "equal frequencies",
        points: [
          [0, 0],
          [reach, reach],
        ],
        isGuide: true,
      },
    ],
  });
}
