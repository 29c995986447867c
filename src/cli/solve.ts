import { badInput, failure } from "../errors.js";
import { splitList } from "../expression/parser.js";
import { compare, type CompareOptions } from "../problems/compare.js";
import { namedProblem } from "../problems/named.js";
import { solve, type SolveOptions } from "../problems/solve.js";
import type { TypedProblem } from "../problems/typed-problem.js";
import { asCsv, asText } from "../report/as-text.js";
import { comparisonTable, solutionBlocks, solutionTable } from "../report/runs.js";
import { jsonText } from "../snapshot/document.js";
import { budgetPerMethod } from "./allowance.js";
import { loadMethods, loadSeveral, type MethodFlags, runnable, theOnly } from "./method-source.js";
import { print, warn } from "./terminal.js";

interface ProblemFlags extends Partial<TypedProblem> {
  readonly problem?: string;
  readonly format: string;
}

function problemFrom(flags: ProblemFlags): TypedProblem {
  const named = flags.problem === undefined ? undefined : namedProblem(flags.problem);
  const { ode = named?.ode, from = named?.from ?? "0", to = named?.to } = flags;
  if (!ode) throw badInput(`give the equation, as in --ode "y'' = -y", or a built-in --problem`);
  if (to === undefined) throw badInput("give the end of the interval with --to");
  // A built-in solution holds for its own equation and start, and its initial values at its own first point.
  const exact = flags.exact ?? (flags.ode || flags.initial ? undefined : named?.exact);
  return { ode, from, to, exact, initial: flags.initial ?? (flags.from === undefined ? named?.initial : undefined) };
}

export async function solveCommand(
  source: string | undefined,
  flags: MethodFlags & ProblemFlags & SolveOptions,
): Promise<void> {
  const problem = problemFrom(flags);
  if (flags.step === undefined && flags.tolerance === undefined) throw badInput("give --step or --tolerance");
  const method = await runnable(theOnly(await loadMethods(source, flags)), source, flags);
  const solved = budgetPerMethod(1)(() => solve(method, problem, flags));
  const { rows, maxError, evaluations, steps, rejections, warnings } = solved;
  warn(warnings);
  if (flags.format === "json") print(jsonText({ rows, maxError, evaluations, steps, rejections }));
  else print(flags.format === "csv" ? asCsv(solutionTable(solved, true)) : asText(solutionBlocks(solved)));
}

interface CompareFlags extends MethodFlags, ProblemFlags, Omit<CompareOptions, "varied" | "settings"> {
  readonly step?: readonly string[];
  readonly tolerance?: readonly string[];
}

export async function compareCommand(sources: readonly string[], flags: CompareFlags): Promise<void> {
  const problem = problemFrom(flags);
  const lists = flags.step ?? flags.tolerance;
  if (!lists || (flags.step && flags.tolerance))
    throw badInput('give either --step or --tolerance, as in --step "1/10, 1/20"');
  const methods = await loadSeveral(sources, flags);
  const names = methods.map(({ scheme }) => scheme.name);
  if (new Set(names).size < names.length)
    throw badInput(`each method needs a name of its own, and these are ${names.join(", ")}`);
  const comparison = compare(methods, problem, {
    ...flags,
    varied: flags.step ? "step" : "tolerance",
    settings: lists.flatMap(splitList),
  });
  const { warnings, ...document } = comparison;
  const failed = comparison.trials.filter((trial) => trial.failure);
  warn([...warnings, ...failed.map((trial) => `${trial.method} at ${trial.setting}: ${trial.failure}`)]);
  if (failed.length === comparison.trials.length) throw failure("every run failed");
  const writers: Record<string, () => string | Promise<string>> = {
    text: () => asText([comparisonTable(comparison)]),
    json: () => jsonText(document),
    csv: () => asCsv(comparisonTable(comparison, true)),
    latex: async () => (await import("../report/as-latex.js")).asLatex([comparisonTable(comparison)]),
    svg: async () => (await import("../report/efficiency.js")).efficiencyPlot(comparison),
  };
  print(await writers[flags.format]());
}
