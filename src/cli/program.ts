/** The commands and their flags. Each command's code is loaded only when it runs, which keeps the start quick. */
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { readText } from "../files.js";
import { LIMITS } from "../limits.js";
import { PACKAGE_ROOT } from "./catalog.js";

const METHOD = "a catalog name, or the path of a derivation script or a snapshot";

const whole =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const joined = (value: string, earlier?: string): string => (earlier ? `${earlier}, ${value}` : value);
const oneOf = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);
const format = (...others: string[]): Option =>
  oneOf("--format <format>", "of the output", ["text", ...others]).default("text");
const odeOrder = (description: string): Option =>
  new Option("--ode-order <M>", description).argParser(whole(1, LIMITS.odeOrder));
const digits = (description: string): Option =>
  new Option("--digits <N>", description).argParser(whole(1, LIMITS.digits));
const settings = (): Option =>
  new Option("--set <values>", "parameters, as in a=1/2,b=0; v for a fitted method").argParser(repeated);

const withMethod = (command: Command): Command =>
  command
    .argument("[method]", METHOD)
    .addOption(settings())
    .option("--name <name>", "picks one method of a script, or names an inline one")
    .addOption(odeOrder("inline: the order of the ODE"))
    .option("--interpolate <list>", `inline: where y is matched, as in "0, y'(0)"`)
    .option("--collocate <list>", 'inline: where the ODE holds, as in "0(1/4)1"')
    .option("--evaluate <list>", "inline: further formulas")
    .option("--advance <K>", "inline: how far a step moves, in units of h")
    .option("--basis <name>", "inline: laguerre, jacobi(0, 1), fitted(exp(w x)), ...")
    .option("--special", "inline: a method for f(x, y) alone");

const withProblem = (command: Command): Command =>
  command
    .option("--problem <name>", "a built-in problem; the flags below replace its parts")
    .option("--ode <equation>", `as in "y'' = x y'^2"; repeat it for a system`, repeated)
    .option("--initial <values>", `as in "y=1, y'=1/2"`, joined)
    .option("--from <x>", "the start (default: 0)")
    .option("--to <x>", "the end")
    .option("--exact <solution>", "the exact solution, for errors; repeat it for a system", repeated)
    .addOption(oneOf("--start <start>", "where back values come from", ["auto", "exact"]))
    .option("--frequency <W>", "for a fitted method: a number, or a function of x")
    .addOption(digits("run at this many digits"));

const withScattering = (command: Command): Command =>
  command
    .option("--method <method>", `${METHOD} (default: gauss-nystrom-8)`)
    .addOption(settings())
    .option("--step <H>", "a fixed step")
    .option("--tolerance <T>", "for adaptive steps (default: 1e-12)")
    .option("--from <r>", "where the solution vanishes")
    .option("--to <r>", "the matching radius")
    .addOption(
      oneOf("--matching <matching>", "y and y' at the radius, or y at two points", ["derivative", "two-point"]),
    )
    .addOption(format("json"));

const withPotential = (command: Command): Command =>
  withScattering(command)
    .option("--potential <V>", "a function of r (default: Woods-Saxon)")
    .option("--l <l>", "the angular momentum (default: 0)", whole(0, 1000))
    .addOption(oneOf("--frequency <rule>", "for a fitted method", ["local", "stepped", "two-level"]));

export function buildProgram(): Command {
  const { version } = JSON.parse(readText(join(PACKAGE_ROOT, "package.json")));
  const program = new Command("stepsmith")
    .description("Derive numerical methods for ODEs exactly, prove what they do, and run them.")
    .version(version)
    .exitOverride();
  const command = (name: string, description: string): Command => program.command(name).description(description);

  command("list", "list the catalog's methods, or the built-in problems")
    .option("--problems", "list the problems")
    .addOption(format("json"))
    .action(async (flags) => (await import("./list.js")).list(flags));
  withMethod(command("derive", "print a method's formulas, error constants and proved properties"))
    .addOption(format("json", "latex"))
    .addOption(digits("round the numbers to this many digits"))
    .option("--series <N>", "the highest power of v in the series of fitted coefficients", whole(0, LIMITS.seriesTerms))
    .option("--standalone", "make the LaTeX a whole document")
    .action(async (method, flags) => (await import("./derive.js")).derive(method, flags));
  withMethod(command("generate", "validate a method, and write its module and snapshot"))
    .requiredOption("--out <dir>", "the folder to write to")
    .option("--js", "give the module the ending .js")
    .action(async (method, flags) => (await import("./generate.js")).generate(method, flags));
  withProblem(withMethod(command("solve", "solve a problem with a method")))
    .option("--step <H>", "a fixed step; with a tolerance, the first step")
    .option("--tolerance <T>", "for adaptive steps")
    .option("--max-step <H>", "with a tolerance: the longest distance that one step may cover")
    .option("--stops <list>", 'with a tolerance: points to land on, where f may jump, as in "1, pi/2"', joined)
    .addOption(format("json", "csv"))
    .action(async (method, flags) => (await import("./solve.js")).solveCommand(method, flags));
  command("check", "find the true order of printed formulas, and their misprints")
    .argument("[formula...]", "as typed, or pasted from a PDF or LaTeX source")
    .allowUnknownOption()
    .option("--file <path>", "read them from a file; - is standard input")
    .addOption(odeOrder("by default it follows from the powers of h"))
    .option("--inverse", "they belong to an inverse method")
    .option("--special", "f takes x and y alone")
    .addOption(settings())
    .option("--claim <claims>", 'as in "order 6, constant -1/240, P-stable"', repeated)
    .addOption(format("json"))
    .action(async (formulas, flags) => (await import("./check.js")).checkCommand(formulas, flags));
  withMethod(command("report", "write a web page on a method, with figures"))
    .requiredOption("--out <file>", "the HTML file to write")
    .option("--figures <dir>", "also save each figure there as SVG")
    .action(async (method, flags) => (await import("./report.js")).report(method, flags));
  withProblem(command("compare", "run several methods on one problem").argument("<methods...>", METHOD))
    .addOption(settings())
    .option("--step <list>", 'as in "1/10, 1/20, 1/40"', repeated)
    .option("--tolerance <list>", 'as in "1e-6, 1e-9"', repeated)
    .addOption(oneOf("--error <measure>", "the largest over the run, or that at the end", ["max", "end"]))
    .addOption(format("json", "csv", "latex", "svg"))
    .action(async (methods, flags) => (await import("./solve.js")).compareCommand(methods, flags));
  command("conditions", "print the order conditions of Runge-Kutta, Nyström or hybrid methods")
    .requiredOption("--order <P>", "the order of the method", whole(1, 100))
    .addOption(odeOrder("1 or 2 (default: 2)"))
    .option("--back <K>", "a hybrid method starts from y[n] and y[n-K]", whole(0, 100))
    .addOption(format("json"))
    .action(async (flags) => (await import("./list.js")).conditions(flags));
  withPotential(command("phase-shift", "the phase shift of the radial Schrödinger equation"))
    .requiredOption("--energy <E>", "the energy")
    .action(async (flags) => (await import("./scattering.js")).phaseShiftCommand(flags));
  withPotential(command("resonances", "the energies at which that phase shift is π/2"))
    .option("--between <E1,E2>", "the range to search", "1,1000")
    .action(async (flags) => (await import("./scattering.js")).resonancesCommand(flags));
  withScattering(command("coupled-channels", "the S matrix of the rotational excitation problem"))
    .option("--J <J>", "the total angular momentum (default: 6)", whole(0, 1000))
    .option("--highest-level <j>", "the highest rotor level, which is even (default: 2)", whole(0, 1000))
    .action(async (flags) => (await import("./scattering.js")).coupledCommand(flags));
  return program;
}
