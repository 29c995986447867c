import { type Exact, mul, ONE, ZERO } from "../algebra/exact.js";
import { type Ring, sum } from "../algebra/field.js";
import { binomial } from "../algebra/integers.js";
import { cached, range } from "../collections.js";
import { onMonomial } from "../scheme/formula.js";
import { planOf } from "../scheme/plan.js";
import type { Scheme } from "../scheme/scheme.js";
import { rowsOf } from "../scheme/solved-step.js";
import { among, type Value, withDerivative } from "../scheme/value.js";
import type { Branch, Tree } from "./trees.js";

/** How many of y, y', ... the scheme lets f depend on. */
export const slotsOf = (scheme: Scheme): number => (scheme.equation === "general" ? scheme.odeOrder : 1);

export const exactWeight = (tree: Tree, value: Value): Exact => mul(tree.scale, onMonomial(value, tree.order));

/** The B-series of one step: the weight of each tree in each value. */
export class TreeWeights<T> {
  /** Products formed so far, by which a caller bounds the work. */
  work = 0;
  private readonly weights = new Map<Tree, Map<string, T>>();
  private readonly fromProblem = new Map<Tree, Map<string, T>>();
  private readonly rows: Map<string, { value: Value; coefficient: T }[]>;
  private readonly isGiven: (value: Value) => boolean;

  constructor(
    private readonly scheme: Scheme,
    private readonly ring: Ring<T>,
    private readonly lift: (number: Exact) => T,
    /** The weights in the values that the step starts from. */
    private readonly given: (tree: Tree, value: Value) => Exact = exactWeight,
  ) {
    const { inputs, future } = planOf(scheme);
    this.isGiven = among([...inputs, ...future]);
    this.rows = new Map(
      rowsOf(scheme).map(({ defines, terms }) => [
        defines.name,
        terms.map(({ value, coefficient }) => ({ value, coefficient: lift(coefficient) })),
      ]),
    );
  }

  of(tree: Tree, value: Value): T {
    return cached(
      cached(this.weights, tree, () => new Map()),
      value.name,
      () => {
        if (this.isGiven(value)) return this.lift(this.given(tree, value));
        const row = this.rows.get(value.name);
        if (!row) return this.evaluate(tree, value);
        this.work += row.length;
        return sum(
          this.ring,
          row.map((term) => this.ring.mul(term.coefficient, this.of(tree, term.value))),
        );
      },
    );
  }

  /** computed - exact */
  defect(tree: Tree, value: Value): T {
    return this.ring.sub(this.of(tree, value), this.lift(exactWeight(tree, value)));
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

  private atStage(tree: Tree, value: Value): T {
    return value.derivative < this.scheme.odeOrder ? this.of(tree, value) : this.evaluate(tree, value);
  }

  /** In f a tree's weight is the product of its branches' weights. Total derivatives follow by Leibniz's rule. */
  private evaluate(tree: Tree, value: Value): T {
    const { ring } = this;
    if (tree.order < value.derivative) return ring.zero;
    return cached(
      cached(this.fromProblem, tree, () => new Map()),
      value.name,
      () => {
        const orders = range(value.derivative - this.scheme.odeOrder + 1);
        const product = tree.branches.reduce(
          (jet: T[], { slot, tree: child }) => {
            const factor = orders.map((k) =>
              child ? this.atStage(child, withDerivative(value, slot + k)) : this.lift([value.node, ONE][k] ?? ZERO),
            );
            this.work += orders.length ** 2;
            if (orders.length === 1) return [ring.mul(jet[0], factor[0])];
            return orders.map((k) =>
              sum(
                ring,
                range(k + 1).map((j) => ring.mul(ring.fromInteger(binomial(k, j)), ring.mul(jet[j], factor[k - j]))),
              ),
            );
          },
          orders.map((k) => (k === 0 ? ring.one : ring.zero)),
        );
        return product[orders.length - 1];
      },
    );
  }
}
