import { ansatz, collocation, exactToDegree, fitted, type Method, truncatedExponential } from "stepsmith";

const source = "S. J. Kayode, F. O. Obarhua and O. C. Osuntope, Open Access Library Journal 10, e10258, 2023";
const corrector = { source, odeOrder: 2, basis: truncatedExponential(), interpolate: [0, 1], collocate: "0(1/2)2" };

const over = (name: string, value: string, nodes: string[]): string =>
  nodes.map((node, j) => `${name}${j} ${value}[n+${node}]`).join(" + ");
const held = ["0", "1/2", "1", "3/2"];
const predicted = (name: string): string => `${over(`${name}y`, "y", held)} + h^2 (${over(`${name}f`, "f", held)})`;
const corrected = (name: string): string =>
  `${over(`${name}y`, "y", ["0", "1"])} + h^2 (${over(`${name}f`, "f", [...held, "2;p"])})`;

/** The values at 3/2 come from a Taylor polynomial about node 1. */
function pair(name: string, degree: number): Method {
  const taylor = (weight: string): string =>
    Array.from({ length: degree + 1 }, (_, d) => `${weight}${d} h^${d} y^(${d})[n+1]`).join(" + ");
  return ansatz({
    name,
    source,
    advance: 1,
    formulas: [
      `y[n+3/2] = ${taylor("t")}`,
      `h y'[n+3/2] = ${taylor("u")}`,
      `y[n+2;p] = ${predicted("p")}`,
      `h y'[n+2;p] = ${predicted("q")}`,
      `y[n+2] = ${corrected("c")}`,
      `h y'[n+2] = ${corrected("d")}`,
    ],
    require: [
      exactToDegree(degree, ["y(3/2)", "y'(3/2)"]),
      exactToDegree(7, ["y(2;p)", "y'(2;p)"]),
      exactToDegree(6, ["y(2)", "y'(2)"]),
    ],
  });
}

export default [
  collocation({ ...corrector, name: "kayode-hybrid" }),
  collocation({ ...corrector, name: "kayode-block", interpolate: ["y(0)", "y'(0)"] }),
  collocation({ ...corrector, name: "kayode-exp-fitted", basis: fitted("exp(w x)") }),
  collocation({
    ...corrector,
    name: "kayode-predictor",
    interpolate: "0(1/2)3/2",
    collocate: "0(1/2)3/2",
    evaluate: ["y(2)", "y'(2)"],
  }),
  pair("kayode-pc", 6),
  pair("kayode-pc-3", 3),
];
