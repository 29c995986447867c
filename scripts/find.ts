/** Searches in the classes of derivations/found.ts. `npm run find -- hybrid-7` prints the scripts of the best that it finds. */
import { embeddedOrder, order, search, type SearchOptions, stageOrder } from "../src/index.js";

const GRAVITY = ["u'' = -u/(u^2 + v^2)^(3/2)", "v'' = -v/(u^2 + v^2)^(3/2)"];
const orbit = (e: number, to: number): { ode: string[]; initial: string; to: string } => ({
  ode: GRAVITY,
  initial: `u = 1 - ${e}, u' = 0, v = 0, v' = sqrt((1 + ${e})/(1 - ${e}))`,
  to: `${to}`,
});

/** None of them is among those by which bench/found.ts judges the methods. */
const problems = [
  orbit(0.05, 14),
  orbit(0.2, 13),
  orbit(0.5, 8),
  { ode: ["u'' = -2 u + v", "v'' = u - 3 v"], initial: "u = 1, u' = 0, v = 0, v' = 1", to: "20" },
  { ode: ["y'' = -9 y + 4 cos(x/2) + sin(2x)"], initial: "y = 1, y' = 1", to: "15" },
  { ode: ["y'' = -(2 + cos(x)) y"], initial: "y = 1, y' = 0", to: "15" },
  { ode: ["y'' = -x y"], initial: "y = 1, y' = 0", from: "2", to: "14" },
  { ode: ["y'' = -4 y + exp(-x/30)"], initial: "y = 1, y' = 1", to: "60" },
  { ode: ["y'' = -y + y^3/4"], initial: "y = 0.3, y' = 0", to: "80" },
  { ode: ["y'' = -sin(y)"], initial: "y = 1, y' = 0", to: "20" },
  { ode: ["y'' = exp(-2 y) - exp(-y)"], initial: "y = 0, y' = 0.4", to: "15" },
  { ode: ["u'' = -u - 2 u v", "v'' = -v - u^2 + v^2"], initial: "u = 0.1, u' = 0.3, v = 0.2, v' = 0.1", to: "20" },
];

const hybrid = (p: number, evaluations: number, stableTo: number, starts: number): SearchOptions => ({
  tableau: { stages: evaluations + 1, back: 1 },
  require: [order(p)],
  stableTo,
  objective: { problems },
  starts,
});

const pair = (p: number, evaluations: number, stableTo: number, starts: number): SearchOptions => ({
  tableau: { stages: evaluations + 1, fsal: true },
  embedded: true,
  require: [order(p), embeddedOrder(p - 2)],
  stableTo,
  objective: { problems },
  starts,
});

const SEARCHES: Readonly<Record<string, SearchOptions>> = {
  // With every node in [-1, 1], each method of this class lets oscillations grow.
  "hybrid-5": { ...hybrid(5, 3, 4, 100), bounds: { nodes: [-3, 3] } },
  "hybrid-6": { ...hybrid(6, 4, 8, 100), bounds: { coefficients: [-2, 2] } },
  "hybrid-7": { ...hybrid(7, 5, 7, 200), largestNorm: 1.2e-3 },
  "hybrid-8": hybrid(8, 6, 4, 600),
  "hybrid-9": hybrid(9, 8, 4, 1500),
  "nystrom-6-4": { ...pair(6, 5, 9, 60), bounds: { coefficients: [-2, 2] } },
  // Far more starts succeed when the rows of A sum to c²/2.
  "nystrom-8-6": { ...pair(8, 8, 9, 300), require: [order(8), embeddedOrder(6), stageOrder(1)], largestNorm: 4.05e-7 },
};

const [name] = process.argv.slice(2);
if (!Object.hasOwn(SEARCHES, name)) {
  console.error(`Name one of ${Object.keys(SEARCHES).join(", ")}.`);
  process.exit(2);
}
const result = await search({ ...SEARCHES[name], name, runnersUp: 4 });
for (const { method, score, isExact, script } of [result, ...result.runnersUp]) {
  const norm = JSON.stringify(method.analysis.errorNorm);
  console.log(`// ${isExact ? "Exact" : "Rounded"}, mean error ${score.toExponential(2)}, norm ${norm}\n${script}`);
}
