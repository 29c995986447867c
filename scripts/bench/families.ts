/** Questions about families, each from its formulas to its answer, once and in a process of its own. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ansatz, fromSnapshot, type Method, order, phaseLag, stageOrder } from "../../src/index.js";
import { inFreshProcess } from "./fresh-process.js";
import { figures, leastTime, printTable } from "./timing.js";

const typed = (formula: string): Method => ansatz({ name: "family", formulas: [formula] });
const hendi = (name: string): Method => fromSnapshot(readFileSync(`snapshots/hendi-${name}.json`, "utf8"));

const QUESTIONS: Readonly<Record<string, () => unknown>> = {
  "The θ-method": () => typed("y[n+1] = y[n] + h ((1 - theta) f[n] + theta f[n+1])").analysis.ranges,
  "Two steps with weights (a, 1 - 2a, a)": () =>
    typed("y[n+1] - 2 y[n] + y[n-1] = h^2 (a f[n+1] + (1 - 2a) f[n] + a f[n-1])").analysis.ranges,
  "SDIRK, three stages of order 3": () =>
    ansatz({
      name: "sdirk",
      odeOrder: 1,
      tableau: { stages: 3, shape: "singly-diagonal" },
      given: { c2: "1/2", c3: "1 - gamma" },
      parameters: ["gamma"],
      require: [order(3), stageOrder(1)],
    }).analysis.ranges,
  "Hendi's m2, in a plane of two combinations": () =>
    hendi("m2")
      .combine({ P: "beta11 (1 - a0)", U: "beta11 (b0 + b1 + bm1)", V: "beta11 (b0 - b1 - bm1)" })
      .with({ U: -1 })
      .ranges(),
  "Hendi's m4 with a phase lag of order 6": () =>
    ansatz({ name: "m4", family: hendi("m4"), require: [phaseLag(6)] }).ranges(),
  "Hendi's m6": () => hendi("m6").ranges(),
};

const timeOf = inFreshProcess("family", (name: string) => leastTime(QUESTIONS[name], 1));
const timeStart = (): number => leastTime(() => execFileSync(process.execPath, ["-e", "0"]));

export function benchFamilies(): void {
  const start = timeStart();
  const rows = Object.keys(QUESTIONS).map((name) => {
    const time = timeOf(name);
    return [name, figures(time / 1000), figures(time / start)];
  });
  printTable("Ranges and regions of families", ["Family", "s", "Times `node -e 0`"], rows);
}
