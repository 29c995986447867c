import { ansatz, order, phaseFitted, phaseLag } from "stepsmith";

const paper = {
  name: "dong-simos-five-stage",
  source: "M. Dong and T. E. Simos, Filomat 31(15), 2017",
  formulas: [
    "y[n;hat] = y[n] - a0 h^2 (f[n+1] - 2 f[n] + f[n-1])",
    "y[n;check] = y[n] - a1 h^2 (f[n+1] - 2 f[n;hat] + f[n-1]) - 2 a2 h^2 f[n;hat]",
    "y[n+1/2] = (y[n] + y[n+1])/2 - h^2 (a3 f[n;check] + (1/8 - a3) f[n+1])",
    "y[n-1/2] = (y[n] + y[n-1])/2 - h^2 (a3 f[n;check] + (1/8 - a3) f[n-1])",
    "y[n+1] + a4 y[n] + y[n-1] = h^2 (b1 (f[n+1] + f[n-1]) + b0 f[n] + b2 (f[n+1/2] + f[n-1/2]))",
  ],
  given: { a0: "45469/862066800", a2: "-86919/13439282", a3: "6719641/52720800" },
  require: [phaseFitted({ derivatives: 4 })],
};

/** The paper does not print its companion of linear order 12. This one has the same shape, less the first stage. */
const companion = [
  "y[n;low] = y[n] - p1 h^2 (f[n+1] - 2 f[n] + f[n-1]) - 2 p2 h^2 f[n]",
  "y[n+1/2;low] = (y[n] + y[n+1])/2 - h^2 (p3 f[n;low] + (1/8 - p3) f[n+1])",
  "y[n-1/2;low] = (y[n] + y[n-1])/2 - h^2 (p3 f[n;low] + (1/8 - p3) f[n-1])",
  "y[n+1] - 2 y[n] + y[n-1] = h^2 (q1 (f[n+1] + f[n-1]) + q0 f[n] + q2 (f[n+1/2;low] + f[n-1/2;low]))",
];
const { coefficients } = ansatz({ name: "companion", formulas: companion, require: [order(2), phaseLag(12)] });

export default [
  ansatz(paper),
  ansatz({ ...paper, name: "dong-simos-pair", embedded: companion, given: { ...paper.given, ...coefficients } }),
];
