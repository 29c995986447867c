/** Several methods on one problem, each at several steps or tolerances. */
import { withBudget } from "../algebra/budget.js";
import { badInput, isOwnError, within } from "../errors.js";
import { doubles } from "../expression/arithmetic.js";
import { decimals } from "../expression/decimals.js";
import { evaluateConstant } from "../expression/typed-function.js";
import { magnitudeOf } from "../reference/nonlinear.js";
import { byTaylorSeries, MOST_TAYLOR_DIGITS } from "../reference/taylor-method.js";
import { isFitted } from "../scheme/scheme.js";
import { defaultMember } from "../scheme/specialise.js";
import { type Runnable, solve, type Solved, type SolveOptions } from "./solve.js";
import { startOptionsFor } from "./starts.js";
import { pose, type TypedProblem } from "./typed-problem.js";

export interface CompareOptions extends Omit<SolveOptions, "step" | "tolerance" | "maxStep" | "stops"> {
  readonly varied: "step" | "tolerance";
  readonly settings: readonly string[];
  /** By default the largest over the run if there is an exact solution, and that at the end if not. */
  readonly error?: "max" | "end";
}

export interface Trial {
  readonly method: string;
  readonly setting: string;
  readonly error?: number;
  readonly evaluations?: number;
  /** The slope of the error against the step, from the trial before. */
  readonly order?: number;
  readonly failure?: string;
}

export interface Comparison {
  readonly varied: "step" | "tolerance";
  readonly error: "max" | "end";
  readonly trials: readonly Trial[];
  readonly warnings: readonly string[];
}

const REFERENCE_GUARD = 8;

/** Without an exact solution, the end is compared with a Taylor series solution at more digits. */
function endErrorOf(method: Runnable, problem: TypedProblem, digits: number): (solved: Solved) => number {
  const numbers = decimals(Math.min(digits, MOST_TAYLOR_DIGITS) + REFERENCE_GUARD);
  const { equations, from, to, initial, unknownsIn } = pose(problem, method.scheme, numbers);
  const end = within("there is no exact solution to compare with, and no reference could be computed", () =>
    unknownsIn(byTaylorSeries(equations, from, initial, to)[0]),
  );
  return ({ rows }) =>
    10 **
    magnitudeOf(
      numbers,
      end.map((value, i) => value.minus(rows[rows.length - 1].y[i])),
    );
}

export function compare(methods: readonly Runnable[], problem: TypedProblem, options: CompareOptions): Comparison {
  const { varied, settings, error: measure = problem.exact?.length ? "max" : "end", digits } = options;
  if (measure === "max" && !problem.exact?.length)
    throw badInput("the largest error over the run needs the exact solution");
  let endError: ((solved: Solved) => number) | undefined;
  const warnings = new Set<string>();
  const errorOf = (method: Runnable, solved: Solved): number =>
    solved.maxError === undefined
      ? (endError ??= endErrorOf(method, problem, digits ?? doubles.digits))(solved)
      : Number(measure === "max" ? solved.maxError : solved.rows.at(-1)?.error);
  const schemes = methods.map(({ scheme }) => defaultMember(scheme));
  const attempt = (method: Runnable, setting: string): Trial => {
    const frequency = isFitted(method.scheme) ? options.frequency : undefined;
    const starts = startOptionsFor(defaultMember(method.scheme), schemes, options);
    const label = { method: method.scheme.name, setting };
    let solved: Solved;
    try {
      solved = withBudget(() => solve(method, problem, { ...starts, digits, frequency, [varied]: setting }));
    } catch (error) {
      if (!isOwnError(error) || error.kind === "input") throw error;
      return { ...label, failure: error.message };
    }
    for (const warning of solved.warnings) warnings.add(warning);
    return { ...label, error: errorOf(method, solved), evaluations: solved.evaluations };
  };
  const size = (trial: Trial): number => evaluateConstant(trial.setting, doubles);
  const trials = methods.flatMap((method) =>
    settings
      .map((setting) => attempt(method, setting))
      .map((trial, k, all) => {
        const last = all[Math.max(k - 1, 0)];
        const slope = Math.log((last.error ?? NaN) / (trial.error ?? NaN)) / Math.log(size(last) / size(trial));
        return varied === "step" && Number.isFinite(slope) ? { ...trial, order: slope } : trial;
      }),
  );
  return { varied, error: measure, trials, warnings: [...warnings] };
}
