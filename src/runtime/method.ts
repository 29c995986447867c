/** The interface between a generated module and the runtime. Only the generator writes these fields. */
import { refusal } from "./errors.js";
import type { System } from "./system.js";
import type { Counts, Course, Run } from "./types.js";

/** Raised whenever a module of an earlier version would need different handling. */
export const INTERFACE_VERSION = 1;

/** Straight-line arithmetic on the state v, in which slot k of component i is v[k n + i]. w holds fitted weights. */
export type Kernel = (v: Float64Array, n: number, h: number, w: Float64Array) => void;

/** A derivative of y, unscaled, at a node counted from the start of the step. Scratch slots have derivative -1. */
export type Slot = readonly [name: string, derivative: number, node: number];

/** Consecutive slots that the problem fills together. */
export interface Group {
  readonly first: number;
  readonly count: number;
  /** Whether their arguments depend on themselves. */
  readonly implicit: boolean;
  /** Writes their arguments. */
  readonly rows: Kernel;
  /** Writes those arguments that only an f with y' needs. */
  readonly derivativeRows?: Kernel;
  /** `inverse` A `matrix` is block diagonal, where A is the matrix of the rows. */
  readonly transform?: {
    readonly blocks: readonly number[];
    readonly matrix: readonly (readonly number[])[];
    readonly inverse: readonly (readonly number[])[];
  };
}

/** A coefficient, and its powers of v, tan(v/divisors[0]) and exp(v/divisors[1]). */
export type ClosedTerm = readonly [coefficient: bigint, v: number, tan: number, exp: number];

export interface WeightsDefinition {
  /** The node at which the frequency is read. */
  readonly centre: number;
  /** The largest |v| that is accepted. */
  readonly bound: number;
  readonly poles: readonly number[];
  /** The series serve for |v| up to this. */
  readonly radius: number;
  readonly divisors: readonly [tan: number, exp: number];
  readonly polynomials: readonly (readonly ClosedTerm[])[];
  readonly weights: readonly {
    readonly name: string;
    /** By rising power of v. */
    readonly series: readonly number[];
    /** Indices into `polynomials`. */
    readonly ratio: readonly [numerator: number, denominator: number];
  }[];
}

export interface FittedWeights extends WeightsDefinition {
  /** Why that v is refused, if it is. */
  fault(v: number): string | undefined;
  evaluate(v: number, out: Float64Array): void;
}

export interface MethodDefinition {
  readonly version: number;
  readonly name: string;
  readonly odeOrder: number;
  /** "special" is for f(x, y) alone, and "inverse" for y = η(x, y''). */
  readonly equation: "general" | "special" | "inverse";
  /** On general nonlinear problems. It is proved, unless the coefficients are rounded. */
  readonly order: number;
  /** Where they are rounded more than doubles are: by how much they miss the order conditions. No step size mends that. */
  readonly residual?: number;
  /** How far a step moves, in units of h. */
  readonly advance: number;
  /** How far f may be called before the start and beyond the end of the interval, in units of h. */
  readonly reach: readonly [before: number, beyond: number];
  readonly slots: readonly Slot[];
  /** The first slots are the inputs of a step. Input k of the next step comes from slot sources[k]. */
  readonly sources: readonly number[];
  readonly groups: readonly Group[];
  /** Writes the results of the step, with compensated sums. */
  readonly finish: Kernel;
  /** Guesses the implicit slots from the last step's: node c now lies at offset + ratio c of that step. */
  readonly predict?: (v: Float64Array, n: number, offset: number, ratio: number) => void;
  /** The slots of y at whole nodes within the step, and at its end. */
  readonly knots: readonly number[];
  /** For a method with back values: how many knots its dense output takes. */
  readonly window?: number;
  /** y in the step is Σ h^derivative · slot · its Chebyshev series over the step. */
  readonly continuous?: { readonly slots: readonly number[]; readonly series: readonly (readonly number[])[] };
  /** `rows` writes the four highest Legendre coefficients of f over the step, ending at `degree`, from slot `first`. */
  readonly estimator?: {
    readonly first: number;
    readonly degree: number;
    readonly constant: number;
    readonly rows: Kernel;
  };
  /** For a boundary value method: its future slots, and the rows that give the last y's, from slot `first`. */
  readonly closing?: {
    readonly future: readonly number[];
    readonly first: number;
    readonly count: number;
    readonly rows: Kernel;
  };
  readonly fitted?: FittedWeights;
}

/** A module brings the driver for its kind of method, so that a bundle holds no other. */
export interface MethodModule extends MethodDefinition {
  readonly drive: (system: System, run: Run, startCounts: Counts) => Course;
}

export function withDriver(method: MethodDefinition, drive: MethodModule["drive"]): MethodModule {
  if (method.version === INTERFACE_VERSION) return { ...method, drive };
  throw refusal(`${method.name} needs a newer stepsmith, for interface ${method.version}`);
}

const stageOf = ([name]: Slot): string => name.slice(name.indexOf("("));

/** The slot of another derivative at the same stage, or -1. */
export const siblingOf = ({ slots }: MethodDefinition, slot: number, derivative: number): number =>
  slots.findIndex((other) => other[1] === derivative && stageOf(other) === stageOf(slots[slot]));
