/** The linear systems of Newton's method on a group's slots F: (I - Σ A ⊗ J) δ = f(Y(F)) - F. */
import { BandMatrix, largest } from "./band-matrix.js";
import { refusal } from "./errors.js";
import type { Evaluation, Stages } from "./stages.js";

/** Stages that are solved together, stored component by component so that the band stays narrow. */
interface Block {
  readonly first: number;
  readonly size: number;
  readonly matrix: BandMatrix;
  readonly vector: Float64Array;
}

/** The square root of the rounding unit balances truncation against rounding in a difference. */
const INCREMENT = 2 ** -26;
/** A component counts as at least this share of the largest, so that a zero is moved too. */
const LEAST_SHARE = 1e-6;
/** 1.6 GB */
const MOST_ENTRIES = 2e8;

type Rows = readonly (readonly number[])[];

const multiply = (a: Rows, b: Rows): number[][] =>
  a.map((row) => b[0].map((_, j) => row.reduce((total, entry, k) => total + entry * b[k][j], 0)));

export class Newton {
  /** By evaluation, then by argument. Evaluations share them unless each has its own. */
  private jacobians: (BandMatrix | undefined)[][] = [];
  private blocks: Block[] = [];
  private isTransformed = false;
  private factoredStep = NaN;
  private factoredFrequency = NaN;

  constructor(private readonly stages: Stages) {}

  /** Whether the matrices fit in memory. */
  get isAffordable(): boolean {
    const { size, lower, upper } = this.stages.space.system;
    const { count, transform } = this.stages.group;
    return BandMatrix.storage(size, lower + 1, upper + 1) * count * (transform ? 2 : count) < MOST_ENTRIES;
  }

  /** New Jacobians at the arguments of the last sweep: one for all stages, or one for each. */
  linearise(isPerStage: boolean): void {
    const { evaluations, group } = this.stages;
    const shared = new Map<number, (BandMatrix | undefined)[]>();
    for (const evaluation of isPerStage ? [] : [evaluations[evaluations.length >> 1], ...evaluations])
      if (!shared.has(evaluation.derivative)) shared.set(evaluation.derivative, this.jacobianAt(evaluation));
    this.jacobians = evaluations.map((evaluation) => shared.get(evaluation.derivative) ?? this.jacobianAt(evaluation));
    const isTransformed =
      !isPerStage && !!group.transform && this.jacobians[0].every((matrix, d) => d === 0 || !matrix);
    if (isTransformed !== this.isTransformed) this.blocks = [];
    [this.isTransformed, this.factoredStep] = [isTransformed, NaN];
  }

  /** Overwrites the residual with the correction. False if the matrix is singular. */
  solve(residual: Float64Array): boolean {
    const { space, group } = this.stages;
    const { size: n } = space.system;
    const isCurrent = space.h === this.factoredStep && Object.is(space.frequency, this.factoredFrequency);
    if (!isCurrent && !this.factor()) return false;
    const transform = this.isTransformed ? group.transform : undefined;
    for (const { first, size, matrix, vector } of this.blocks) {
      for (let k = 0; k < size; k++) {
        const row = transform?.inverse[first + k];
        for (let i = 0; i < n; i++) {
          let total = row ? 0 : residual[k * n + i];
          for (let j = 0; row && j < row.length; j++) total += row[j] * residual[j * n + i];
          vector[i * size + k] = total;
        }
      }
      matrix.solve(vector);
    }
    residual.fill(0);
    for (const { first, size, vector } of this.blocks) {
      for (let k = 0; k < size; k++) {
        for (let j = 0; j < group.count; j++) {
          const factor = transform ? transform.matrix[j][first + k] : Number(j === k);
          for (let i = 0; factor !== 0 && i < n; i++) residual[j * n + i] += factor * vector[i * size + k];
        }
      }
    }
    return true;
  }

  /** A matrix of zeros is left out. */
  private jacobianAt(evaluation: Evaluation): (BandMatrix | undefined)[] {
    const { system } = this.stages.space;
    const { size, lower, upper, counts } = system;
    const { call, out, state, argumentSlots, derivative } = evaluation;
    const x = this.stages.position(evaluation);
    const matrices = argumentSlots.map((slot) => (slot < 0 ? undefined : new BandMatrix(size, lower, upper)));
    counts.jacobians++;
    if (system.problem.jacobian && derivative === system.method.odeOrder) {
      const set = (row: number, column: number, value: number, d = 0): void => {
        const matrix = matrices[d];
        const isInside = Math.min(row, column) >= 0 && Math.max(row, column) < size;
        if (matrix && isInside && row - column <= lower && column - row <= upper)
          matrix.entries[matrix.start(row) + column] = value;
        else if (value !== 0) throw refusal(`the Jacobian has no entry (${row}, ${column}) for derivative ${d}`);
      };
      system.jacobian(set, x, state);
    } else {
      const moved = new Float64Array(size);
      const evaluate = (): Float64Array => (counts.evaluations++, call(moved, x, ...state), moved);
      matrices.forEach((matrix, d) => {
        const point = state[d];
        const least = matrix ? LEAST_SHARE * largest(point) || 1 : 0;
        matrix?.differentiate(point, out, evaluate, (j) => INCREMENT * Math.max(Math.abs(point[j]), least));
      });
    }
    return matrices.map((matrix) => (matrix && largest(matrix.entries) !== 0 ? matrix : undefined));
  }

  /** ∂(argument d of evaluation k) / ∂F_j as [d][k][j]. The kernels are linear, so unit vectors give it. */
  private couplings(): Rows[] {
    const { space, group, kernels, evaluations } = this.stages;
    const responses = evaluations.map((_, j) => {
      const probe = new Float64Array(space.slots.length);
      probe[group.first + j] = 1;
      for (const kernel of kernels) kernel(probe, 1, space.h, space.w);
      return probe;
    });
    return evaluations[0].argumentSlots.map((_, d) =>
      evaluations.map(({ argumentSlots }) => responses.map((probe) => probe[argumentSlots[d]] ?? 0)),
    );
  }

  private factor(): boolean {
    const { space, group } = this.stages;
    const { size: n, lower, upper, counts } = space.system;
    const transform = this.isTransformed ? group.transform : undefined;
    let next = 0;
    if (this.blocks.length === 0) {
      this.blocks = (transform?.blocks ?? [group.count]).map((size) => ({
        first: (next += size) - size,
        size,
        matrix: new BandMatrix(n * size, (lower + 1) * size - 1, (upper + 1) * size - 1),
        vector: new Float64Array(n * size),
      }));
    }
    const couplings = this.couplings().map((a) =>
      transform ? multiply(transform.inverse, multiply(a, transform.matrix)) : a,
    );
    counts.factorisations++;
    const isRegular = this.blocks.every(({ first, size, matrix }) => {
      const { entries } = matrix;
      entries.fill(0);
      for (let row = 0; row < n * size; row++) {
        const [i, k] = [Math.floor(row / size), first + (row % size)];
        const start = matrix.start(row);
        entries[start + row] = 1;
        this.jacobians[k].forEach((jacobian, d) => {
          for (let j = Math.max(i - lower, 0); jacobian && j <= Math.min(i + upper, n - 1); j++) {
            const slope = jacobian.entries[jacobian.start(i) + j];
            for (let l = 0; l < size; l++) entries[start + j * size + l] -= slope * couplings[d][k][first + l];
          }
        });
      }
      return matrix.factor();
    });
    [this.factoredStep, this.factoredFrequency] = [isRegular ? space.h : NaN, space.frequency];
    return isRegular;
  }
}
