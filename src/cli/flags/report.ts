import { type NewCommand, withMethod } from "./common.js";

export function addReport(command: NewCommand): void {
  withMethod(command("report", "write a web page on a method, with figures"))
    .requiredOption("--out <file>", "the HTML file to write")
    .option("--figures <dir>", "also save each figure there as SVG")
    .action(async (method, flags) => (await import("../report.js")).report(method, flags));
}
