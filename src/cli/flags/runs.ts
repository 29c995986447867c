import type { Command } from "commander";
import { LIMITS } from "../../limits.js";
import {
  digits,
  format,
  joined,
  METHOD,
  type NewCommand,
  oneOf,
  repeated,
  settings,
  whole,
  withMethod,
} from "./common.js";

const withProblem = (command: Command): Command =>
  command
    .option("--problem <name>", "a built-in problem; the flags below replace its parts")
    .option("--ode <equation>", `as in "y'' = x y'^2"; repeat it for a system`, repeated)
    .option("--initial <values>", `as in "y=1, y'=1/2"`, joined)
    .option("--from <x>", "the start (default: 0)")
    .option("--to <x>", "the end")
    .option("--exact <solution>", "the exact solution, for errors; repeat it for a system", repeated)
    .addOption(oneOf("--start <start>", "where back values come from", ["auto", "exact", "taylor"]))
    .option("--start-degree <N>", "of the Taylor start (default: from the method's order)", whole(0, LIMITS.conditions))
    .addOption(oneOf("--restart <restart>", "begin each step from the exact solution's y', y'', ...", ["exact"]))
    .option("--frequency <W>", "for a fitted method: a number, or a function of x")
    .addOption(digits("run at this many digits"));

export function addSolve(command: NewCommand): void {
  withProblem(withMethod(command("solve", "solve a problem with a method")))
    .option("--step <H>", "a fixed step; with a tolerance, the first step")
    .option("--tolerance <T>", "for adaptive steps")
    .option("--max-step <H>", "with a tolerance: the longest distance that one step may cover")
    .option("--stops <list>", 'with a tolerance: points to land on, where f may jump, as in "1, pi/2"', joined)
    .addOption(format("json", "csv"))
    .action(async (method, flags) => (await import("../solve.js")).solveCommand(method, flags));
}

export function addCompare(command: NewCommand): void {
  withProblem(command("compare", "run several methods on one problem").argument("<methods...>", METHOD))
    .addOption(settings())
    .option("--step <list>", 'as in "1/10, 1/20, 1/40"', repeated)
    .option("--tolerance <list>", 'as in "1e-6, 1e-9"', repeated)
    .addOption(oneOf("--error <measure>", "the largest over the run, or that at the end", ["max", "end"]))
    .addOption(format("json", "csv", "latex", "svg"))
    .action(async (methods, flags) => (await import("../solve.js")).compareCommand(methods, flags));
}
