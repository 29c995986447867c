/** Derivation and analysis. */
import { execFileSync } from "node:child_process";
import { analyse } from "../../src/analysis/analyse.js";
import { taylorSeries } from "../../src/algebra/frequency.js";
import { loadScript } from "../../src/cli/script-loader.js";
import { range } from "../../src/collections.js";
import { powerSeries } from "../../src/derive/basis.js";
import { deriveByCollocation } from "../../src/derive/collocation.js";
import { continuousForm } from "../../src/derive/interpolation.js";
import { readValues } from "../../src/derive/nodes.js";
import { coefficientsOf } from "../../src/scheme/continuous.js";
import { derivationScripts } from "../generated-files.js";
import { figures, leastTime, peerOutput, printTable } from "./timing.js";

const SIZES = [8, 16, 32, 64];
const repeatsFor = (size: number): number => Math.ceil(4e4 / size ** 3);

// The same matrix for both: y(0), y'(0) and y'' at j/(n-1), on 1, t, ..., t^(n+1).
const PARI = (n: number): string => `
A = matrix(${n}+2, ${n}+2, i, j, if(i < 3, i == j, if(j < 3, 0, (j-1)*(j-2)*((i-3)/(${n}-1))^(j-3))));
print(1. * vecmin(vector(5, k, t = getabstime(); for(r = 1, ${repeatsFor(n) * 4}, A^-1); getabstime() - t)) / ${repeatsFor(n) * 4});`;
const SYMPY = (n: number): string => `
import timeit
from sympy import QQ
from sympy.polys.matrices import DomainMatrix
rows = [[QQ(int(i == j)) if i < 2 or j < 2 else j*(j-1)*QQ(i-2, ${n}-1)**(j-2) for j in range(${n}+2)] for i in range(${n}+2)]
A = DomainMatrix(rows, (${n}+2, ${n}+2), QQ)
print(1000 * min(timeit.repeat(A.inv, number=1, repeat=5)))`;

export function benchInterpolation(): void {
  const pari = peerOutput("PARI/GP", "gp", ["-q", "-s", "500M"], SIZES.map(PARI).join(""));
  const sympy = peerOutput("SymPy", "/usr/bin/python3", ["-"], SIZES.map(SYMPY).join(""));
  const rows = SIZES.map((n, k) => {
    const conditions = readValues(["y(0)", "y'(0)", `0(1/${n - 1})1`], 2, 2);
    // The peers give lowest terms, so the time to reduce each coefficient counts.
    const derive = (): unknown => continuousForm(powerSeries(), conditions).weights.map(coefficientsOf);
    const own = leastTime(() => range(repeatsFor(n)).map(derive), 20) / repeatsFor(n);
    const peers = [pari, sympy].map((output) =>
      output ? Number(output.trim().split("\n")[k].replace(" E", "e")) : undefined,
    );
    const known = peers.filter((time) => time !== undefined);
    return [
      `${n}`,
      figures(own),
      ...peers.map(figures),
      figures(known.length > 0 ? Math.min(...known) / own : undefined),
    ];
  });
  printTable(
    "Continuous scheme, in ms (target: 2 times as fast)",
    ["Nodes", "Stepsmith", "PARI/GP", "SymPy", "Times as fast"],
    rows,
  );
}

export function benchColdStart(): void {
  const time = (...words: string[]): number => leastTime(() => execFileSync(process.execPath, words), 9);
  const bare = time("-e", "0");
  const cases = {
    inline: ["--ode-order", "2", "--interpolate", "0,1/2", "--collocate", "0(1/4)1"],
    catalog: ["ajileye-block"],
    script: ["derivations/ajileye.ts"],
  };
  const rows = Object.entries(cases).map(([name, words]) => {
    const own = time("dist/cli/main.js", "derive", ...words);
    return [name, figures(own), figures(own / bare)];
  });
  printTable(
    `Cold derive of a five-node block (target: 5 times node -e 0, which takes ${figures(bare)} ms)`,
    ["Given as", "ms", "Ratio"],
    rows,
  );
}

const SLOWEST_SHOWN = 4;

export async function benchCatalog(): Promise<void> {
  const [derived, analysed]: [string, number][][] = [[], []];
  for (const script of derivationScripts()) {
    const start = performance.now();
    const schemes = (await loadScript(script)).map((method) => method.setting.scheme);
    for (const scheme of schemes) for (const value of scheme.coefficients.values()) taylorSeries(value, 19);
    derived.push([script, performance.now() - start]);
    for (const scheme of schemes) analysed.push([scheme.name, leastTime(() => analyse(scheme), 1)]);
  }
  const slowest = (times: [string, number][]): string[][] =>
    times
      .sort((a, b) => b[1] - a[1])
      .slice(0, SLOWEST_SHOWN)
      .map(([name, time]) => [name, figures(time / 1000)]);
  const block = deriveByCollocation({ name: "block", odeOrder: 2, interpolate: "y(0), y'(0)", collocate: "0(1)15" });
  printTable("Slowest scripts, with series to v^18 (target: 5 s a method)", ["Script", "s"], slowest(derived));
  printTable(
    "Slowest analyses (target: 1 s, and 10 s for the block)",
    ["Method", "s"],
    [...slowest(analysed), ["a block on 16 nodes", figures(leastTime(() => analyse(block), 1) / 1000)]],
  );
}
