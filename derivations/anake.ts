import { ansatz, exactToDegree, type Method } from "stepsmith";

const OFF_STEP = { p: "5/8", q: "-5/8", r: "3/4", s: "-3/4" };

/** The values at n+3 and n+4 lie in the future. A Störmer-Cowell formula with `count` weights closes each. */
function closure(name: string, count: number, isPredicted: boolean): Method {
  const at = (j: number): string => `[n+${j}${isPredicted && j > 2 ? ";p" : ""}]`;
  const slopes = (weight: string, nodes: number[]): string =>
    nodes.map((j, i) => `${weight}${i} f${at(j)}`).join(" + ");
  const future = [3, 4].map((j) => {
    const nodes = Array.from({ length: count }, (_, i) => j - i - (isPredicted ? 1 : 0));
    return `y${at(j)} = 2 y${at(j - 1)} - y${at(j - 2)} + h^2 (${slopes("c", nodes)})`;
  });
  const grid = [0, 1, 2, 3, 4].map((j) => `beta${j} (f${at(j)} + f${at(-j)})`).join(" + ");
  const formulas = [
    `y[n+2] - 2 y[n+1] + 2 y[n] - 2 y[n-1] + y[n-2] = h^2 (${grid} + betau (f[n+5/8] + f[n-5/8]) + betav (f[n+3/4] + f[n-3/4]))`,
    ...Object.entries(OFF_STEP).map(
      ([w, t]) => `y[n+${t}] = ${w}5 y[n-1] + ${w}6 y[n] + ${w}7 y[n+1] + h^2 (${slopes(w, [0, 1, 2, 3, 4])})`,
    ),
  ];
  return ansatz({
    name,
    source: "T. A. Anake, I. C. Felix and O. P. Ogundile, Int. J. Mech. Eng. Technol. 9(9), 2018",
    usesDerivatives: false,
    advance: 1,
    ...(isPredicted ? { formulas: [...formulas, ...future] } : { formulas, closing: future }),
    require: [
      exactToDegree(15, "y(2)"),
      exactToDegree(7, Object.values(OFF_STEP)),
      exactToDegree(count + 1, `y${at(3)}`),
    ],
  });
}

export default [
  closure("anake-predicted", 1, true),
  closure("anake-predicted-6", 6, true),
  closure("anake-bvm", 8, false),
];
