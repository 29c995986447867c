import { type Assignment, equals, isReal } from "../algebra/exact.js";
import { toText } from "../algebra/format.js";
import { compare, type Real, reals } from "../algebra/real.js";
import { badInput, failure } from "../errors.js";
import { NO_PARAMETERS, type NumberInput, readExact } from "../expression/exact-value.js";

/** Which root an unknown takes. A pair gives the ends of a range. */
export type Choice = "largest" | "smallest" | "positive" | "negative" | readonly [NumberInput, NumberInput];

function accepts(choice: Choice, value: Real, all: readonly Real[]): boolean {
  if (choice === "positive" || choice === "negative") return reals.sign(value) === (choice === "positive" ? 1 : -1);
  if (choice === "largest" || choice === "smallest")
    return all.every((other) => compare(value, other) * (choice === "largest" ? 1 : -1) >= 0);
  if (!Array.isArray(choice) || choice.length !== 2)
    throw badInput(`a choice is "largest", "smallest", "positive", "negative" or a range [from, to]`);
  const [from, to] = choice.map((end) => readExact(end, NO_PARAMETERS)).filter(isReal);
  return compare(from, value) <= 0 && compare(value, to) <= 0;
}

const NAMES_SHOWN = 3;

function listed(solutions: readonly Assignment[]): string {
  const differs = (name: string): boolean =>
    solutions.some((other) => {
      const [a, b] = [solutions[0].get(name), other.get(name)];
      return solutions.length === 1 || !a || !b || !equals(a, b);
    });
  const names = [...new Set(solutions.flatMap((solution) => [...solution.keys()]))]
    .filter(differs)
    .slice(0, NAMES_SHOWN);
  const line = (solution: Assignment): string =>
    names
      .map((name) => (solution.has(name) ? `${name} = ${toText(solution.get(name) ?? reals.zero)}` : `${name} free`))
      .join(", ");
  return solutions.map((solution) => `\n  ${line(solution)}`).join("");
}

/** The one solution that the choices leave. */
export function chooseSolution(
  solutions: readonly Assignment[],
  choices: Readonly<Record<string, Choice>>,
): Assignment {
  const chosen = Object.entries(choices).reduce((left, [name, choice]) => {
    const numbers = left
      .map((solution) => solution.get(name))
      .map((value) => (value && isReal(value) ? value : undefined));
    const all = numbers.filter((value) => value !== undefined);
    return left.filter((_, k) => numbers[k] !== undefined && accepts(choice, numbers[k], all));
  }, solutions);
  if (chosen.length === 1) return chosen[0];
  throw failure(
    chosen.length === 0
      ? `choose fits none of the solutions:${listed(solutions)}`
      : `the conditions have ${chosen.length} solutions; pick one with choose, as in { c: "largest" }:${listed(chosen)}`,
  );
}
