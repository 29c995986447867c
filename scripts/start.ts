/** A tour: from Joseph's derivation script to the error table of the paper. */
import { execFileSync } from "node:child_process";

const SCRIPT = "derivations/joseph.ts";
const PROBLEM = ["--ode", "y'' = y'", "--initial", "y=0, y'=-1", "--from", "0", "--to", "1", "--exact", "1 - e^x"];

for (const words of [
  ["derive", SCRIPT],
  ["generate", SCRIPT, "--out", "dist/tour"],
  ["solve", SCRIPT, ...PROBLEM, "--step", "0.1"],
]) {
  console.log(`\n$ stepsmith ${words.map((word) => (word.includes(" ") ? `"${word}"` : word)).join(" ")}\n`);
  execFileSync(process.execPath, ["dist/cli/main.js", ...words], { stdio: "inherit" });
}
