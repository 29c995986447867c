/** First guesses for the implicit stages, by extrapolation from the last step. */
import { add, div, type Exact, ONE, sub, ZERO } from "../algebra/exact.js";
import { groupBy, range, uniqueBy } from "../collections.js";
import { groupsOf } from "../scheme/solved-step.js";
import type { Value } from "../scheme/value.js";
import { doubleOf, type Layout, nearRational } from "./layout.js";
import { block, cell, forEachComponent, wrapped } from "./source-text.js";

/** A higher degree magnifies what the last iteration left more than it gains. */
const MOST_POINTS = 8;

/** These factors scale small differences in a mere guess, so more digits would only lengthen the module. */
const guessDigits = (factor: Exact): number => Number(doubleOf(factor).toPrecision(11));

/** The latest known values of one derivative, with their nodes in the last step. Inputs have moved on already. */
function knownPoints(layout: Layout, derivative: number): { slot: number; node: number; place: Exact }[] {
  const { evaluated, inputs, isSelfStarting } = layout.plan;
  const advance = doubleOf(layout.scheme.advance);
  const located = (value: Value, shift: Exact): { value: Value; node: number; place: Exact } => {
    const place = add(sub(nearRational(value.node), layout.plan.origin), shift);
    return { value, node: doubleOf(place), place };
  };
  const points = [
    ...(isSelfStarting ? [] : inputs).map((value) => located(value, layout.scheme.advance)),
    ...evaluated.map((value) => located(value, ZERO)),
  ].filter(({ value }) => value.derivative === derivative);
  const plain = points.filter(({ value, node }) => value.label === undefined && node <= advance);
  return uniqueBy(plain.length > 0 ? plain : points, ({ node }) => node.toFixed(6))
    .sort((a, b) => b.node - a.node)
    .slice(0, MOST_POINTS)
    .map(({ value, ...where }) => ({ slot: layout.of(value), ...where }));
}

/** Newton's divided differences, then Horner's rule at each new node. */
function extrapolation(layout: Layout, derivative: number, targets: readonly Value[]): string[] {
  const points = knownPoints(layout, derivative);
  const minus = (node: number): string => (node < 0 ? `+ ${-node}` : `- ${node}`);
  const differences = range(points.length - 1).flatMap((level) =>
    range(points.length - 1 - level)
      .map((k) => points.length - 1 - k)
      .map(
        (j) =>
          `a${j} = (a${j} - a${j - 1}) * ${guessDigits(div(ONE, sub(points[j].place, points[j - level - 1].place)))};`,
      ),
  );
  const values = targets.flatMap((target) => {
    const horner = points.reduceRight(
      (inner, { node }, j) => (inner === "" ? `a${j}` : `a${j} + (t${layout.of(target)} ${minus(node)}) * (${inner})`),
      "",
    );
    return wrapped(`${cell(layout.of(target))} = ${horner};`);
  });
  return [
    ...(points.length > 1 ? targets : []).map(
      (value) => `const t${layout.of(value)} = offset + ratio * ${layout.offset(value)};`,
    ),
    ...forEachComponent([
      ...points.map(({ slot }, j) => `${j === 0 ? "const" : "let"} a${j} = ${cell(slot)};`),
      ...differences,
      ...values,
    ]),
  ];
}

export function predictionCode(layout: Layout): string[] {
  const iterated = groupsOf(layout.scheme).flatMap((group) => group.iterated);
  const lines = [...groupBy(iterated, (value) => value.derivative)].flatMap(([derivative, targets]) =>
    extrapolation(layout, derivative, targets),
  );
  const parameters = lines.some((line) => line.includes("ratio")) ? "v, n, offset, ratio" : "v, n";
  return lines.length === 0 ? [] : block(`predict(${parameters}) {`, lines, "},");
}
