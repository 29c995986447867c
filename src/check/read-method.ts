/** From typed equations to a scheme. An equation without y or f defines a name that the others use. */
import { type Exact, variable } from "../algebra/exact.js";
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

/** Thrown to have a definition worked out first. A chain of them may be too long for recursion. */
class Needed {
  constructor(
    readonly name: string,
    readonly definition: Parsed,
  ) {}
}

function scopeOf(definitions: ReadonlyMap<string, Parsed>, all: readonly Parsed[]): Scope {
  const harmonics = harmonicsFor(all);
  const values = new Map<string, Exact>();
  const known = (name: string): Exact => {
    const [value, definition] = [values.get(name), definitions.get(name)];
    if (!value && definition) throw new Needed(name, definition);
    if (!value && DIFFERENCE_OPERATORS.includes(name))
      throw badInput(`${name} is taken for a difference operator, which is not supported; write the differences out`);
    return value ?? variable(name);
  };
  const symbol = (name: string): Exact => {
    for (const pending: Needed[] = []; ;) {
      try {
        const next = pending.at(-1);
        if (!next) return known(name);
        values.set(next.name, evaluateExact(next.definition, { symbol: known, harmonics }));
        pending.pop();
      } catch (error) {
        if (!(error instanceof Needed)) throw error;
        if (pending.some((other) => other.name === error.name))
          throw badInput(`${error.name} is defined in terms of itself`);
        pending.push(error);
      }
    }
  };
  return { symbol, harmonics };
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
