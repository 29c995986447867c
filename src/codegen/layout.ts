import { equals, type Exact, isReal, sub } from "../algebra/exact.js";
import { isRational, Rational } from "../algebra/rational.js";
import { toDigits, toNumber } from "../algebra/real.js";
import { failure } from "../errors.js";
import type { Slot } from "../runtime/method.js";
import { type Plan, planOf } from "../scheme/plan.js";
import { isFromProblem, type Scheme } from "../scheme/scheme.js";
import { shortNames } from "../scheme/short-names.js";
import { groupsOf } from "../scheme/solved-step.js";
import { compareNodes, type Value } from "../scheme/value.js";

export function doubleOf(number: Exact): number {
  if (!isReal(number)) throw failure("a node may not depend on v");
  return toNumber(number);
}

/** Twice the digits of a double, so that what is computed from a node still rounds correctly. */
const NODE_DIGITS = 32;

/** A node as a fraction, which spares arithmetic in its number field. */
export const nearRational = (node: Exact): Exact =>
  isReal(node) && !isRational(node) ? Rational.fromDecimal(toDigits(node, NODE_DIGITS)) : node;

/** Where each value of a step lies in the runtime's array: inputs first, then each group's evaluations. */
export class Layout {
  readonly plan: Plan;
  readonly slots: Slot[] = [];
  readonly sources: number[];
  private readonly places = new Map<string, number>();

  constructor(readonly scheme: Scheme) {
    const { inputs, sources, future } = (this.plan = planOf(scheme));
    const isSummed = (value: Value): boolean => scheme.equation !== "inverse" && !isFromProblem(scheme, value);
    inputs.forEach((value) => this.add(value));
    inputs.filter(isSummed).forEach((value) => this.addRemainder(value));
    [...groupsOf(scheme).flatMap((group) => group.evaluated), ...scheme.unknowns, ...future].forEach((value) =>
      this.add(value),
    );
    this.sources = [
      ...sources.map((value) => this.of(value)),
      ...sources.filter(isSummed).map((value) => this.remainderOf(value) ?? this.addRemainder(value)),
    ];
  }

  /** The node counted from the start of the step. */
  offset({ node }: Pick<Value, "node">): number {
    return doubleOf(sub(node, this.plan.origin));
  }

  of(value: Value): number {
    const place = this.places.get(value.name);
    if (place === undefined) throw failure(`no formula gives ${value.name}`);
    return place;
  }

  has(value: Value): boolean {
    return this.places.has(value.name);
  }

  /** The slot for what rounding has dropped from a value that is carried on. */
  remainderOf(value: Value): number | undefined {
    return this.places.get(`remainder of ${value.name}`);
  }

  /** Appends scratch slots, and returns the first. */
  scratch(names: readonly string[]): number {
    return this.slots.push(...names.map((name): Slot => [name, -1, 0])) - names.length;
  }

  /** The y's at whole nodes within the step, and at its end. */
  get knots(): Value[] {
    const { origin, end, evaluated } = this.plan;
    const isWhole = (offset: Exact): boolean => isRational(offset) && offset.d === 1n && offset.n > 0n;
    return [...this.scheme.unknowns, ...evaluated]
      .filter(({ node, derivative, label }) => derivative === 0 && label === undefined && compareNodes(node, end) <= 0)
      .filter(({ node }) => equals(node, end) || isWhole(sub(node, origin)))
      .sort((a, b) => compareNodes(a.node, b.node));
  }

  private add(value: Value): void {
    if (this.has(value)) return;
    this.places.set(value.name, this.slots.length);
    this.slots.push([shortNames(this.scheme).name(value), value.derivative, this.offset(value)]);
  }

  private addRemainder(value: Value): number {
    const place = this.scratch([`remainder of ${shortNames(this.scheme).name(value)}`]);
    this.places.set(`remainder of ${value.name}`, place);
    return place;
  }
}
