import { add, div, type Exact, exact, mul, ONE, ZERO } from "../algebra/exact.js";
import { product, type Ring, sum } from "../algebra/field.js";
import { binomial } from "../algebra/integers.js";
import { cached, range } from "../collections.js";
import { coefficientOf, type Formula, onMonomial } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import type { Scheme } from "../scheme/scheme.js";
import { rowsOf } from "../scheme/solved-step.js";
import { among, type Value, withDerivative } from "../scheme/value.js";
import type { Branch, Tree } from "./trees.js";

/** How many of y, y', ... the scheme lets f depend on. */
export const slotsOf = (scheme: Scheme): number => (scheme.equation === "general" ? scheme.odeOrder : 1);

/** `shift` moves the step away from the point of expansion. */
export const exactWeight = (tree: Tree, value: Value, shift = ZERO): Exact =>
  mul(tree.scale, onMonomial({ ...value, node: add(value.node, shift) }, tree.order));

export interface Expansion<T> {
  /** The weights in the values that the step starts from; by default the exact ones. */
  readonly given?: (tree: Tree, value: Value) => Exact;
  /** The point at which an evaluation takes f as h -> 0; by default 0, the solution. */
  readonly pointOf?: (evaluation: Value) => number;
  readonly shift?: Exact;
  /** For series in v: the terms from that power on, divided by it. */
  readonly lowered?: (series: T, power: number) => T;
}

interface Row<T> {
  readonly formula: Formula;
  readonly terms: readonly { readonly value: Value; readonly coefficient: T }[];
}

/** The B-series of one step: the weight of each tree in each value. */
export class TreeWeights<T> {
  /** Products formed so far. */
  work = 0;
  private readonly weights = new Map<Tree, Map<string, T>>();
  private readonly fromProblem = new Map<Tree, Map<string, T>>();
  private readonly rows: Map<string, Row<T>>;
  private readonly isGiven: (value: Value) => boolean;

  constructor(
    private readonly scheme: Scheme,
    private readonly ring: Ring<T>,
    private readonly lift: (number: Exact) => T,
    private readonly expansion: Expansion<T> = {},
  ) {
    const { inputs, future } = planOf(scheme);
    this.isGiven = among([...inputs, ...future]);
    this.rows = new Map(
      rowsOf(scheme).map((formula) => [
        formula.defines.name,
        { formula, terms: formula.terms.map(({ value, coefficient }) => ({ value, coefficient: lift(coefficient) })) },
      ]),
    );
  }

  of(tree: Tree, value: Value): T {
    const { given = exactWeight } = this.expansion;
    return cached(
      cached(this.weights, tree, () => new Map()),
      value.name,
      () => {
        if (this.isGiven(value)) return this.lift(given(tree, value));
        const row = this.rows.get(value.name);
        if (!row) return this.evaluate(tree, value);
        return this.ring.add(this.combined(tree, row.terms), this.inExponential(tree, row));
      },
    );
  }

  /** computed - exact */
  defect(tree: Tree, value: Value): T {
    return this.ring.sub(this.of(tree, value), this.lift(exactWeight(tree, value, this.expansion.shift)));
  }

  /** Call when the given weights of a tree have changed. */
  forget(tree: Tree): void {
    this.weights.delete(tree);
  }

  /** Whether a branch passes the test at every evaluation, given its defect there. If exact, it only repeats powers of c. */
  holdsAtStages({ slot, tree }: Branch, test: (defect: T) => boolean): boolean {
    return planOf(this.scheme).evaluated.every((value) =>
      range(value.derivative - this.scheme.odeOrder + 1).every((k) => {
        const argument = withDerivative(value, slot + k);
        return !tree || test(this.ring.sub(this.atStage(tree, argument), this.lift(exactWeight(tree, argument))));
      }),
    );
  }

  private combined(tree: Tree, terms: Row<T>["terms"]): T {
    this.work += terms.length;
    return sum(
      this.ring,
      terms.map((term) => this.ring.mul(term.coefficient, this.of(tree, term.value))),
    );
  }

  private atStage(tree: Tree, value: Value): T {
    const { vertex } = tree;
    if (value.derivative >= this.scheme.odeOrder) return this.evaluate(tree, value);
    const { lowered } = this.expansion;
    return vertex.kind === "excess" && lowered
      ? lowered(this.of(vertex.leaf, value), vertex.power)
      : this.of(tree, value);
  }

  /** a y exp(U/(a y)) holds a (U/a)^k y^(1-k) / k! for each k >= 2. Each branch comes either from U or from that y. */
  private inExponential({ vertex, branches }: Tree, { formula, terms }: Row<T>): T {
    const { ring } = this;
    const base = formula.exponentialIn;
    if (!base || vertex.kind !== "quotient" || vertex.slot !== base.derivative) return ring.zero;
    const a = coefficientOf(formula.terms, base);
    const exponent = terms.filter(({ value }) => value.derivative >= this.scheme.odeOrder);
    let byCount = [this.lift(a)];
    for (const tree of branches.flatMap((branch) => branch.tree ?? [])) {
      const [fromY, fromU] = [this.of(tree, base), ring.mul(this.combined(tree, exponent), this.lift(div(ONE, a)))];
      byCount = [...byCount, ring.zero].map((own, k, all) =>
        ring.add(ring.mul(own, fromY), ring.mul(all[k - 1] ?? ring.zero, fromU)),
      );
    }
    const slopes = (k: number): T[] => range(branches.length - k).map((j) => ring.fromInteger(1 - k - j));
    return sum(ring, byCount.map((weight, k) => product(ring, [weight, ...slopes(k)])).slice(2));
  }

  /** In f a tree's weight is the product of its branches' weights. Total derivatives follow by Leibniz's rule. */
  private evaluate(tree: Tree, value: Value): T {
    const { ring } = this;
    const { pointOf, shift = ZERO } = this.expansion;
    if (tree.vertex.kind !== "f" || tree.vertex.point !== (pointOf?.(value) ?? 0)) return ring.zero;
    return cached(
      cached(this.fromProblem, tree, () => new Map()),
      value.name,
      () => {
        const orders = range(value.derivative - this.scheme.odeOrder + 1);
        const ofX = (k: number): T => this.lift([add(value.node, shift), ONE][k] ?? ZERO);
        const jet = tree.branches.reduce(
          (partial: T[], { slot, tree: child }) => {
            const factor = orders.map((k) => (child ? this.atStage(child, withDerivative(value, slot + k)) : ofX(k)));
            this.work += orders.length ** 2;
            if (orders.length === 1) return [ring.mul(partial[0], factor[0])];
            return orders.map((k) =>
              sum(
                ring,
                range(k + 1).map((j) => product(ring, [ring.fromInteger(binomial(k, j)), partial[j], factor[k - j]])),
              ),
            );
          },
          orders.map((k) => (k === 0 ? ring.one : ring.zero)),
        );
        return jet[orders.length - 1];
      },
    );
  }
}

export const exactWeights = (scheme: Scheme, expansion?: Expansion<Exact>): TreeWeights<Exact> =>
  new TreeWeights(scheme, exact, (same) => same, expansion);
