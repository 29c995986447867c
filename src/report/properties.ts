/** An analysis in words. */
import { sumText } from "../algebra/format.js";
import type { Ranges } from "../analysis/families/findings.js";
import { PROPERTIES } from "../analysis/families/questions.js";
import { rangesText, shortText } from "../analysis/families/range-text.js";
import type {
  Analysis,
  Bounds,
  FittedAnalysis,
  IntervalKind,
  Measurable,
  RoundedAnalysis,
  SeriesError,
} from "../analysis/findings.js";
import { readable, roundedText } from "../analysis/interval-ends.js";
import { titleOf } from "./family.js";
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

/** Ends get more than `digits` where that would not tell them apart. */
export function intervalsText(analysis: Analysis, kind: IntervalKind, digits?: number): string | undefined {
  const [exact, decimal] = [analysis.exactIntervals?.[kind], analysis.decimalIntervals?.[kind]];
  const texts = analysis[kind]?.map((ends, k) => {
    const [from, to] = ends.map((end, side) =>
      end === null ? "∞" : readable(exact?.[k][side] ?? "", decimal?.[k][side] ?? roundedText(end, digits)),
    );
    return `(${from}, ${to})`;
  });
  return texts && (texts.join(", ") || "none");
}

/** Marks the text of a field that is not proved. */
export const labelled = ({ measured }: Analysis, field: Measurable, text: Fact[1]): Fact[1] =>
  text !== undefined && text !== false && measured?.includes(field) ? `${text} (measured)` : text;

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

function fittedFacts(
  analysis: Analysis,
  { poles, singular, diagonal, searchedTo, localError }: FittedAnalysis,
): Fact[] {
  const point = ([lower]: Bounds): string => `${Number(Number(lower).toPrecision(12))}`;
  const intervals = diagonal?.map(([from, to]) => `(${point(from)}, ${to ? point(to) : `${searchedTo} or more`})`);
  return [
    [`Poles up to v = ${searchedTo}`, poles && (poles.map(point).join(", ") || "none")],
    ["Singular steps at H = v", singular && (singular.map(point).join(", ") || "none")],
    [
      "No growth at H = v, in v",
      labelled(analysis, "fitted.diagonal", intervals && (intervals.join(", ") || "nowhere")),
    ],
    [
      "Local error, linear problems",
      localError && `h^${localError.power} [${localError.operator}] y, with D = d/dx and phi = ω`,
    ],
    ["Its growth with the energy", localError?.energyPower !== undefined && `E^${localError.energyPower}`],
  ];
}

const normText = (norms?: Analysis["errorNorm"]): string | undefined =>
  norms &&
  Object.entries(norms)
    .map(([name, norm]) => `${norm && norm.toExponential(3)} in ${name}`)
    .join(", ");

const roundedFacts = (rounded: RoundedAnalysis): Fact[] => [
  ["Order", rounded.order],
  ["Order of the embedded formula", rounded.embeddedOrder],
  ["Largest residual", rounded.largestResidual.toExponential(1)],
  ["Error norm", normText(rounded.errorNorm)],
  ["Zero-stable", yesNo(rounded.zeroStable)],
  ["P-stable", yesNo(rounded.pStable)],
  ["A-stable", yesNo(rounded.aStable)],
  ["L-stable", yesNo(rounded.lStable)],
];

function rangeFacts({ parameter, exact, higherOrder }: Ranges): Fact[] {
  const rises = higherOrder?.map(({ exactly, order }) => `${order} at ${parameter} = ${shortText(exactly)}`);
  return [
    ...PROPERTIES.map((property): Fact => [
      `${titleOf(property)} for`,
      exact[property] && rangesText(parameter, exact[property]),
    ]),
    ["Higher order", rises && (rises.join("; ") || "nowhere")],
  ];
}

export function propertyBlocks(analysis: Analysis, odeOrder: number, isAtFrequency = false): Block[] {
  const { failingCondition: failing, atInfinity, fitted, singularWhere, rounded } = analysis;
  const intervals = (kind: IntervalKind): Fact[1] => labelled(analysis, kind, intervalsText(analysis, kind));
  const answer = (field: "pStable" | "aStable" | "lStable"): Fact[1] =>
    labelled(analysis, field, yesNo(analysis[field]));
  const { stabilityAngle: angle } = analysis;
  const general = facts([
    [analysis.zeroStable === false ? "Order of consistency" : "Order", analysis.order],
    ["Order on linear problems", analysis.linearOrder],
    ["Order of the embedded formula", analysis.embeddedOrder],
    ["Error norm", labelled(analysis, "errorNorm", normText(analysis.errorNorm))],
    [
      "First failing condition",
      failing &&
        !rounded &&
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
    ["Periodic for H² in", intervals("periodicity")],
    ["Damped for H² in", intervals("stability")],
    ["P-stable", answer("pStable")],
    ["Stable for real -z in", intervals("realStability")],
    ["Bounded for imaginary z in", intervals("imaginaryStability")],
    ["A-stable", answer("aStable")],
    ["L-stable", answer("lStable")],
    ["A(α) angle", labelled(analysis, "stabilityAngle", angle !== undefined && `${angle}°`)],
    [
      "Spectral radius at infinity",
      labelled(analysis, "atInfinity.spectralRadius", atInfinity && (atInfinity.spectralRadius ?? "∞")),
    ],
    ["Phase lag", seriesText(analysis.phaseLag)],
    ["Dissipation", seriesText(analysis.dissipation)],
  ]);
  const damped = facts([["Stable for μh in", intervals("dampedStability")]]);
  const equation = odeOrder === 1 ? "On y' = λy, with z = λh and H = |z|" : "On y'' = -ω²y, with z = H² = (ωh)²";
  const part = (title: string, blocks: readonly Block[]): Block[] =>
    blocks.length > 0 ? [heading(title), ...blocks] : [];
  return [
    ...(rounded
      ? part(`The coefficients are rounded. Measured, to ${rounded.digits} digits`, facts(roundedFacts(rounded)))
      : []),
    ...part(rounded ? "Proved of the coefficients exactly as typed" : "Proved properties", general),
    ...part(equation + (fitted && !isAtFrequency ? ", in the limit v = 0" : ""), linear),
    ...part("Proved of the members", analysis.ranges ? facts(rangeFacts(analysis.ranges)) : []),
    ...part("On y'' = -2μy' - μ²y", damped),
    ...part(
      "Fitting, with v = ωh; points in v are certified enclosures",
      fitted ? facts(fittedFacts(analysis, fitted)) : [],
    ),
    ...part(
      "Take care",
      analysis.warnings.map((text): Block => ({ kind: "warning", text })),
    ),
    ...part("Limits of these results", analysis.limits.map(paragraph)),
  ];
}
