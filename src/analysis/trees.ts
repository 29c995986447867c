/** Rooted trees for y^(m) = f(x, y, y', ...): Butcher's for m = 1 and Nyström's for m = 2. */
import { factorial } from "../algebra/integers.js";
import { Rational } from "../algebra/rational.js";
import { cached, groupBy, range } from "../collections.js";

/** f with one derivative for each branch, or for an order below m the leaf y^(order). */
export interface Tree {
  /** The power of h that it carries in the series of y. */
  readonly order: number;
  readonly branches: readonly Branch[];
  /** In the exact solution at x_n + c h its weight is scale · c^order / order! */
  readonly scale: Rational;
}

/** A derivative of f by y^(slot), applied to a tree; or without a tree, a derivative by x. */
export interface Branch {
  readonly slot: number;
  readonly tree?: Tree;
}

export const BY_X: Branch = { slot: 0 };

/** The power of h that a branch adds. */
export const weightOf = ({ slot, tree }: Branch): number => (tree ? tree.order - slot : 1);

export interface ForestRules {
  readonly odeOrder: number;
  /** How many of y, y', ... f depends on. */
  readonly slots: number;
  /** Leaves out branches that would only repeat a condition. */
  readonly keeps: (branch: Branch) => boolean;
  readonly mostBranches?: number;
}

/** Grows trees order by order. */
export class Forest {
  private readonly trees = new Map<number, Tree[]>();
  private readonly branches = new Map<number, Branch[]>();

  constructor(private readonly rules: ForestRules) {}

  ofOrder(order: number): Tree[] {
    return cached(this.trees, order, () => {
      const weight = order - this.rules.odeOrder;
      if (weight < 0) return [{ order, branches: [], scale: Rational.ONE }];
      const candidates = range(weight).flatMap((k) => this.ofWeight(k + 1));
      return [...multisets(candidates, 0, weight, this.rules.mostBranches ?? Infinity)].map((branches) => ({
        order,
        branches,
        scale: branches.reduce(
          (scale, branch) =>
            scale.mul(branch.tree?.scale ?? Rational.ONE).div(Rational.of(factorial(weightOf(branch)))),
          Rational.of(factorial(weight)),
        ),
      }));
    });
  }

  private ofWeight(weight: number): Branch[] {
    return cached(this.branches, weight, () => {
      const grown = range(this.rules.slots).flatMap((slot) =>
        this.ofOrder(weight + slot).map((tree) => ({ slot, tree })),
      );
      return [...(weight === 1 ? [BY_X] : []), ...grown].filter(this.rules.keeps);
    });
  }
}

/** The candidates must come in order of weight. */
function* multisets(candidates: readonly Branch[], from: number, weight: number, room: number): Generator<Branch[]> {
  if (weight === 0) yield [];
  for (let i = from; room > 0 && i < candidates.length && weightOf(candidates[i]) <= weight; i++) {
    const rest = weight - weightOf(candidates[i]);
    if (rest > 0 && rest < weightOf(candidates[i])) continue;
    for (const others of multisets(candidates, i, rest, room - 1)) yield [candidates[i], ...others];
  }
}

/** All trees of an autonomous equation. */
export const fullForest = (odeOrder: number, slots: number): Forest =>
  new Forest({ odeOrder, slots, keeps: (branch) => branch !== BY_X });

/** The number of ways to permute like branches. */
export function symmetryOf(tree: Tree): bigint {
  return [...groupBy(tree.branches, (branch) => branch)].reduce(
    (count, [branch, like]) =>
      count * factorial(like.length) * (branch.tree ? symmetryOf(branch.tree) : 1n) ** BigInt(like.length),
    1n,
  );
}

const isAbscissa = (branch: Branch, odeOrder: number): boolean => !branch.tree || branch.tree.order < odeOrder;
const raised = (text: string, exponent: number): string => (exponent === 1 ? text : `${text}^${exponent}`);

/** The elementary weight with entrywise products, as in b(c A(e)). A' holds the weights of y'. */
export function treeText(tree: Tree, odeOrder: number, head = "b"): string {
  const abscissae = tree.branches.filter((branch) => isAbscissa(branch, odeOrder));
  const power = abscissae.reduce((total, branch) => total + weightOf(branch), 0);
  const inner = [
    ...groupBy(
      tree.branches.filter((branch) => !abscissae.includes(branch)),
      (branch) => branch,
    ),
  ].flatMap(([{ slot, tree: child }, like]) =>
    child ? [raised(treeText(child, odeOrder, `A${"'".repeat(slot)}`), like.length)] : [],
  );
  return `${head}(${[...(power > 0 ? [raised("c", power)] : []), ...inner].join(" ") || "e"})`;
}

const INDEX_LETTERS = "ijklmnpqrstuvw";

/** The same as a sum over all indices, as in Σ b_i c_i a_ij. */
export function treeSumText(tree: Tree, odeOrder: number): string {
  let used = 0;
  const factors = ({ branches }: Tree, index: string): string[] => {
    const power = branches.reduce((total, branch) => total + (isAbscissa(branch, odeOrder) ? weightOf(branch) : 0), 0);
    const inner = branches.flatMap((branch) => {
      if (!branch.tree || isAbscissa(branch, odeOrder)) return [];
      const next = INDEX_LETTERS[++used] ?? `i${used}`;
      return [`a${"'".repeat(branch.slot)}_${index}${next}`, ...factors(branch.tree, next)];
    });
    return [...(power > 0 ? [raised(`c_${index}`, power)] : []), ...inner];
  };
  return ["Σ b_i", ...factors(tree, "i")].join(" ");
}
