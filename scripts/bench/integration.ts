/** The time to reach an error, beside odex and GSL. */
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { range } from "../../src/collections.js";
import recommended from "../../src/methods/gauss-nystrom-8.js";
import { plot, type Point } from "../../src/report/plot.js";
import { integrate } from "../../src/runtime/index.js";
import type { Derivative } from "../../src/runtime/types.js";
import { BENCH_PROBLEMS, type BenchProblem } from "./problems.js";
import { figures, leastTime, peerOutput, printTable } from "./timing.js";

type Run = (tolerance: number) => { time: number; y: readonly number[] };

/** odex ships TypeScript source that does not pass a strict check, so its shape is stated here. */
const {
  Solver,
}: {
  Solver: new (size: number) => {
    solve(f: (x: number, y: number[]) => number[], from: number, y: number[], to: number): { y: number[] };
  };
} = createRequire(import.meta.url)("odex");

const TOLERANCES = range(49).map((k) => 10 ** (-3 - k / 4));
const ROUNDS = 4;
const TARGETS = [1e-6, 1e-9];
const GSL_PROGRAM = "node_modules/.scripts/rk8pd";

const timed =
  (solve: (tolerance: number) => readonly number[]): Run =>
  (tolerance) => ({ y: solve(tolerance), time: leastTime(() => solve(tolerance), 3) });

function byStepsmith({ acceleration, initial, to }: BenchProblem): Run {
  const f: Derivative = (out, x, y) => acceleration(out, 0, x, y);
  return timed((tolerance) => integrate(recommended, { f, x0: 0, initial }, { to, tolerance, keep: false }).y);
}

function byOdex({ acceleration, initial, to }: BenchProblem): Run {
  const size = initial[0].length;
  const f = (x: number, y: number[]): number[] => {
    const out = new Array<number>(2 * size);
    for (let i = 0; i < size; i++) out[i] = y[size + i];
    acceleration(out, size, x, y);
    return out;
  };
  return timed((tolerance) => {
    const solver = Object.assign(new Solver(2 * size), {
      absoluteTolerance: tolerance,
      relativeTolerance: tolerance,
      maxSteps: 1e6,
    });
    return solver.solve(f, 0, initial.flat(), to).y.slice(0, size);
  });
}

const byGsl =
  (name: string, { initial, to }: BenchProblem): Run =>
  (tolerance) => {
    const output = execFileSync(GSL_PROGRAM, [name, to, tolerance, ...initial.flat()].map(String), {
      encoding: "utf8",
    });
    const [time, ...y] = output.split(" ").map(Number);
    return { time, y };
  };

/** Errors dip by chance, so a run counts only if the next two tighter ones reach the error too. */
function timeToReach(points: readonly Point[], error: number): number | undefined {
  const times = points
    .filter((_, k) => points.slice(k, k + 3).every((point) => point[1] <= error))
    .map(([time]) => time);
  return times.length > 0 ? Math.min(...times) : undefined;
}

/** Prints the ratios, and returns the work-precision plot. */
export function benchIntegration(name: string): string {
  const problem = BENCH_PROBLEMS[name];
  const compile = ["-O2", "scripts/bench/rk8pd.c", "-o", GSL_PROGRAM, "-lgsl", "-lgslcblas", "-lm"];
  const solvers: [string, Run][] = [
    ["Stepsmith", byStepsmith(problem)],
    ["odex", byOdex(problem)],
  ];
  if (peerOutput("GSL, or a C compiler,", "cc", compile) !== undefined)
    solvers.push(["GSL rk8pd", byGsl(name, problem)]);
  const end = problem.end ?? solvers[0][1](1e-15).y;
  for (const [, run] of solvers) range(10).forEach(() => run(1e-10));
  const measure = (run: Run, tolerance: number): Point => {
    try {
      const { time, y } = run(tolerance);
      return [time, Math.max(...end.map((value, i) => Math.abs(value - y[i])))];
    } catch {
      return [NaN, NaN];
    }
  };
  // The solvers take turns, so that a slow moment of the machine falls on all alike.
  const rounds = range(ROUNDS).map(() =>
    TOLERANCES.map((tolerance) => solvers.map(([, run]) => measure(run, tolerance))),
  );
  const curves = solvers.map(([label], j) => ({
    label,
    points: rounds[0].map((row, k): Point => [Math.min(...rounds.map((round) => round[k][j][0])), row[j][1]]),
  }));
  const rows = TARGETS.map((error) => {
    const [own, ...peers] = range(3).map((j) => curves[j] && timeToReach(curves[j].points, error));
    return [
      error.toExponential(),
      figures(own),
      ...peers.map(figures),
      ...peers.map((time) => figures(time && own && time / own)),
    ];
  });
  printTable(
    `${name}, in ms (targets: 3 and 1)`,
    ["Error", "Stepsmith", "odex", "rk8pd", "odex / Stepsmith", "rk8pd / Stepsmith"],
    rows,
  );
  return plot({
    title: `Work and precision on the ${name} problem`,
    x: { label: `time in ms (${name})`, isLog: true },
    y: { label: "error at the end", isLog: true, domain: [1e-12, 1e-2] },
    curves: curves.map((curve) => ({ ...curve, points: curve.points.filter((_, k) => k % 4 === 0), hasMarks: true })),
  });
}
