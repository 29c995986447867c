import { checkInput } from "./checks.js";
import { failureAt, IntegrationError } from "./errors.js";
import { EventWatch } from "./events.js";
import type { MethodModule } from "./method.js";
import { Result } from "./result.js";
import { noCounts, System } from "./system.js";
import type { Options, Problem, Solution } from "./types.js";

/** Solves an initial value problem with a generated method. A failure throws, with the solution so far. */
export function integrate(method: MethodModule, problem: Problem, options: Options): Solution {
  const run = checkInput(method, problem, options);
  const { grid = [], events = [], onStep } = options;
  const [system, startCounts] = [new System(method, problem, noCounts()), noCounts()];
  const course = method.drive(system, run, startCounts);
  const solution = new Result(course, system, startCounts);
  const direction = run.to - run.x0;
  const recordGrid = (): void => {
    for (let k = solution.grid.length; k < grid.length && (solution.x - grid[k]) * direction >= 0; k++)
      solution.grid.push({ x: grid[k], y: solution.at(grid[k]) });
  };
  try {
    const watch = events.length > 0 ? new EventWatch(events, solution, problem.initial.length) : undefined;
    recordGrid();
    for (let stop: number | undefined; stop === undefined && course.x !== run.to;) {
      const from = course.x;
      if (system.counts.steps > run.maxSteps)
        throw failureAt(from, `it has taken maxSteps = ${run.maxSteps} steps; the problem may be stiff or singular`);
      course.advance();
      solution.x = course.x;
      stop = watch?.check(from, course.x);
      if (stop !== undefined) solution.x = stop;
      if (grid.length > 0) recordGrid();
      onStep?.(solution);
    }
  } catch (error) {
    if (error instanceof IntegrationError && error.kind === "failure") error.solution ??= solution;
    throw error;
  }
  return solution;
}
