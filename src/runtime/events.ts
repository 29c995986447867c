import { failureAt } from "./errors.js";
import type { Event, Solution } from "./types.js";
import { findZero } from "./zero.js";

/** Watches for changes of sign from one end of a step to the other. A zero at x0 itself is no event. */
export class EventWatch {
  private values: number[];

  constructor(
    private readonly events: readonly Event[],
    private readonly solution: Solution,
    private readonly order: number,
  ) {
    this.values = events.map((event) => this.evaluate(event, solution.x));
  }

  /** Records the events of the last step, and returns where the first terminal one lies. */
  check(from: number, to: number): number | undefined {
    const { events, solution, values: before } = this;
    this.values = events.map((event) => this.evaluate(event, to));
    const found = events.flatMap((event, index) => {
      const [a, b] = [before[index], this.values[index]];
      const crosses = a !== 0 && Math.sign(a) !== Math.sign(b) && Math.sign(a) !== event.direction;
      return crosses ? [{ index, x: findZero((x) => this.evaluate(event, x), from, a, to, b) }] : [];
    });
    for (const { index, x } of found.sort((p, q) => (p.x - q.x) * (to - from))) {
      solution.events.push({ index, x, y: solution.at(x), dy: solution.at(x, 1) });
      if (events[index].terminal) return x;
    }
    return undefined;
  }

  private evaluate({ when }: Event, x: number): number {
    const value = when(x, ...Array.from({ length: this.order }, (_, d) => this.solution.at(x, d)));
    if (!Number.isFinite(value)) throw failureAt(x, `an event function gave ${value}`);
    return value;
  }
}
