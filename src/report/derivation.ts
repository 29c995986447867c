/** A method as a paper would present it. */
import { isReal, isZero, variable } from "../algebra/exact.js";
import { sumText, toText } from "../algebra/format.js";
import { dependsOnFrequency, taylorSeries } from "../algebra/frequency.js";
import { toNumber } from "../algebra/real.js";
import type { Analysis } from "../analysis/findings.js";
import { primed } from "../expression/ode.js";
import { range } from "../collections.js";
import { coefficientsOf, type ContinuousForm, elementaryText } from "../scheme/continuous.js";
import { type Formula, orderAndConstant } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import { allFormulas, isLone, parametersOf, type Scheme } from "../scheme/scheme.js";
import { freeStem, shortNames } from "../scheme/short-names.js";
import { blockOf } from "../scheme/solved-step.js";
import { assignmentText } from "../scheme/specialise.js";
import { isFromTableau, tableauOf } from "../scheme/tableau.js";
import type { Presentation } from "../snapshot/document.js";
import { asMethod, butcherBlocks } from "./butcher-array.js";
import { FormulaWriter } from "./formula-text.js";
import { blockMatrices, tableau } from "./matrices.js";
import { type Block, heading, paragraph } from "./page.js";
import { propertyBlocks } from "./properties.js";

export interface DerivationOptions extends Presentation {
  /** The highest power of v in the series of fitted coefficients. */
  readonly series?: number;
  /** Whether to add the matrices and the tableau. */
  readonly isTypeset?: boolean;
}

const DEFAULT_SERIES = 8;

export function equationText({ odeOrder, equation }: Pick<Scheme, "odeOrder" | "equation">): string {
  if (equation === "inverse") return `y = η(x, ${primed("y", odeOrder)})`;
  const state = range(equation === "special" ? 1 : odeOrder).map((d) => primed("y", d));
  return `${primed("y", odeOrder)} = f(x, ${state.join(", ")})`;
}

export function summaryText(scheme: Scheme): string {
  if (isLone(scheme)) return `Formulas for ${equationText(scheme)}.`;
  const kind =
    scheme.closing.length > 0 ? "A boundary value" : planOf(scheme).isSelfStarting ? "A self-starting" : "A multistep";
  const advance = toText(scheme.advance);
  const parameters = parametersOf(scheme);
  return [
    `${kind} method for ${equationText(scheme)}. A step advances by ${advance === "1" ? "" : `${advance} `}h.`,
    ...(parameters.length > 0 ? [`Free parameters: ${parameters.join(", ")}.`] : []),
    ...(scheme.member.size > 0 ? [`The default member has ${assignmentText(scheme.member)}.`] : []),
  ].join(" ");
}

export const equations = (list: readonly string[], isMethod = false): Block[] =>
  list.length > 0 ? [{ kind: "equations", equations: list, isMethod }] : [];

function continuousBlocks(scheme: Scheme, form: ContinuousForm, writer: FormulaWriter): Block[] {
  const stems = [freeStem(scheme, "alpha", "a"), freeStem(scheme, "beta", "b")];
  const counts = [0, 0];
  const names = form.weights.map(({ value }) => {
    const side = Number(value.derivative >= scheme.odeOrder);
    return `${stems[side]}${counts[side]++}`;
  });
  const functions = form.functions.map((elementary) => elementaryText(elementary).replace(/^1$/, ""));
  const weights = form.weights.map((weight, k) => {
    const summands = coefficientsOf(weight).map((coefficient, j) => ({ coefficient, factor: functions[j] }));
    return `${names[k]} = ${sumText(writer.combination(summands.filter(({ coefficient }) => !isZero(coefficient))))}`;
  });
  const terms = form.weights.map(({ value }, k) => ({ value, coefficient: variable(names[k]) }));
  return [
    heading(`Continuous scheme, in the basis ${form.basis}`),
    ...equations([`y[n+t] = ${writer.sum(terms)}`, ...weights, ...writer.definitions()]),
  ];
}

function constantsTable(scheme: Scheme, formulas: readonly Formula[], writer: FormulaWriter): Block[] {
  const rows = formulas.map((formula) => {
    const { order, constant } = orderAndConstant(formula, scheme.odeOrder);
    return [
      { maths: writer.value(formula.defines) },
      `${order ?? "exact"}`,
      constant ? { maths: writer.short(constant) } : "none",
      constant && isReal(constant) ? { maths: toNumber(constant).toExponential(4) } : "",
    ];
  });
  return [
    { kind: "table", header: ["Value", "Order", "Error constant", "Rounded"], rows },
    ...equations(writer.definitions()),
  ];
}

function seriesBlocks(scheme: Scheme, writer: FormulaWriter, highest: number): Block[] {
  // The weights of a continuous scheme may have poles at 0, which cancel in its formulas.
  const weights = allFormulas(scheme).flatMap((formula) => formula.terms.map((term) => term.coefficient));
  const aliases = [...writer.named].filter(([, value]) => weights.includes(value));
  const named = [...scheme.coefficients, ...aliases].filter(([, value]) => dependsOnFrequency([value]));
  const lines = named.map(([name, value]) => {
    const terms = taylorSeries(value, highest + 1).flatMap((coefficient, k) =>
      isZero(coefficient) ? [] : writer.combination([{ coefficient, factor: ["", "v"][k] ?? `v^${k}` }], "", Infinity),
    );
    return `${name} = ${sumText(terms)}`;
  });
  return lines.length > 0 ? [heading(`Series in v, up to v^${highest}`), ...equations(lines)] : [];
}

/** The formulas, with the names in them defined below. */
function formulaBlocks(scheme: Scheme, writer: FormulaWriter): Block[] {
  const written = (formulas: readonly Formula[]): string[] => formulas.map((formula) => writer.formula(formula));
  const nodes = shortNames(scheme).legend;
  const named = [...scheme.coefficients].map(([name, value]) => `${name} = ${writer.show(value)}`);
  const others = (title: string, formulas: readonly Formula[]): Block[] =>
    formulas.length > 0 ? [heading(title), ...equations([...written(formulas), ...writer.definitions()])] : [];
  return [
    heading("Formulas"),
    ...equations([...written(scheme.formulas), ...nodes, ...writer.definitions()], true),
    ...(named.length > 0 ? [heading("Coefficients"), ...equations(named, true)] : []),
    ...others("Embedded formula", scheme.embedded),
    ...others("Further formulas, which a step does not use", scheme.auxiliary),
    ...others("Closing formulas, for the last step", scheme.closing),
  ];
}

export function derivationBlocks(scheme: Scheme, analysis: Analysis, options: DerivationOptions = {}): Block[] {
  const writer = new FormulaWriter(scheme, options);
  const opening: Block[] = [
    { kind: "title", text: scheme.name },
    ...(scheme.source ? [paragraph(scheme.source)] : []),
    paragraph(summaryText(scheme)),
  ];
  const properties = propertyBlocks(analysis, scheme.odeOrder, !!options.frequency);
  const butcher = scheme.linearTwin ? undefined : tableauOf(scheme);
  const array = (): Block[] => (butcher ? [...butcherBlocks(butcher, writer), ...equations(writer.definitions())] : []);
  if (butcher && isFromTableau(scheme)) return [...opening, ...asMethod(butcher, array(), writer), ...properties];
  const block = blockOf(scheme) ?? [];
  const blocks: Block[] = [
    ...opening,
    ...(scheme.continuous ? continuousBlocks(scheme, scheme.continuous, writer) : []),
    ...formulaBlocks(scheme, writer),
    ...(options.frequency ? [] : seriesBlocks(scheme, writer, options.series ?? DEFAULT_SERIES)),
    heading("Error constants"),
    ...constantsTable(scheme, allFormulas(scheme), writer),
  ];
  if (block.some((row) => !scheme.formulas.includes(row)))
    blocks.push(
      heading("Solved block"),
      ...equations([...block.map((row) => writer.formula(row)), ...writer.definitions()]),
      heading("Error constants of the solved block"),
      ...constantsTable(scheme, block, writer),
    );
  const hasArray = butcher !== undefined && butcher.c.length > 1 && scheme.formulas.length > 1;
  if (options.isTypeset)
    blocks.push(
      ...blockMatrices(scheme, writer),
      ...(hasArray ? [] : tableau(scheme, writer)),
      ...equations(writer.definitions()),
    );
  return [...blocks, ...(hasArray ? array() : []), ...properties];
}
