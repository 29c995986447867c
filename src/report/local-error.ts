/** The local error on general problems, with a key to its notation. */
import { sumText } from "../algebra/format.js";
import { differentialText, JACOBIANS, TEX } from "../analysis/differential-text.js";
import type { Differential } from "../analysis/differentials.js";
import type { ErrorSeries, ErrorTerm } from "../analysis/local-error.js";
import { roundingOf } from "../analysis/rounding.js";
import { groupBy, range } from "../collections.js";
import { primed } from "../expression/ode.js";
import { isLone, type Scheme } from "../scheme/scheme.js";
import { type DerivationOptions, equations } from "./derivation.js";
import { FormulaWriter } from "./formula-text.js";
import { type Block, fillLines, heading, paragraph } from "./page.js";
import { expressionTex, widthOf } from "./tex.js";

const TITLE = "Local error";
/** In characters as typeset. */
const TEX_WIDTH = 50;
/** An array cannot break across pages. */
const LINES_PER_ARRAY = 20;

const raised = (base: string, exponent: number): string => ["", base][exponent] ?? `${base}^${exponent}`;
const partsOf = (of: Differential): Differential[] => [
  of,
  ...(of.kind === "y" ? [] : of.factors.flatMap((factor) => partsOf(factor.of))),
];

function keyText(terms: readonly ErrorTerm[]): string {
  const parts = terms.flatMap(({ differential }) => partsOf(differential));
  const ofF = parts.filter((part) => part.kind === "f");
  const slots = new Set(ofF.flatMap(({ factors }) => (factors.length === 1 ? factors[0].slot : [])));
  return [
    "The exact less the computed value, after one step from exact values. All derivatives are taken at x[n].",
    ...[...slots].sort().map((slot) => `${JACOBIANS[slot]} is the derivative of f by ${primed("y", slot)}.`),
    ...(ofF.some(({ factors }) => factors.length > 1) ? ["Subscripts of f mark its higher derivatives."] : []),
    ...(ofF.some(({ along }) => along > 0) ? ["Primes differentiate along the solution."] : []),
    ...(parts.some(({ kind }) => kind === "quotient") ? ["Quotients are taken in each component."] : []),
    ...(terms.some(({ frequency }) => frequency > 0) ? ["The frequency is phi = v/h."] : []),
  ].join(" ");
}

function termText(writer: FormulaWriter, { coefficient, frequency }: ErrorTerm, rest: string): string {
  const factor = `${raised("phi", frequency)} ${rest}`.trim();
  return writer.combination([{ coefficient, factor }], "", Infinity)[0];
}

function asEquation({ value, terms, remainder }: ErrorSeries, writer: FormulaWriter): string {
  const byPower = [...groupBy(terms, (term) => term.power)].map(([power, like]) => {
    const sum = sumText(like.map((term) => termText(writer, term, differentialText(term.differential))));
    return `${raised("h", power)} (${sum})`.trim();
  });
  return `${writer.value(value)}: ${sumText([...byPower, `O(${raised("h", remainder)})`])}`;
}

function asArrays({ value, terms, remainder }: ErrorSeries, writer: FormulaWriter): string[] {
  const pieces = terms.map((term, k) => {
    const scale = termText(writer, term, `h^${term.power}`);
    const sign = scale.startsWith("-") ? "{} - " : k > 0 ? "{} + " : "";
    return `${sign}${expressionTex(scale.replace(/^-/, ""))} \\, ${differentialText(term.differential, TEX)} `;
  });
  const lines = fillLines([...pieces, `{} + O(h^{${remainder}})`], TEX_WIDTH, widthOf).map(
    (line, k) => `${k === 0 ? `${expressionTex(writer.value(value))}:` : ""} & \\displaystyle ${line}`,
  );
  return range(Math.ceil(lines.length / LINES_PER_ARRAY)).map((k) => {
    const rows = lines.slice(k * LINES_PER_ARRAY, (k + 1) * LINES_PER_ARRAY);
    return `\\begin{array}{rl}\n${rows.join(" \\\\[1ex]\n")}\n\\end{array}`;
  });
}

export function localErrorBlocks(scheme: Scheme, errors: readonly ErrorSeries[], options: DerivationOptions): Block[] {
  const writer = new FormulaWriter(scheme, options);
  const notes = [
    paragraph(keyText(errors.flatMap(({ terms }) => terms))),
    ...(!isLone(scheme) && roundingOf(scheme)
      ? [paragraph("This is true of the coefficients as typed, so its lowest terms show only their rounding.")]
      : []),
  ];
  return options.isTypeset
    ? [{ kind: "typeset", title: TITLE, tex: errors.flatMap((error) => asArrays(error, writer)) }, ...notes]
    : [heading(TITLE), ...equations(errors.map((error) => asEquation(error, writer))), ...notes];
}
