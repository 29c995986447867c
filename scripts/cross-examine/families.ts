/** Random methods of every shape that a user can type. A new shape is one more entry in `FAMILIES`. */
import Fraction from "fraction.js";
import { at, keyOf, type PlainMethod, type Point, type Rule, type Summand, upTo } from "./plain-method.js";
import { Dice, fittedRule, gathered, polynomialProduct, randomFactors, rootsAtOne } from "./random-rules.js";

type Shape = Omit<PlainMethod, "family">;

const odeOrder = (dice: Dice): number => dice.pick([1, 1, 2, 2, 2, 2, 3, 4]);
const points = (nodes: readonly (number | Fraction)[], d: number, label?: string): Point[] =>
  nodes.map((node) => at(node, d, label));
/** The last few whole nodes. */
const latest = (count: number, last: number): number[] => upTo(count, last - count + 1);
const whole = (point: Point, weight = 1): Summand => ({ point, weight: new Fraction(weight) });

/** The right side of ρ(E) y^(d) = ..., solved for the node 1. */
const history = (rho: readonly number[], d: number): Summand[] =>
  rho.slice(0, -1).map((c, k) => whole(at(k - rho.length + 2, d), -c));

/** y' and above by a recurrence of their own, by integrating the next derivative, or from differences of y. */
function derivativeRule(dice: Dice, m: number, d: number, slopes: (count: number) => Point[]): Rule {
  const count = dice.pick([1, 2, 2, 3, 4]);
  const kind = dice.pick(["own", "own", "next", "differences", "differences"]);
  if (kind === "differences") {
    const values = points(latest(dice.pick([m, m, m + 1, d + 1]), 1), 0);
    return fittedRule(dice, at(1, d), [...values, ...(values.length >= m && dice.chance(0.7) ? slopes(count) : [])]);
  }
  const factors = dice.chance(0.3) ? randomFactors(dice, 1) : [];
  if (kind === "next" && d + 1 < m)
    return fittedRule(
      dice,
      at(1, d),
      points(latest(count, 0), d + 1),
      history(polynomialProduct([[-1, 1], ...factors]), d),
    );
  return fittedRule(dice, at(1, d), slopes(count), history(polynomialProduct([...rootsAtOne(m - d), ...factors]), d));
}

function multistep(dice: Dice, m = odeOrder(dice), last = dice.pick([0, 1])): Shape {
  const hasTotals = dice.chance(0.15);
  const isGeneral = m === 1 || dice.chance(0.6);
  const slopes = (count: number): Point[] => [
    ...points(latest(count, last), m),
    ...(hasTotals ? points(latest(dice.pick([1, 2]), last), m + dice.pick([1, 1, 2])) : []),
  ];
  const rho = polynomialProduct([...rootsAtOne(m), ...randomFactors(dice)]);
  const count = dice.chance(0.5) ? Math.max(rho.length - 2 + 2 * last, 1) : dice.pick([1, 2, 3, 4]);
  const main = fittedRule(dice, at(1, 0), slopes(count), history(rho, 0));
  const others = isGeneral || hasTotals ? upTo(m - 1, 1).map((d) => derivativeRule(dice, m, d, slopes)) : [];
  return { m, isGeneral, advance: 1, rules: [dice.chance(0.15) ? timesFactor(dice, main) : main, ...others] };
}

/** The rule plus a multiple of itself a step before, so that both sides share a root. */
function timesFactor(dice: Dice, { defines, sum }: Rule): Rule {
  const factor = dice.pick([1, 1, 0.5, -0.5, -1]);
  const earlier = [...sum, whole(defines, -1)].map(({ point, weight }) => ({
    point: { ...point, node: point.node.sub(1) },
    weight: weight.mul(factor),
  }));
  return { defines, sum: gathered([...sum, ...earlier]) };
}

/** PECE, or PEC, which carries f at the predicted values. */
function predicted(dice: Dice): Shape {
  const corrector = multistep(dice, odeOrder(dice), 1);
  const { m } = corrector;
  const stored = dice.chance(0.4) ? "p" : undefined;
  const predictors = corrector.rules.map(({ defines: { d } }) =>
    fittedRule(dice, at(1, d, "p"), [
      ...(d > 0 && dice.chance(0.5)
        ? upTo(m - d, d).map((k) => at(0, k))
        : points(latest(dice.pick([m, m, m + 1]), 0), 0)),
      ...points(latest(dice.pick([0, 1, 2, 3]), 0), m, stored),
    ]),
  );
  const relabelled = (point: Point): Point =>
    point.d < m ? point : { ...point, label: point.node.equals(1) ? "p" : stored };
  const rules = corrector.rules.map(({ defines, sum }) => ({
    defines,
    sum: sum.map((summand) => ({ ...summand, point: relabelled(summand.point) })),
  }));
  return { ...corrector, rules: [...predictors, ...rules] };
}

const NODES = ["0", "1/4", "1/3", "1/2", "1/2", "2/3", "3/4", "1", "1"];

/** Runge-Kutta and Nyström methods, or with back values in place of derivatives, hybrid ones. */
function staged(dice: Dice): Shape {
  const m = odeOrder(dice);
  const [isGeneral, isHybrid, isImplicit] = [m === 1 || dice.chance(0.5), dice.chance(0.35), dice.chance(0.4)];
  const first = upTo(dice.pick([1, 2, 2, 3])).map(() => new Fraction(dice.pick(NODES)));
  const nodes = dice.chance(0.4) ? [first[0], new Fraction(isHybrid ? 0 : 1).sub(first[0]), ...first.slice(2)] : first;
  const slopes = nodes.map((node, i) => at(node, m, `s${i}`));
  const known = isHybrid ? points(latest(dice.pick([0, 1, 2]), 0), m) : dice.chance(0.5) ? [at(0, m)] : [];
  const start = (d: number): Point[] =>
    isHybrid ? points(latest(m, 0), 0) : upTo(m - d, d).map((derivative) => at(0, derivative));
  const stages = slopes.flatMap((slope, i) =>
    upTo(isGeneral ? m : 1).map((d) =>
      fittedRule(dice, { ...slope, d }, [...start(d), ...known, ...slopes.slice(0, isImplicit ? undefined : i)]),
    ),
  );
  const weighted = dice.chance(0.25) && slopes.length > 1 ? slopes.slice(1) : slopes;
  const results = upTo(isHybrid && !(isGeneral && known.length > 0) ? 1 : m).map((d) =>
    fittedRule(dice, at(1, d), [...start(d), ...known, ...weighted]),
  );
  return { m, isGeneral, advance: 1, rules: [...stages, ...results] };
}

/** Drifts and kicks for y'' = f(x, y), in a palindrome or not. */
function splitting(dice: Dice): Shape {
  const sizes = (count: number, isPalindrome: boolean): Fraction[] => {
    const drawn = upTo(count).map(() => dice.weight().abs());
    const all = isPalindrome ? drawn.map((_, k) => drawn[Math.min(k, count - 1 - k)]) : drawn;
    return all.map((size) => size.div(all.reduce((a, b) => a.add(b))));
  };
  const count = dice.pick([1, 2, 3]);
  const [kicks, drifts] = [sizes(count, dice.chance(0.8)), sizes(count + 1, dice.chance(0.8))];
  let [y, slope] = [at(0, 0), at(0, 1)];
  const rules = drifts.flatMap((drift, k): Rule[] => {
    const sum = [whole(y), { point: slope, weight: drift }];
    y = at(y.node.add(drift), 0, k < count ? `d${k}` : undefined);
    if (k === count) return [{ defines: y, sum }];
    const kicked = [whole(slope), { point: { ...y, d: 2 }, weight: kicks[k] }];
    slope = k + 1 < count ? at(y.node, 1, `k${k}`) : at(1, 1);
    return [
      { defines: y, sum },
      { defines: slope, sum: kicked },
    ];
  });
  return { m: 2, isGeneral: false, advance: 1, rules };
}

/** Several new points at once, from one back value with its derivatives, or from several. */
function block(dice: Dice): Shape {
  const m = dice.pick([1, 1, 2, 2, 2, 3]);
  const [advance, isGeneral, isSelfStarting] = [dice.pick([2, 2, 3]), m === 1 || dice.chance(0.5), dice.chance(0.4)];
  const back = isSelfStarting ? 1 : dice.pick([m, m, m + 1]);
  const [isImplicit, isChained] = [dice.chance(0.6), dice.chance(0.5)];
  const depth = isSelfStarting ? 1 : dice.pick([1, 2]);
  const rules = upTo(advance, 1).flatMap((node) =>
    upTo(isGeneral || isSelfStarting ? m : 1).map((d) => {
      const from = isChained ? node - 1 : 0;
      const start = isSelfStarting ? upTo(m - d, d).map((k) => at(from, k)) : points(latest(back, from), 0);
      const last = isImplicit ? dice.pick([node, advance, advance]) : node - 1;
      return fittedRule(dice, at(node, d), [
        ...start,
        ...points(latest(last + depth, last).slice(dice.pick([0, 0, 0, -3])), m),
      ]);
    }),
  );
  return { m, isGeneral, advance, rules };
}

/** Odd derivatives live between the nodes of y. */
function staggered(dice: Dice): Shape {
  const m = dice.pick([2, 2, 2, 3, 4]);
  const newest = (d: number): Fraction => new Fraction(d === m ? 0 : d % 2 === 0 ? 1 : "1/2");
  const rules = upTo(m)
    .reverse()
    .map((d) => {
      const next = upTo(dice.pick([1, 1, 1, 2, 3])).map((k) => newest(d + 1).sub(k));
      return fittedRule(dice, at(newest(d), d), points(next, d + 1), [whole(at(newest(d).sub(1), d))], 0);
    });
  return { m, isGeneral: false, advance: 1, rules };
}

function boundaryValue(dice: Dice): Shape {
  const m = dice.pick([1, 1, 2]);
  const ahead = dice.pick([1, 1, 2]);
  const outer = upTo(dice.pick([ahead, ahead, ahead, 0, 1, 2])).map(() =>
    dice.pick([
      [-2, 1],
      [2, 1],
      [3, 1],
      [4, 1],
      [1, 1],
    ]),
  );
  const rho = polynomialProduct([...rootsAtOne(m), ...outer, ...(dice.chance(0.3) ? randomFactors(dice, 1) : [])]);
  const last = 1 + Math.min(outer.length, ahead);
  const pivot = rho[rho.length - last];
  const others = rho.map((c, k) => ({
    point: at(k - rho.length + 1 + last, 0),
    weight: new Fraction(-c).div(pivot || 1),
  }));
  const slopes = points(latest(dice.pick([1, 2, 3, 4]), dice.pick([1, 1 + ahead, 1 + ahead])), m);
  const main = fittedRule(
    dice,
    at(1, 0),
    slopes,
    others.filter(({ point }) => !point.node.equals(1)),
  );
  const closing = upTo(ahead, 2).map((node) =>
    fittedRule(dice, at(node, 0), [
      ...points(latest(dice.pick([m, m, m + 1]), node - 1), 0),
      ...points(latest(dice.pick([1, 2, 3]), node), m),
    ]),
  );
  return { m, isGeneral: m === 1, advance: 1, rules: [main], closing };
}

const FAMILIES: Readonly<Record<string, (dice: Dice) => Shape>> = {
  multistep: (dice) => multistep(dice),
  predicted,
  staged,
  splitting,
  block,
  staggered,
  boundaryValue,
};
const SHARES = { multistep: 6, predicted: 3, staged: 5, splitting: 1, block: 3, staggered: 1, boundaryValue: 2 };

/** Each takes one rule of a method, and may leave it as it is. */
const CHANGES: Readonly<Record<string, (dice: Dice, rule: Rule, method: Shape) => Rule>> = {
  misprint(dice, rule) {
    const wrong = dice.pick(rule.sum);
    return { ...rule, sum: gathered([...rule.sum, { ...wrong, weight: wrong.weight.mul(dice.pick([1, -0.5])) }]) };
  },
  fitted(dice, rule, { m, advance }) {
    const power = dice.pick([1, 2, 2, 3, 4]);
    const [first, own] = [dice.pick(rule.sum), dice.pick(rule.sum)].map(({ point }) => point);
    // This value may be one that the classical limit does not hold.
    const second = dice.chance(0.5) ? own : { ...first, node: first.node.sub(advance) };
    const weight = dice.weight();
    const pair = dice.chance(0.5) && first.d === second.d ? [{ point: second, weight: weight.neg(), power }] : [];
    const least = first.d < m && pair.length === 0 ? m + power : power;
    return { ...rule, sum: gathered([...rule.sum, { point: first, weight, power: least }, ...pair]) };
  },
  exponential(dice, rule, { m, rules, closing }) {
    const isNew = (point: Point): boolean => rules.some(({ defines }) => keyOf(defines) === keyOf(point));
    const states = rule.sum.filter(({ point }) => point.d < m);
    const bases = states.filter(({ point }) => point.d === rule.defines.d);
    const isPossible = !closing && states.length < rule.sum.length && !states.some(({ point }) => isNew(point));
    return isPossible ? { ...rule, base: dice.chance(0.7) ? bases.at(-1) : dice.pick(bases) } : rule;
  },
};

export function randomMethod(seed: number): PlainMethod {
  const dice = new Dice(seed);
  const family = dice.pick(Object.entries(SHARES).flatMap(([name, share]) => upTo(share).map(() => name)));
  const shape = FAMILIES[family](dice);
  const change = dice.pick(["misprint", "fitted", "exponential", "exponential", ...upTo(6).map(() => "")]);
  if (!change) return { ...shape, family };
  const chosen = dice.pick(shape.rules);
  const rules = shape.rules.map((rule) => (rule === chosen ? CHANGES[change](dice, rule, shape) : rule));
  return { ...shape, rules, family: `${family}, ${change}` };
}
