/** What the estimates of a step's error have in common. */
import { inputFor, type Method } from "../modules/method.js";
import type { Workspace } from "../steppers/workspace.js";

export interface Estimate {
  /** The error falls as h to this power. */
  readonly power: number;
  /** Of the step just tried, in tolerances, once it is measured. */
  readonly error: number;
  measure(): void;
}

/** f at both ends of the step, also where the method does not ask for it. At a singular end it is not finite. */
export class Ends {
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** y, y', ... at the end, where the method has no f there. */
  private readonly state?: Float64Array[];
  /** False if the method carries f from one end to the next start itself. */
  private readonly mustCarry: boolean;

  constructor(readonly work: Workspace) {
    const { method } = work.system;
    const { values, sources, knots, odeOrder } = method;
    const [input, stage] = [inputFor(method, odeOrder), values[knots[knots.length - 1]][2]];
    const own = values.findIndex((value) => value[0] === odeOrder && value[2] === stage);
    this.mustCarry = input < 0;
    this.start = work.arrays[input] ?? new Float64Array(work.size);
    this.end = work.arrays[own] ?? new Float64Array(work.size);
    if (own < 0) this.state = work.state.map((k) => work.given[sources[k]]);
  }

  /** Call it before `end` is read. */
  complete(): void {
    const { work, state, end } = this;
    if (!state) return;
    const f = work.functions[work.system.method.odeOrder];
    work.counts.evaluations++;
    if (state.length === 2) f(end, work.last, state[0], state[1]);
    else f(end, work.last, ...state);
  }

  accept(): void {
    if (this.mustCarry) this.start.set(this.end);
  }
}

/** The values of f that the method's formulas read or could read, the last at each node, by rising node. */
export function samplesOf({ values, odeOrder }: Method): { value: number; node: number }[] {
  const byNode = new Map<number, number>();
  values.forEach(([derivative, node], value) => derivative === odeOrder && byNode.set(node, value));
  return [...byNode].sort(([a], [b]) => a - b).map(([node, value]) => ({ value, node }));
}

/** By how much f at one node departs from the polynomial through its values at others. */
export class Departure {
  readonly values: Float64Array;
  private readonly weights: number[];

  constructor(
    private readonly known: Float64Array,
    node: number,
    private readonly others: readonly Float64Array[],
    nodes: readonly number[],
  ) {
    this.values = known.slice();
    this.weights = nodes.map((own) =>
      nodes.reduce((product, other) => (other === own ? product : (product * (node - other)) / (own - other)), 1),
    );
  }

  /** Where f is not finite it counts as none: the method does not need it there. */
  measure(): void {
    const { values, known, others, weights } = this;
    for (let i = 0; i < values.length; i++) {
      let departure = known[i];
      for (let j = 0; j < weights.length; j++) departure -= weights[j] * others[j][i];
      values[i] = departure - departure === 0 ? departure : 0;
    }
  }
}
