/** An analysis in words. */
import { sumText } from "../algebra/format.js";
import type { Analysis, Bounds, FittedAnalysis, IntervalKind, SeriesError } from "../analysis/findings.js";
import { readable } from "../analysis/ledger.js";
import { type Block, heading, paragraph } from "./page.js";

type Fact = readonly [label: string, text: string | number | false | undefined];

/** An exact result that is longer stands in the JSON alone. */
const LONGEST_RESULT = 400;

const facts = (entries: readonly Fact[]): Block[] => {
  const known = entries.flatMap(([label, text]) =>
    text === undefined || text === false ? [] : [[label, `${text}`] as const],
  );
  return known.length > 0 ? [{ kind: "facts", facts: known }] : [];
};

const yesNo = (answer?: boolean): string | undefined => (answer === undefined ? undefined : answer ? "yes" : "no");
const ifShort = (text?: string): string | undefined =>
  text && text.length > LONGEST_RESULT ? "too long to show here; it is in the JSON" : text;
const factor = (text: string): string => (/ [-+] /.test(text) ? `(${text})` : text);

export function intervalsText(analysis: Analysis, kind: IntervalKind): string | undefined {
  const exact = analysis.exactIntervals?.[kind];
  const texts = analysis[kind]?.map((ends, k) => {
    const [from, to] = ends.map((end, side) => (end === null ? "∞" : readable(exact?.[k][side] ?? "", end)));
    return `(${from}, ${to})`;
  });
  return texts && (texts.join(", ") || "none");
}

function seriesText(error?: SeriesError | null): string | undefined {
  if (!error) return error === null ? "none" : undefined;
  const terms = Object.entries(error.series).map(([power, value]) => `${factor(value)} H^${power}`);
  const shown = terms.filter((_, k) => k === 0 || sumText(terms.slice(0, k + 1)).length < 72);
  return `order ${error.order}: ${ifShort(`${sumText(shown)} + ...`)}`;
}

function polynomialInXi(coefficients?: readonly string[]): string | undefined {
  const terms = coefficients?.flatMap((text, k) =>
    text === "0" ? [] : [`${factor(text)}${k === 0 ? "" : k === 1 ? " ξ" : ` ξ^${k}`}`.replace(/^(-?)1 ξ/, "$1ξ")],
  );
  return terms && ifShort(sumText(terms.reverse()));
}

function fittedFacts({ poles, singular, diagonal, searchedTo, localError }: FittedAnalysis): Fact[] {
  const point = ([lower]: Bounds): string => `${Number(Number(lower).toPrecision(12))}`;
  const intervals = diagonal?.map(([from, to]) => `(${point(from)}, ${to ? point(to) : `${searchedTo} or more`})`);
  return [
    [`Poles up to v = ${searchedTo}`, poles && (poles.map(point).join(", ") || "none")],
    ["Singular steps at H = v", singular && (singular.map(point).join(", ") || "none")],
    ["No growth at H = v, in v", intervals && (intervals.join(", ") || "nowhere")],
    [
      "Local error, linear problems",
      localError && `h^${localError.power} [${localError.operator}] y, with D = d/dx and phi = ω`,
    ],
    ["Its growth with the energy", localError?.energyPower !== undefined && `E^${localError.energyPower}`],
  ];
}

export function propertyBlocks(analysis: Analysis, odeOrder: number, isAtFrequency = false): Block[] {
  const { failingCondition: failing, atInfinity, fitted, singularWhere } = analysis;
  const general = facts([
    ["Order", analysis.order],
    ["Order on linear problems", analysis.linearOrder],
    [
      "First failing condition",
      failing &&
        ifShort(`${failing.sum} = ${failing.actual} in ${failing.formula}, which should be ${failing.required}`),
    ],
    ["Zero-stable", yesNo(analysis.zeroStable)],
    ["Explicit", yesNo(analysis.explicit)],
    ["Symmetric", yesNo(analysis.symmetric)],
    ["Singular where", singularWhere && (singularWhere.map((text) => `${text} = 0`).join(", ") || "nowhere")],
  ]);
  const linear = facts([
    ["Characteristic polynomial", polynomialInXi(analysis.characteristic)],
    ["Stability function", ifShort(analysis.stabilityFunction)],
    ["Periodic for H² in", intervalsText(analysis, "periodicity")],
    ["Damped for H² in", intervalsText(analysis, "stability")],
    ["P-stable", yesNo(analysis.pStable)],
    ["Stable for real -z in", intervalsText(analysis, "realStability")],
    ["A-stable", yesNo(analysis.aStable)],
    ["L-stable", yesNo(analysis.lStable)],
    ["A(α) angle", analysis.stabilityAngle !== undefined && `${analysis.stabilityAngle}°`],
    ["Spectral radius at infinity", atInfinity && (atInfinity.spectralRadius ?? "∞")],
    ["Phase lag", seriesText(analysis.phaseLag)],
    ["Dissipation", seriesText(analysis.dissipation)],
  ]);
  const damped = facts([["Stable for μh in", intervalsText(analysis, "dampedStability")]]);
  const equation = odeOrder === 1 ? "On y' = λy, with z = λh and H = |z|" : "On y'' = -ω²y, with z = H² = (ωh)²";
  const part = (title: string, blocks: readonly Block[]): Block[] =>
    blocks.length > 0 ? [heading(title), ...blocks] : [];
  return [
    ...part("Proved properties", general),
    ...part(equation + (fitted && !isAtFrequency ? ", in the limit v = 0" : ""), linear),
    ...part("On y'' = -2μy' - μ²y", damped),
    ...part("Fitting, with v = ωh", fitted ? facts(fittedFacts(fitted)) : []),
    ...part(
      "Take care",
      analysis.warnings.map((text): Block => ({ kind: "warning", text })),
    ),
    ...part("Limits of these results", analysis.limits.map(paragraph)),
  ];
}
