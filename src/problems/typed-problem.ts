/** An initial value problem given as text, read at any precision. */
import { range } from "../collections.js";
import { badInput, within } from "../errors.js";
import type { Arithmetic } from "../expression/arithmetic.js";
import { type OdeSystem, parseOdeSystem, primed } from "../expression/ode.js";
import { parseExpression, splitList } from "../expression/parser.js";
import { compileFunction, evaluateConstant } from "../expression/typed-function.js";
import { type Equations, equationsFor, type State } from "../reference/equations.js";
import type { Scheme } from "../scheme/scheme.js";

export interface TypedProblem {
  readonly ode: readonly string[];
  /** As in "y = 1, y' = 1/2". By default the exact solution gives them. */
  readonly initial?: string;
  readonly from: string;
  readonly to: string;
  /** One for each equation: in their order, or named, as in "u = cos x". */
  readonly exact?: readonly string[];
}

export interface PosedProblem<T> {
  readonly system: OdeSystem;
  readonly equations: Equations<T>;
  readonly from: T;
  readonly to: T;
  readonly initial: State<T>;
  /** The state on the exact solution, with y'' too if the equation is an inverse one. */
  readonly exact?: (x: T) => State<T>;
  /** The unknowns themselves, out of the method's y. */
  readonly unknownsIn: (y: readonly T[]) => T[];
  readonly warnings: readonly string[];
}

/** Initial values that differ more from the exact solution are likely a slip. */
const AGREEMENT = 1e-9;

function readInitial<T>(text: string, system: OdeSystem, from: T, numbers: Arithmetic<T>): T[][] {
  const wanted = system.equations.flatMap(({ name, order }) => range(order).map((d) => primed(name, d)));
  const given = new Map<string, T>();
  for (const item of splitList(text)) {
    const [, head, point, value] = /^([^=(]+)(?:\((.*)\)\s*)?=([^=]+)$/.exec(item) ?? [];
    const tree = head && parseExpression(head).tree;
    if (!tree || tree.kind !== "symbol") throw badInput(`expected values such as y = 1, y' = 0.5, but found "${item}"`);
    const name = primed(tree.name, tree.primes);
    if (!wanted.includes(name)) throw badInput(`${name} is not among the values that are needed: ${wanted.join(", ")}`);
    if (given.has(name)) throw badInput(`${name} is given twice`);
    if (point !== undefined && numbers.toNumber(evaluateConstant(point, numbers)) !== numbers.toNumber(from))
      throw badInput(`${item} is not at the start of the interval`);
    given.set(name, evaluateConstant(value, numbers));
  }
  const missing = wanted.filter((name) => !given.has(name));
  if (missing.length > 0) throw badInput(`no value is given for ${missing.join(", ")}`);
  return system.equations.map(({ name, order }) => range(order).map((d) => given.get(primed(name, d)) as T));
}

function readSolution<T>(texts: readonly string[], system: OdeSystem, numbers: Arithmetic<T>): (x: T) => T[][] {
  const { equations } = system;
  if (texts.length !== equations.length)
    throw badInput(`give one for each of the ${equations.length} equations, not ${texts.length}`);
  const named = texts.map((text, k) => {
    const [, name = equations[k].name, body = text] = /^\s*([^=(\s]+)\s*(?:\(\w\)\s*)?=(.*)$/s.exec(text) ?? [];
    return { name, body };
  });
  const functions = equations.map(({ name }) => {
    const found = named.find((entry) => entry.name === name);
    if (!found) throw badInput(`none is given for ${name}`);
    return compileFunction(found.body, numbers);
  });
  return (x) => functions.map((compiled, i) => compiled(x, equations[i].order + 1));
}

export function pose<T>(problem: TypedProblem, scheme: Scheme, numbers: Arithmetic<T>): PosedProblem<T> {
  const system = within("the equation", () => parseOdeSystem(problem.ode));
  const equations = equationsFor(system, scheme, numbers);
  const [from, to] = (["from", "to"] as const).map((end) => within(end, () => evaluateConstant(problem[end], numbers)));
  const { exact: exactTexts = [], initial: initialText } = problem;
  const solution =
    exactTexts.length > 0 ? within("the exact solution", () => readSolution(exactTexts, system, numbers)) : undefined;
  const given =
    initialText === undefined
      ? solution?.(from)
      : within("the initial values", () => readInitial(initialText, system, from, numbers));
  if (!given) throw badInput("give the initial values, or an exact solution to take them from");
  const asState = (byEquation: readonly (readonly T[])[], count: number): State<T> =>
    range(count).map((d) =>
      equations.components.map(({ equation, derivative }) => byEquation[equation][derivative + d]),
    );
  const warnings = system.equations.flatMap(({ name, order }, i) =>
    range(solution ? order : 0).flatMap((d) => {
      const [start, exact] = [given[i][d], solution?.(from)[i][d] ?? numbers.zero].map(numbers.toNumber);
      const agrees = Math.abs(start - exact) <= AGREEMENT * (1 + Math.abs(start));
      return agrees ? [] : [`${primed(name, d)} starts at ${start}, but the exact solution starts it at ${exact}.`];
    }),
  );
  return {
    system,
    equations,
    from,
    to,
    initial: asState(given, equations.order),
    exact: solution && ((x): State<T> => asState(solution(x), equations.order + Number(system.isInverse))),
    unknownsIn: (y) => y.filter((_, k) => equations.components[k].derivative === 0),
    warnings,
  };
}
