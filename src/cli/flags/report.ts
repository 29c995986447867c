import { format, METHOD, type NewCommand, repeated, settings, withMethod } from "./common.js";

export function addReport(command: NewCommand): void {
  withMethod(command("report", "write a web page on a method, with figures"))
    .requiredOption("--out <file>", "the HTML file to write")
    .option("--figures <dir>", "also save each figure there as SVG")
    .action(async (method, flags) => (await import("../report.js")).report(method, flags));
  command("stability", "prove the stable steps on a linear test equation, and draw regions")
    .argument("<methods...>", METHOD)
    .option("--equation <equation>", `as in "y'' = -k y'"; its coefficients are constants or names`, repeated)
    .option("--ode <equation>", "the same as --equation", repeated)
    .option("--step <list>", 'where to find the roots, as in "1/10, 1"', repeated)
    .addOption(settings())
    .option("--x-range <A,B>", "of the first variable, in a region or a figure")
    .option("--y-range <A,B>", "of the second variable")
    .option("--v-range <A,B>", "for a fitted method: makes v the second variable")
    .addOption(format("json", "svg"))
    .action(async (methods, flags) => (await import("../stability.js")).stabilityCommand(methods, flags));
}
