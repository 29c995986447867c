/** From a scheme to the source of its module. */
import { equals, isReal, ONE } from "../algebra/exact.js";
import { toText } from "../algebra/format.js";
import { workingOrder } from "../analysis/rounding.js";
import { failure } from "../errors.js";
import * as runtime from "../runtime/index.js";
import { INTERFACE_VERSION, type MethodModule } from "../runtime/method.js";
import type { Formula } from "../scheme/formula.js";
import { outputsOf } from "../scheme/plan.js";
import { argumentsOf, isFitted, type Scheme } from "../scheme/scheme.js";
import { shortNames } from "../scheme/short-names.js";
import { type Group, groupsOf, isRegular, rowsBehind, rowsOf } from "../scheme/solved-step.js";
import { among, namesOf, withDerivative } from "../scheme/value.js";
import { continuousCode, windowOf } from "./dense-output.js";
import { estimatorCode } from "./estimator.js";
import { fittedCode } from "./fitted-weights.js";
import { KernelWriter, Numbers, type Row } from "./kernel.js";
import { doubleOf, Layout } from "./layout.js";
import { predictionCode } from "./prediction.js";
import { block, comment, GENERATED_MARK, list, longList, quoted } from "./source-text.js";
import { transformCode } from "./transform.js";

export interface Emitted {
  readonly scheme: Scheme;
  /** The object that describes the method to the runtime. */
  readonly literal: string;
  /** The expression that makes the module from it. It is JavaScript as well as TypeScript. */
  readonly definition: string;
  /** The names in it that come from the runtime. */
  readonly imports: readonly (keyof typeof runtime)[];
  readonly numbers: Numbers;
}

type Kernel = (field: string, rows: readonly Row[], isCompensated?: boolean) => string[];

/** The scheme must have no free parameters. */
export function emit(scheme: Scheme, { hasTransform = true } = {}): Emitted {
  if (!isRegular(scheme)) throw failure("each step would have to invert η");
  const layout = new Layout(scheme);
  const numbers = new Numbers();
  const kernel: Kernel = (field, rows, isCompensated = false) =>
    new KernelWriter(layout, numbers).write(field, rows, isCompensated);
  // Named coefficients come first, so that the weights that equal them take their names.
  for (const [name, value] of scheme.coefficients) if (!isReal(value)) numbers.code(value, name);

  const { plan, knots } = layout;
  const groups = groupsOf(scheme).map((group) => ({ group, ...splitRows(scheme, group) }));
  const isFinal = among(
    groups.flatMap(({ group, rows }) => (group.iterated.length > 0 ? [] : rows)).map((row) => row.defines),
  );
  const results = [...outputsOf(scheme), ...knots, ...(plan.isSelfStarting ? [] : knotArguments(layout))];
  const code = [
    ...block(
      "groups: [",
      groups.flatMap(({ group, rows, derivativeRows }) =>
        block(
          "{",
          [
            `first: ${layout.of(group.evaluated[0])},`,
            `count: ${group.evaluated.length},`,
            `implicit: ${group.iterated.length > 0},`,
            ...kernel("rows", rows, group.iterated.length === 0),
            ...(derivativeRows.length > 0 ? kernel("derivativeRows", derivativeRows) : []),
            ...(hasTransform ? transformCode(scheme, group) : []),
          ],
          "},",
        ),
      ),
      "],",
    ),
    ...kernel(
      "finish",
      rowsBehind(scheme, results).filter(({ defines }) => !isFinal(defines)),
      true,
    ),
    ...predictionCode(layout),
    `knots: ${list(knots.map((value) => layout.of(value)))},`,
    ...(plan.isSelfStarting ? [...continuousCode(layout), ...estimatorCode(layout)] : [`window: ${windowOf(scheme)},`]),
    ...closingCode(layout, kernel),
    ...(isFitted(scheme) ? fittedCode(layout, numbers.fitted) : []),
  ];
  const { order, rounding } = workingOrder(scheme);
  const fields = [
    `version: ${INTERFACE_VERSION},`,
    `name: ${quoted(scheme.name)},`,
    `odeOrder: ${scheme.odeOrder},`,
    `equation: ${quoted(scheme.equation)},`,
    `order: ${order},`,
    ...(rounding && rounding.largestResidual > Number.EPSILON * 10
      ? [`residual: ${rounding.largestResidual.toPrecision(2)},`]
      : []),
    `advance: ${doubleOf(scheme.advance)},`,
    `reach: ${list(reachOf(layout))},`,
    ...longList(
      "slots",
      layout.slots.map(([name, ...rest]) => list([quoted(name), ...rest])),
    ),
    `sources: ${list(layout.sources)},`,
    ...code,
  ];
  const define = plan.isSelfStarting
    ? "defineOneStep"
    : scheme.closing.length > 0
      ? "defineBoundaryValue"
      : "defineMultistep";
  const literal = block("{", fields, "}").join("\n");
  return {
    scheme,
    literal,
    definition: `${define}(${literal})`,
    imports: isFitted(scheme) ? [define, "defineWeights"] : [define],
    numbers,
  };
}

/** Rows for y' are set apart where only an f that reads y' needs them. */
function splitRows(scheme: Scheme, { evaluated, rows }: Group): { rows: Formula[]; derivativeRows: Formula[] } {
  const isRead = among(rowsOf(scheme).flatMap((row) => row.terms.map((term) => term.value)));
  const isOptional = ({ defines }: Formula): boolean =>
    !isRead(defines) &&
    scheme.equation === "general" &&
    defines.derivative > 0 &&
    evaluated.every((value) => value.derivative === scheme.odeOrder);
  return { rows: rows.filter((row) => !isOptional(row)), derivativeRows: rows.filter(isOptional) };
}

/** Dense output needs f at each knot. Where the step does not evaluate it, the runtime does, from these values. */
function knotArguments(layout: Layout): Formula["defines"][] {
  const { scheme } = layout;
  const tops = layout.knots.map((knot) => withDerivative(knot, scheme.odeOrder));
  if (scheme.equation === "inverse") return tops;
  const needed = tops.filter((top) => !layout.has(top)).flatMap((top) => argumentsOf(scheme, top));
  const missing = needed.filter((value) => !layout.has(value));
  if (missing.length > 0) throw failure(`no formula gives ${namesOf(missing)}, which dense output needs`);
  return needed;
}

/** Back values lie inside the interval, since the run begins at the first of them. */
function reachOf(layout: Layout): [before: number, beyond: number] {
  const { inputs, evaluated, end } = layout.plan;
  const [known, stages] = [inputs, evaluated].map((values) => values.map((value) => layout.offset(value)));
  const last = layout.offset({ node: end }) + layout.scheme.closing.length;
  return [Math.max(0, Math.min(...known) - Math.min(...stages)), Math.max(0, Math.max(...stages) - last)];
}

function closingCode(layout: Layout, kernel: Kernel): string[] {
  const { scheme, plan } = layout;
  const { closing, odeOrder } = scheme;
  if (closing.length === 0) return [];
  const isOnGrid = [...plan.inputs, ...plan.future].every(
    (value) => Number.isInteger(layout.offset(value)) && [0, odeOrder].includes(value.derivative),
  );
  const isInOrder = closing.every(({ defines }, k) => defines.derivative === 0 && layout.offset(defines) === k + 2);
  const isClosed = plan.future.every((value) => layout.offset(value) <= closing.length + 1);
  if (
    !isOnGrid ||
    !isInOrder ||
    !isClosed ||
    !equals(scheme.advance, ONE) ||
    (odeOrder > 1 && scheme.equation !== "special")
  )
    throw failure("a boundary value method must hold only y and f at whole nodes, and close each future y in turn");
  const first = layout.scratch(closing.map(({ defines }) => `closing ${defines.name}`));
  return block(
    "closing: {",
    [
      `future: ${list(plan.future.map((value) => layout.of(value)))},`,
      `first: ${first},`,
      `count: ${closing.length},`,
      ...kernel(
        "rows",
        closing.map((formula, k) => ({ ...formula, slot: first + k })),
      ),
    ],
    "},",
  );
}

/** The comment that opens a generated file. */
export function headerOf(scheme: Scheme, notes: readonly string[]): string[] {
  const given = [...scheme.coefficients].filter(([, value]) => isReal(value));
  return [
    `${scheme.name}, ${GENERATED_MARK}. Do not edit it; change its derivation script.`,
    ...(scheme.source ? [`Source: ${quoted(scheme.source)}`] : []),
    ...notes,
    "Each row stands under its exact formula, in which y''(c) is h² y'' at x+ch.",
    "Its doubles are correctly rounded.",
    ...shortNames(scheme).legend,
    ...(given.length > 0 ? [given.map(([name, value]) => `${name} = ${toText(value)}`).join(", ")] : []),
  ].flatMap(comment);
}

/** The file. `specifier` names the runtime. */
export function moduleSource(
  { scheme, definition, imports }: Emitted,
  specifier: string,
  notes: readonly string[],
): string {
  return [
    ...headerOf(scheme, notes),
    `import { ${imports.join(", ")} } from ${quoted(specifier)};`,
    "",
    `export default /* @__PURE__ */ ${definition};`,
    "",
  ].join("\n");
}

/** Runs the emitted text itself. */
export const load = ({ definition, imports }: Emitted): MethodModule =>
  new Function(...imports, `return ${definition}`)(...imports.map((name) => runtime[name]));
