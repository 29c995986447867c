import { largest } from "./band-matrix.js";
import { failureAt } from "./errors.js";
import { OneStep } from "./one-step.js";
import starter from "./starter.js";
import { System } from "./system.js";
import type { Counts, Problem, Run } from "./types.js";

/** The estimate overstates the error of the starter, whose results at this tolerance are right to rounding. */
const TOLERANCE = 2e-15;
const MOST_STEPS = 1e5;

/** The solution from one point on, to rounding, by Radau IIA: it starts and lands the multistep methods. */
export class StartUp {
  readonly course: OneStep;
  private readonly system: System;

  constructor(problem: Problem, counts: Counts, from: number, state: readonly Float64Array[], firstStep: number) {
    this.system = new System(starter, problem, counts);
    const absolute = new Float64Array(state[0].length).fill(TOLERANCE * Math.max(...state.map(largest)) || 1e-30);
    const run: Run = {
      x0: from,
      to: from,
      step: firstStep,
      tolerance: { relative: TOLERANCE, absolute },
      keep: true,
      maxSteps: MOST_STEPS,
    };
    this.course = new OneStep(this.system, run, this.system.pack(state));
  }

  /** The problem's y, y', ... at x. */
  stateAt(x: number): Float64Array[] {
    const { course, system } = this;
    if ((x - course.x) * course.h > 0) course.to = x;
    for (let steps = 0; (x - course.x) * course.h > 0; steps++) {
      if (steps > MOST_STEPS) throw failureAt(course.x, "the start-up method needs too many steps");
      course.advance();
    }
    return system.problem.initial.map((_, d) => system.extract(d, () => course.at(x, 0)).slice());
  }
}
