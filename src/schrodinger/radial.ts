/** y'' = (l(l+1)/r² + V(r) - E) y */
import { range } from "../collections.js";
import { badInput, failure, within } from "../errors.js";
import { doubles } from "../expression/arithmetic.js";
import { compileFunction } from "../expression/typed-function.js";
import { requireInteger } from "../limits.js";
import type { Derivative } from "../runtime/types.js";
import { findZero } from "../runtime/zero.js";
import { requireNumber, type RunOptions, runTo, waveSplitter } from "./matching.js";

export interface RadialOptions extends RunOptions {
  /** A function of r, or its text. By default Woods-Saxon with u0 = -50, a = 0.6 and R = 7. */
  readonly potential?: string | ((r: number) => number);
  readonly l?: number;
  /** Where y = 0, for a potential with a hard core. By default the solution is regular at 0. */
  readonly from?: number;
  /** The matching radius: 15 by default. */
  readonly to?: number;
  /** For a fitted method: √(E - V) by default, or one of the papers' two rules for the Woods-Saxon well. */
  readonly frequency?: "local" | "stepped" | "two-level";
}

const [DEPTH, DIFFUSENESS, WELL_RADIUS, WELL_EDGE] = [50, 0.6, 7, 6.5];
const HIGHEST_L = 200;
/** The phase k·radius moves by this between points of the search, so two roots rarely share a cell. */
const SEARCH_PHASE = 0.25;
const MOST_SEARCH_POINTS = 20_000;

function woodsSaxon(r: number): number {
  const q = Math.exp((r - WELL_RADIUS) / DIFFUSENESS);
  return (-DEPTH / (1 + q)) * (1 - q / (DIFFUSENESS * (1 + q)));
}

function readPotential(potential: RadialOptions["potential"] = woodsSaxon): (r: number) => number {
  if (typeof potential === "function") return potential;
  const compiled = within("the potential", () => compileFunction(String(potential), doubles));
  return (r) => compiled(r)[0];
}

function frequencyRule(
  { frequency = "local", step }: RadialOptions,
  energy: number,
  effective: (r: number) => number,
): (r: number) => number {
  if (frequency === "local") return (r) => Math.sqrt(Math.max(energy - effective(r), 0));
  if (step === undefined || !["stepped", "two-level"].includes(frequency))
    throw badInput("the frequency rule is local, or at a fixed step, stepped or two-level");
  // The stepped rule leaves the well over four steps.
  const inside = (r: number): number =>
    frequency === "stepped"
      ? Math.min(Math.max(0.5 - Math.round((r - WELL_EDGE) / step) / 4, 0), 1)
      : Number(r <= WELL_EDGE);
  return (r) => Math.sqrt(energy + DEPTH * inside(r));
}

/** energy -> the A and B of y = A s + B c at the matching radius. */
function amplitudes(options: RadialOptions): (energy: number) => [number, number] {
  const potential = readPotential(options.potential);
  const l = requireInteger("l", options.l ?? 0, 0, HIGHEST_L);
  const from = requireNumber("from", options.from ?? 0);
  const radius = requireNumber("the matching radius", options.to ?? 15, Math.max(from, 0));
  const effective = (r: number): number => potential(r) + (l === 0 ? 0 : (l * (l + 1)) / (r * r));
  return (energy) => {
    const f: Derivative = (out, r, y) => void (out[0] = (effective(r) - energy) * y[0]);
    let problem = { f, x0: from, initial: [[0], [1]] };
    if (from === 0 && !Number.isFinite(effective(0))) {
      // Near a singular origin y is r^(l+1). Any error in that start dies out like r^-(2l+1), and y must not overflow.
      const x0 = radius * 10 ** -Math.min(9, 100 / (l + 1));
      const clear = Math.min(4 * (l + 1) * (options.step ?? radius / 1000), radius / 2);
      const { y, dy } = runTo(clear, { f, x0, initial: [[1], [(l + 1) / x0]] }, {}, () => 0);
      const size = Math.hypot(y[0], dy[0]);
      problem = { f, x0: clear, initial: [[y[0] / size], [dy[0] / size]] };
    }
    const solution = runTo(radius, problem, options, frequencyRule(options, energy, effective));
    return waveSplitter(solution)(0, l, Math.sqrt(energy));
  };
}

/** δ in [0, π), where y tends to a multiple of sin(kr - lπ/2 + δ) and k = √E. */
export function phaseShift(energy: number, options: RadialOptions = {}): number {
  const [A, B] = amplitudes(options)(requireNumber("the energy", energy, 0));
  const angle = Math.atan(B / A);
  if (Number.isNaN(angle)) throw failure("the free waves overflow at this l and energy");
  return angle < 0 ? angle + Math.PI : angle;
}

/** The energies between the two at which δ = π/2. They are found by a search for changes of sign. */
export function resonances(lowest: number, highest: number, options: RadialOptions = {}): number[] {
  const split = amplitudes(options);
  const first = Math.sqrt(requireNumber("the lowest energy", lowest, 0));
  const last = Math.sqrt(requireNumber("the highest energy", highest, lowest));
  const count = Math.ceil(((last - first) * (options.to ?? 15)) / SEARCH_PHASE);
  if (count > MOST_SEARCH_POINTS) throw badInput("the range of energies is too wide to search at once");
  const cosine = (energy: number): number => {
    const [A, B] = split(energy);
    return A / Math.hypot(A, B);
  };
  const energies = range(count + 1).map((j) => (first + ((last - first) * j) / count) ** 2);
  const values = energies.map(cosine);
  return range(count)
    .filter((j) => values[j] > 0 !== values[j + 1] > 0)
    .map((j) => findZero(cosine, energies[j], values[j], energies[j + 1], values[j + 1]));
}
