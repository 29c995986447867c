import { factorial } from "../algebra/integers.js";
import { range } from "../collections.js";
import { badInput } from "../errors.js";
import type { Arithmetic } from "./arithmetic.js";
import { DERIVED_NAMES } from "./derived-functions.js";
import { type Dialect, parseExpression } from "./parser.js";
import { findAll, FUNCTION_NAMES, type Parsed } from "./syntax.js";
import { TaylorMode } from "./taylor.js";
import { errorAt } from "./tokens.js";

/** Names for the independent variable. A text may use any one of them. */
export const INDEPENDENT_NAMES = ["x", "t", "r"];

/** Reads "xy" as x y and "sinx" as sin x, where the whole run is not itself a name. */
export function knowing(names: readonly string[]): Dialect {
  const known = [...names, ...FUNCTION_NAMES, ...DERIVED_NAMES, "sgn", "ln", "pi", "e"].sort(
    (a, b) => b.length - a.length,
  );
  const splitName = (name: string): string[] => {
    const parts: string[] = [];
    for (let rest = name; rest !== ""; rest = rest.slice(parts[parts.length - 1].length)) {
      const part = known.find((candidate) => rest.startsWith(candidate));
      if (part === undefined) return [name];
      parts.push(part);
    }
    return parts;
  };
  return { splitName };
}

/** The one independent variable that the expressions use, among the candidates. */
export function independentVariable(expressions: readonly Parsed[], candidates: readonly string[]): string | undefined {
  const uses = expressions.flatMap(({ source, tree }) =>
    findAll(tree, "symbol")
      .filter(({ name }) => candidates.includes(name))
      .map((symbol) => ({ source, ...symbol })),
  );
  const other = uses.find((use) => use.name !== uses[0].name);
  if (other)
    throw errorAt(other.source, other.at, `${uses[0].name} and ${other.name} cannot both be the independent variable`);
  return uses.at(0)?.name;
}

/** A function of one variable, typed as text: its value and first `count - 1` derivatives at a point. */
export function compileFunction<T>(text: string, numbers: Arithmetic<T>): (x: T, count?: number) => T[] {
  const parsed = parseExpression(text, knowing(INDEPENDENT_NAMES));
  const variable = independentVariable([parsed], INDEPENDENT_NAMES);
  const mode = new TaylorMode(numbers);
  const point = [numbers.zero, numbers.one];
  const jet = mode.compile(parsed, ({ name, primes }) =>
    name === variable && primes === 0 ? (k): T => point[k] ?? numbers.zero : undefined,
  );
  return (x, count = 1) => {
    point[0] = x;
    mode.reset();
    return range(count).map((k) => numbers.mul(jet(k), numbers.fromInteger(factorial(k))));
  };
}

/** A number typed as an expression, such as "pi/8". */
export function evaluateConstant<T>(text: string, numbers: Arithmetic<T>): T {
  const value = new TaylorMode(numbers).compile(parseExpression(text, knowing([])), () => undefined)(0);
  if (Number.isNaN(numbers.magnitude(value))) throw badInput(`${text} is not a finite number`);
  return value;
}
