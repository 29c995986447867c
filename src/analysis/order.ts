import { add, type Exact, exact, isZero, sub, ZERO } from "../algebra/exact.js";
import { taylorSeries } from "../algebra/frequency.js";
import { factorial } from "../algebra/integers.js";
import { Rational } from "../algebra/rational.js";
import { Series } from "../algebra/series.js";
import { memoized, range, uniqueBy } from "../collections.js";
import { type Formula, leadingError, orderAndConstant } from "../scheme/formula.js";
import { outputsOf, planOf } from "../scheme/plan.js";
import { isFitted, isFromProblem, type Scheme } from "../scheme/scheme.js";
import { rowFor, rowsOf } from "../scheme/solved-step.js";
import { classicalScheme } from "../scheme/specialise.js";
import { type Value, valueAt } from "../scheme/value.js";
import { exactWeight, slotsOf, TreeWeights } from "./tree-weights.js";
import { type Branch, BY_X, Forest, type Tree, weightOf } from "./trees.js";
import { ErrorPropagation, rootMultiplicity } from "./zero-step.js";

export interface Order {
  readonly order: number;
  /** Otherwise the order is at least this. */
  readonly isExact: boolean;
  /** The first condition that fails: the sum for `tree` in the formula for `value`. */
  readonly failing?: { readonly tree: Tree; readonly value: Value; readonly actual: Exact; readonly required: Exact };
}

/** Products of weights after which the search stops: a few seconds. */
const MOST_WORK = 600_000;

/** The global order on general nonlinear problems. */
export const orderOf = memoized((scheme: Scheme): Order => proveOrder(scheme, false));
/** The global order on unforced linear problems with constant coefficients. */
export const linearOrderOf = memoized((scheme: Scheme): Order => proveOrder(scheme, true));

function proveOrder(scheme: Scheme, isLinear: boolean): Order {
  const { odeOrder } = scheme;
  const formulaOrder = (formula: Formula): number => orderAndConstant(formula, odeOrder).order ?? Infinity;
  // Nothing adds up in the range of steps where an inverse method works, so its formulas set its order.
  if (scheme.equation === "inverse")
    return { order: Math.max(0, Math.min(...scheme.formulas.map(formulaOrder))), isExact: true };
  const classical = classicalScheme(scheme);
  const byTheorem = isLinear && slotsOf(scheme) < odeOrder ? undefined : collocationOrder(classical);
  let result = byTheorem ?? orderByTrees(classical.linearTwin ?? classical, isLinear);
  const cap = (order: number, isExact: boolean): void => {
    if (order < result.order) result = { order: Math.max(order, 0), isExact };
  };
  if (isFitted(scheme))
    cap(fittedBound(scheme, result.order, isLinear), planOf(scheme).isSelfStarting || outputsOf(scheme).length === 1);
  if (scheme.formulas.some((formula) => formula.exponentialIn)) cap(odeOrder, true);
  // A closing formula is used once, so its error adds up one time fewer.
  for (const formula of scheme.closing) cap(formulaOrder(formula) + 1, false);
  return result;
}

/** Collocation at s nodes has the order of its quadrature rule (Guillou and Soulé; de Boor and Swartz). */
function collocationOrder(scheme: Scheme): Order | undefined {
  const { odeOrder } = scheme;
  const { isSelfStarting, end, origin } = planOf(scheme);
  const rows = rowsOf(scheme);
  const nodes = uniqueBy(
    rows.flatMap((row) => row.terms.map((term) => term.value)).filter((value) => isFromProblem(scheme, value)),
    (value) => value.name,
  );
  const quadrature = rowFor(scheme, valueAt(end, odeOrder - 1));
  const error = quadrature && leadingError(quadrature);
  const isCollocation =
    isSelfStarting &&
    isZero(origin) &&
    nodes.every((value) => value.derivative === odeOrder && value.label === undefined) &&
    rows.every((row) => (leadingError(row)?.power ?? Infinity) >= nodes.length + odeOrder);
  if (!isCollocation || !error || nodes.length === 0) return undefined;
  const order = error.power - odeOrder;
  const tree = { order: error.power, branches: range(order).map(() => BY_X), scale: Rational.of(factorial(order)) };
  const required = exactWeight(tree, quadrature.defines);
  return {
    order,
    isExact: true,
    failing: {
      tree,
      value: quadrature.defines,
      required,
      actual: sub(required, exact.mul(tree.scale, error.constant)),
    },
  };
}

/** Linear problems have only the tall trees. Otherwise a branch that is exact at every stage adds no condition. */
export function forestFor(scheme: Scheme, isLinear: boolean, isExact: (branch: Branch) => boolean): Forest {
  const keeps = (branch: Branch): boolean => (branch === BY_X ? !isLinear : isLinear || !isExact(branch));
  return new Forest({
    odeOrder: scheme.odeOrder,
    slots: slotsOf(scheme),
    keeps,
    mostBranches: isLinear ? 1 : Infinity,
  });
}

/** The branches without a power of h: f must be given the right y, y', ... as h -> 0. */
export const leadingBranches = (scheme: Scheme, forest: Forest): Branch[] =>
  range(slotsOf(scheme)).flatMap((slot) => range(slot + 1).map((order) => ({ slot, tree: forest.ofOrder(order)[0] })));

/**
 * A defect of order h^r that grows by h^-g leaves an error of order r - g. What does not grow settles into a steady
 * deviation of the inputs, which enters the trees above it.
 */
function orderByTrees(scheme: Scheme, isLinear: boolean): Order {
  const { inputs, sources, origin } = planOf(scheme);
  const deviations = new Map<Tree, Exact[]>();
  const place = (value: Value): number => inputs.findIndex(({ name }) => name === value.name);
  const weights = new TreeWeights(
    scheme,
    exact,
    (same) => same,
    (tree, value) => add(exactWeight(tree, value), deviations.get(tree)?.[place(value)] ?? ZERO),
  );
  const forest = forestFor(scheme, isLinear, (branch) => weights.holdsAtStages(branch, isZero));
  if (!leadingBranches(scheme, forest).every((branch) => weights.holdsAtStages(branch, isZero)))
    return { order: 0, isExact: true };

  const propagation = new ErrorPropagation(scheme);
  const parasitic = rootMultiplicity(scheme, false) ?? 1;
  const startingLoss = Math.max(slotsOf(scheme) - 2, 0) + (parasitic > 1 && parasitic < Infinity ? parasitic - 1 : 0);
  let best: { order: number; tree?: Tree; defect?: Exact[] } = { order: Infinity };
  // Exact starting values lack the steady deviation, so nothing is certain beyond its order.
  let certain = Infinity;
  for (let order = 0; order - propagation.index < Math.min(best.order, certain); order++) {
    for (const tree of forest.ofOrder(order)) {
      if (weights.work > MOST_WORK) return { order: Math.max(order - propagation.index, 0), isExact: false };
      const defect = sources.map((source) => weights.defect(tree, source));
      if (defect.every(isZero)) continue;
      const growth = propagation.growth(defect);
      if (growth > 0 && order - growth < best.order) best = { order: order - growth, tree, defect };
      if (growth === propagation.index && growth > 0) break;
      const deviation = propagation.steadyDeviation(defect);
      if (deviation.every(isZero)) continue;
      deviations.set(tree, deviation);
      weights.forget(tree);
      certain = Math.min(certain, order - startingLoss);
      if (order < best.order && !isZero(deviation[place(valueAt(origin, 0))])) best = { order, tree, defect };
    }
  }
  const { order, tree, defect } = best;
  if (order > certain || !tree || !defect) return { order: Math.max(certain, 0), isExact: false };
  const blamed = defect.findLastIndex((entry, i) => !isZero(entry) && !isFromProblem(scheme, sources[i]));
  if (blamed < 0 || tree.order < scheme.odeOrder) return { order: Math.max(order, 0), isExact: true };
  const actual = tableauSum(scheme, tree, sources[blamed]);
  return {
    order: Math.max(order, 0),
    isExact: true,
    failing: { tree, value: sources[blamed], actual, required: sub(actual, defect[blamed]) },
  };
}

/** The sum over b, a and c alone, as tables of order conditions print it: the weights of earlier y's are left out. */
function tableauSum(scheme: Scheme, tree: Tree, value: Value): Exact {
  const { odeOrder } = scheme;
  const isPowerOfC = ({ branches }: Tree): boolean => branches.every((branch) => (branch.tree?.order ?? 0) < odeOrder);
  const given = (inner: Tree, input: Value): Exact =>
    inner.order < odeOrder || (input.derivative >= odeOrder && isPowerOfC(inner)) ? exactWeight(inner, input) : ZERO;
  return new TreeWeights(scheme, exact, (same) => same, given).of(tree, value);
}

/** The order that the terms in v allow, up to the classical one: a defect v^j in a tree of order r counts as r + j. */
function fittedBound(scheme: Scheme, classical: number, isLinear: boolean): number {
  const { odeOrder } = scheme;
  const length = classical + odeOrder;
  const series = new Series(exact, length);
  const weights = new TreeWeights(scheme, series, (number) => series.of(taylorSeries(number, length)));
  const lowestPower = (defect: readonly Exact[], from: number): number =>
    range(length).find((j) => j >= from && !isZero(defect[j] ?? ZERO)) ?? Infinity;
  const isNegligible = (branch: Branch): boolean =>
    weights.holdsAtStages(branch, (defect) => lowestPower(defect, 0) + weightOf(branch) >= classical);
  const forest = forestFor(scheme, isLinear, isNegligible);
  let bound = classical;
  for (const branch of leadingBranches(scheme, forest)) {
    while (!weights.holdsAtStages(branch, (defect) => lowestPower(defect, 1) + weightOf(branch) >= bound)) bound--;
  }
  for (const tree of range(length - 1).flatMap((order) => forest.ofOrder(order))) {
    for (const output of outputsOf(scheme)) {
      bound = Math.min(bound, tree.order + lowestPower(weights.defect(tree, output), 1) - growthOf(scheme, output));
    }
  }
  return bound;
}

/** The most that a defect in an output can grow: by h^-growth. */
export const growthOf = (scheme: Scheme, output: Value): number =>
  planOf(scheme).isSelfStarting ? output.derivative + 1 : scheme.odeOrder;
