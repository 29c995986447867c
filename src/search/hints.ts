/** The few digits by which a script picks its solution. */
import { range } from "../collections.js";
import type { NumericSolver } from "../derive/numerical/exact-solution.js";
import { isSamePoint } from "../derive/numerical/from-starts.js";
import { readHint, solutionNear } from "../derive/numerical/near.js";

/** Of so many trial starts, so many must reach the solution, and none another. */
const TRIAL = { starts: 12, least: 4 };
const PLACES = [4, 6, 9, 13];

/** The nodes that are not fixed if they suffice, and otherwise every unknown. */
export function hintsFor(solver: NumericSolver, x: Float64Array): Record<string, string> | undefined {
  const { names, nodeCount } = solver.system;
  const choices = [
    { count: Math.max(nodeCount, 1), places: PLACES[0] },
    ...PLACES.map((places) => ({ count: names.length, places })),
  ];
  for (const { count, places } of choices) {
    const near = names.slice(0, count).map((name, i) => [name, x[i].toFixed(places).replace(/^-(?=[0.]+$)/, "")]);
    const hints = near.map(([name, digits], i) => readHint(i, name, digits));
    const { starts, least } = count < names.length ? TRIAL : { starts: 1, least: 1 };
    const reached = range(starts).flatMap((start) => solutionNear(solver, hints, start) ?? []);
    if (reached.length >= least && reached.every((other) => isSamePoint(x, other))) return Object.fromEntries(near);
  }
  return undefined;
}
