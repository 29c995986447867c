import { range } from "../collections.js";
import { doubles } from "../expression/arithmetic.js";
import { parseOdeSystem } from "../expression/ode.js";
import type { Wire } from "../numeric/circuit.js";
import { type Equations, equationsFor } from "../reference/equations.js";
import type { PlannedGroup, Trial, TrialPlan } from "./trial-plan.js";

const MOST_SWEEPS = 100;
const SETTLED = 1e-15;

/** The wires that a run reads. */
export const wiresOfTrials = ({ groups }: TrialPlan): Wire[] =>
  groups.flatMap(({ rows, calls }) => [...rows.flatMap((row) => row.coefficients), ...calls.map(({ node }) => node)]);

/** Runs of one problem at a fixed step, with coefficients that change from run to run. Each value carries its power of h. */
export class TrialRun {
  private readonly equations: Equations<number>;
  private readonly values: number[][];
  private readonly powers: number[];

  constructor(
    private readonly plan: TrialPlan,
    private readonly trial: Trial,
  ) {
    this.equations = equationsFor(parseOdeSystem(trial.ode), plan.kind, doubles);
    this.values = range(plan.valueCount).map(() => trial.solution[0].map(() => 0));
    const highest = Math.max(...plan.groups.flatMap(({ calls }) => calls.map(({ derivative }) => derivative)));
    this.powers = range(highest + 1).map((d) => trial.h ** d);
  }

  /** At the points of comparison, scaled so that their norm is the root mean square. NaN where the stages do not settle. */
  errors(wires: Float64Array): Float64Array {
    const { plan, trial, values } = this;
    const { solution, stride } = trial;
    const size = solution[0].length;
    const errors = new Float64Array(solution.length * size);
    values.forEach((value, k) => value.forEach((_, i) => (value[i] = trial.inputs[k]?.[i] ?? 0)));
    for (let point = 0, step = 0; point < solution.length; point++) {
      for (let k = 0; k < stride; k++, step++) {
        if (step > 0) this.carry();
        const x = trial.x + step * plan.advance * trial.h;
        for (const group of plan.groups) if (!this.settle(group, x, wires)) return errors.fill(NaN);
      }
      for (let i = 0; i < size; i++)
        errors[point * size + i] = (values[plan.result][i] - solution[point][i]) / Math.sqrt(solution.length);
    }
    return errors;
  }

  /** A source never comes before its input, so they can be copied in order. */
  private carry(): void {
    const { values } = this;
    this.plan.sources.forEach((source, k) => {
      for (let i = 0; i < values[k].length; i++) values[k][i] = values[source][i];
    });
  }

  private settle(group: PlannedGroup, x: number, wires: Float64Array): boolean {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const change = this.sweep(group, x, wires);
      if (!group.isImplicit || (sweep > 0 && change <= SETTLED)) return true;
    }
    return false;
  }

  private sweep({ rows, calls }: PlannedGroup, x: number, wires: Float64Array): number {
    const { values, powers } = this;
    let change = 0;
    for (const { target, values: read, coefficients } of rows) {
      const own = values[target];
      for (let i = 0; i < own.length; i++) {
        let total = 0;
        for (let j = 0; j < read.length; j++) total += wires[coefficients[j]] * values[read[j]][i];
        change = Math.max(change, Math.abs(total - own[i]) / (1 + Math.abs(total)));
        own[i] = total;
      }
    }
    for (const { target, derivative, node, state } of calls) {
      const given = state.map((place, d) =>
        d === 0 ? values[place] : values[place].map((value) => value / powers[d]),
      );
      const slope = this.equations.through(x + wires[node] * this.trial.h, given)(derivative);
      for (let i = 0; i < slope.length; i++) values[target][i] = powers[derivative] * slope[i];
    }
    return change;
  }
}
