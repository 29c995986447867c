/** Runs the named parts, or all. With --plots it rewrites the work-precision plots in docs/. */
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { writeFiles } from "../src/files.js";
import { benchCatalog, benchColdStart, benchTableaus } from "./bench/algebra.js";
import { benchCollocation } from "./bench/collocation.js";
import { benchIntegration } from "./bench/integration.js";
import { BENCH_PROBLEMS } from "./bench/problems.js";
import { benchScaling } from "./bench/scaling.js";
import { figures, leastTime } from "./bench/timing.js";

const words = process.argv.slice(2);
const flags = words.filter((word) => word.startsWith("--"));

const integration = (name: string) => (): void => {
  const svg = benchIntegration(name);
  if (flags.includes("--plots")) writeFiles(new Map([[`docs/work-precision-${name.toLowerCase()}.svg`, svg]]));
};

const PARTS: Readonly<Record<string, () => unknown>> = {
  collocation: benchCollocation,
  ...Object.fromEntries(Object.keys(BENCH_PROBLEMS).map((name) => [name.toLowerCase(), integration(name)])),
  start: benchColdStart,
  scaling: benchScaling,
  catalog: benchCatalog,
  tableaus: benchTableaus,
  regenerate() {
    const time = leastTime(
      () => execFileSync(process.execPath, ["scripts/run.js", "regenerate"], { stdio: "ignore" }),
      1,
    );
    console.log(`Regenerating the catalog takes ${figures(time / 1000)} s (target: 60 s).`);
  },
};

const named = words.filter((word) => !flags.includes(word));
if (named.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`The parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exitCode = 2;
} else if (flags.includes("--child")) await PARTS[named[0]]();
else {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  // Each part has a process of its own, so that the compiler's guesses from one do not slow the next.
  for (const name of named.length > 0 ? named : Object.keys(PARTS))
    execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), name, "--child", ...flags], {
      stdio: "inherit",
    });
}
