/** One start: solve, then descend. Its outcome depends on the seed and its number alone. */
import { Evaluator } from "../numeric/evaluator.js";
import { LeastSquares, SOLVED } from "../numeric/least-squares.js";
import { pointIn, randomStream } from "../numeric/random.js";
import { type Assessment, Assessor, isAdmissible } from "./assessor.js";
import { Descent, type Effort } from "./descent.js";
import type { Landscape } from "./landscape.js";

export interface Outcome {
  /** The norm of what is left of the equations. */
  readonly residual: number;
  /** Where the solution meets every demand. */
  readonly found?: { readonly score: number; readonly x: readonly number[] };
}

const EFFORT: Effort = { weights: [3, 30, 1000], tolerance: 1e-3, steps: 60 };
/** From an admissible point. */
const ONWARD: Effort = { ...EFFORT, weights: [30, 1000] };
const TRAPPED = 1e-6;
/** Each start draws its weights from a box of one of these widths. */
const SPREADS = [1, 0.5, 1, 3];
/** Most good methods have rising nodes, but not all. */
const SHARE_IN_ORDER = 0.6;

export class Explorer {
  readonly equations: Evaluator;
  readonly assessor: Assessor;
  readonly descent: Descent;
  private readonly solvers: LeastSquares[];

  constructor(readonly landscape: Landscape) {
    const { circuit, equations, guides, bounds } = landscape;
    this.equations = new Evaluator(circuit, equations);
    this.assessor = new Assessor(landscape);
    this.descent = new Descent(this.equations, this.assessor);
    const guided = guides.length > 0 ? [new Evaluator(circuit, [...equations, ...guides])] : [];
    this.solvers = [...guided, this.equations].map((evaluator) => new LeastSquares(evaluator, bounds));
  }

  draw(random: () => number): Float64Array {
    const { starts, nodeCount, bounds } = this.landscape;
    const x = pointIn(starts, random, SPREADS[Math.floor(random() * SPREADS.length)]);
    const nodes = pointIn(starts, random).subarray(0, nodeCount);
    x.set(random() < SHARE_IN_ORDER ? nodes.sort() : nodes);
    return x.map((value, i) => Math.min(Math.max(value, bounds.lower[i]), bounds.upper[i]));
  }

  /** Gives the residual. */
  solve(x: Float64Array): number {
    return this.solvers.reduce((_, solver) => solver.solve(x), Infinity);
  }

  /** Runs on problems are slow, so they begin where the error norm has been made small. */
  improve(x: Float64Array): Assessment {
    const { assessor, descent } = this;
    assessor.calibrate(x);
    assessor.usesTrials = false;
    const start = x.slice();
    let first = descent.run(x, EFFORT);
    // A score of 0 beyond a bound outweighs a light penalty, and holds the descent there for good.
    if (!isAdmissible(first) && first.score < TRAPPED * assessor.assess(start).score) {
      x.set(start);
      first = descent.run(x, { ...EFFORT, weights: EFFORT.weights.slice(-1) });
    }
    assessor.usesTrials = this.landscape.trials !== undefined;
    return assessor.usesTrials && isAdmissible(first) ? descent.run(x, ONWARD) : first;
  }

  explore(seed: number, start: number): Outcome {
    const x = this.draw(randomStream(seed, start));
    const residual = this.solve(x);
    if (!(residual < SOLVED)) return { residual };
    const assessment = this.improve(x);
    return isAdmissible(assessment) ? { residual, found: { score: assessment.score, x: [...x] } } : { residual };
  }
}
