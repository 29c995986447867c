/** From typed equations to a scheme. An equation without y or f defines a name that the others use. */
import { type Exact, variable } from "../algebra/exact.js";
import { cached } from "../collections.js";
import { badInput, within } from "../errors.js";
import { evaluateExact, harmonicsFor, type Scope } from "../expression/exact-value.js";
import { parseFormula } from "../expression/formula.js";
import { findAll, type Parsed } from "../expression/syntax.js";
import { assemble } from "../scheme/assemble.js";
import type { Scheme } from "../scheme/scheme.js";
import { readFormulas } from "../scheme/typed-formulas.js";

export interface TypedEquation {
  readonly text: string;
  /** As in "line 3", for error messages. */
  readonly place?: string;
}

export interface ReadOptions {
  /** By default it follows from the powers of h. */
  readonly odeOrder?: number;
  /** Whether the formulas are those of an inverse method, for y = η(x, y''). */
  readonly inverse?: boolean;
}

export interface TypedMethod {
  readonly scheme: Scheme;
  /** The equation behind each formula. */
  readonly sources: readonly TypedEquation[];
  /** Why the formulas make no step. */
  readonly obstacle?: string;
}

const DIFFERENCE_OPERATORS = ["nabla", "Delta", "delta"];

function scopeOf(definitions: ReadonlyMap<string, Parsed>, all: readonly Parsed[]): Scope {
  const values = new Map<string, Exact>();
  const pending = new Set<string>();
  const symbol = (name: string): Exact => {
    const definition = definitions.get(name);
    if (!definition && DIFFERENCE_OPERATORS.includes(name))
      throw badInput(`${name} is taken for a difference operator, which is not supported; write the differences out`);
    if (!definition) return variable(name);
    return cached(values, name, () => {
      if (pending.has(name)) throw badInput(`${name} is defined in terms of itself`);
      pending.add(name);
      return evaluateExact(definition, scope);
    });
  };
  const scope = { symbol, harmonics: harmonicsFor(all) };
  return scope;
}

export function readMethod(equations: readonly TypedEquation[], { odeOrder, inverse }: ReadOptions): TypedMethod {
  const definitions = new Map<string, Parsed>();
  const parsed = equations.map(({ text, place }) =>
    place ? within(place, () => parseFormula(text)) : parseFormula(text),
  );
  const sources = equations.filter((_, k) => {
    const [{ tree: left }, right] = parsed[k];
    if (left.kind !== "symbol" || findAll(right.tree, "value").length > 0) return true;
    if (definitions.has(left.name)) throw badInput(`${left.name} is defined twice`);
    definitions.set(left.name, right);
    return false;
  });
  if (sources.length === 0) throw badInput("there is no formula to check");
  const read = readFormulas(
    sources.map(({ text }) => text),
    { odeOrder, isInverse: inverse, scope: scopeOf(definitions, parsed.flat()) },
  );
  return {
    ...assemble({ name: "typed", ...read, equation: inverse ? "inverse" : undefined }),
    sources,
  };
}
