import { ansatz, type AnsatzOptions, exactToDegree, type Method } from "stepsmith";

const index = (j: number): string => `${j}`.replace("-", "m");

/** A symmetric formula of 2k steps that uses y'', y'''', ... up to the derivative 2 depth, at n and n ± s. */
function family(name: string, k: 1 | 2, depth: number, degrees: number[], rest: Partial<AnsatzOptions>): Method {
  const left = k === 1 ? "y[n+1] - 2 y[n] + y[n-1]" : "y[n+2] - 2 y[n+1] + 2 y[n] - 2 y[n-1] + y[n-2]";
  const right = [1, 2, 3].slice(0, depth).map((i) => {
    const y = `y^(${2 * i})`;
    return `h^${2 * i} (2 beta${i}0 ${y}[n] + beta${i}1 (${y}[n+s] + ${y}[n-s]))`;
  });
  const offStep = (sign: string): string => {
    const terms = [-2, -1, 0, 1, 2]
      .filter((j) => Math.abs(j) <= k)
      .map((j) => `a${index(j)} y[n${sign}(${j})] + b${index(j)} h^2 f[n${sign}(${j})]`);
    return `y[n${sign}s] = ${terms.join(" + ")}`;
  };
  // Total derivatives need y', for which the paper has no rule. It comes from the quartic through y(±1) and three f.
  const slope = (t: string, w: string): string =>
    `h y'[n+${t}] = ${w}1 y[n+1] + ${w}2 y[n-1] + h^2 (${w}3 f[n+1] + ${w}4 f[n] + ${w}5 f[n-1])`;
  const slopes = Object.entries(depth > 1 ? { p: "0", q: "s", r: "-s" } : {});
  return ansatz({
    name: `hendi-${name}`,
    source: "F. A. Hendi, 2011",
    usesDerivatives: false,
    advance: 1,
    formulas: [`${left} = ${right.join(" + ")}`, offStep("+"), offStep("-"), ...slopes.map(([w, t]) => slope(t, w))],
    require: [
      exactToDegree(degrees[0], `y[n+${k}]`),
      exactToDegree(degrees[1], "y[n+s]"),
      ...slopes.map(([, t]) => exactToDegree(4, `y'(${t})`)),
    ],
    ...rest,
  });
}

const linearWeights = { bm2: -2, bm1: -1, b0: 0, b1: 1, b2: 2 };

export default [
  family("m2", 1, 1, [3, 1], {
    parameters: ["s", "beta11", "a0", "b0", "b1", "bm1"],
    member: { s: "1/2", beta11: "-5/12", a0: "11/5", b0: "1/4", b1: "1/8", bm1: "1/8" },
  }),
  family("m4", 1, 1, [5, 3], { parameters: ["s", "a0", "b0"], member: { s: "1/2", a0: "1/4", b0: 0 } }),
  family("m6", 1, 3, [7, 5], {
    given: { beta11: "beta", beta21: "beta", beta31: "beta" },
    parameters: ["beta", "b0"],
    choose: { s: "largest" },
    member: { beta: "1/1000", b0: 0 },
  }),
  family("four-step-2", 2, 1, [3, 1], {
    given: { ...linearWeights, a0: 0, a1: "s/2", a2: "s/4" },
    parameters: ["s", "beta11"],
    member: { s: 3, beta11: "1/2" },
  }),
  family("four-step-4", 2, 2, [5, 3], {
    given: linearWeights,
    parameters: ["s", "beta11", "beta20", "a0"],
    member: { s: "3/2", beta11: 1, beta20: "11/24", a0: 1 },
  }),
  family("four-step-6", 2, 2, [7, 5], {
    parameters: ["s", "beta11", "a0", "b0", "b2", "bm2"],
    member: { s: 3, beta11: "-1/4", a0: 0, b0: "3/2", b2: "3/4", bm2: "3/4" },
  }),
];
