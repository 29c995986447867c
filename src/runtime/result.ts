import { refusal } from "./errors.js";
import { derivativeOf, type System } from "./system.js";
import { coincide } from "./tape.js";
import type { Counts, Course, Solution } from "./types.js";

/** The solution, as a view of a course in the problem's own terms. */
export class Result implements Solution {
  x: number;
  readonly grid: Solution["grid"] = [];
  readonly events: Solution["events"] = [];
  readonly #course: Course;
  readonly #system: System;
  readonly #startCounts: Counts;

  constructor(course: Course, system: System, startCounts: Counts) {
    [this.#course, this.#system, this.#startCounts, this.x] = [course, system, startCounts, course.x];
  }

  get y(): number[] {
    return this.at(this.x);
  }

  get dy(): number[] {
    return this.at(this.x, 1);
  }

  get points(): number[] {
    const direction = this.#course.x - this.#system.problem.x0;
    return [...this.#course.points().filter((x) => (this.x - x) * direction > 0), this.x];
  }

  get evaluations(): number {
    return this.#system.counts.evaluations + this.startEvaluations;
  }

  get startEvaluations(): number {
    return this.#startCounts.evaluations;
  }

  get steps(): number {
    return this.#system.counts.steps;
  }

  get rejections(): number {
    return this.#system.counts.rejections;
  }

  get jacobians(): number {
    return this.#system.counts.jacobians;
  }

  get factorisations(): number {
    return this.#system.counts.factorisations;
  }

  at(point: number, derivative = 0): number[] {
    const { earliest } = this.#course;
    const { problem } = this.#system;
    const x = [this.x, earliest].find((end) => coincide(end, point, problem.x0)) ?? point;
    if (!(Math.min(earliest, this.x) <= x && x <= Math.max(earliest, this.x)))
      throw refusal(`the solution is kept from ${earliest} to ${this.x}, not at ${point}`);
    if (!Number.isInteger(derivative) || derivative < 0) throw refusal(`there is no derivative of order ${derivative}`);
    const state = (d: number): Float64Array => this.#system.extract(d, (k) => this.#course.at(x, k));
    if (derivative < problem.initial.length) return Array.from(state(derivative));
    const out = new Float64Array(problem.initial[0].length).fill(NaN);
    derivativeOf(problem, derivative, "at()")(out, x, ...problem.initial.map((_, d) => state(d).slice()));
    return Array.from(out);
  }

  /** What `JSON.stringify` and Node's console show. */
  toJSON(): object {
    const { x, y, evaluations, steps, rejections, grid, events } = this;
    return { x, y, evaluations, steps, rejections, grid, events };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return this.toJSON();
  }
}
